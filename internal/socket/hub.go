package socket

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/roamcheck/roamcheck/internal/child"
	"github.com/roamcheck/roamcheck/support/binding"
	"github.com/roamcheck/roamcheck/support/wire/ip"
)

// hub is one run of an implementation, and the sockets that its rows share.
type hub struct {
	place     Place
	process   *child.Process
	isolated  bool
	gap       time.Duration
	stagger   *stagger
	confirmed atomic.Bool

	mu       sync.Mutex
	conns    map[netip.AddrPort]*net.UDPConn
	rows     []*row
	nextSend time.Time
	// heard is when the latest datagram came.
	heard time.Time
}

func (h *hub) open(place Place, endpoints []netip.AddrPort) (err error) {
	h.place, h.conns = place, map[netip.AddrPort]*net.UDPConn{}
	for _, at := range slices.Compact(slices.SortedFunc(slices.Values(endpoints), netip.AddrPort.Compare)) {
		if _, err := h.listen(at, nil); err != nil {
			return &binding.SetupError{Why: fmt.Sprintf("a fake peer cannot listen on %v: %v; name a free address of this host under peers in the target file", at, err)}
		}
	}
	h.process, err = place.Start()
	return err
}

// listen opens a socket for one row, or for all.
func (h *hub) listen(at netip.AddrPort, owner *row) (netip.AddrPort, error) {
	var conn *net.UDPConn
	if err := h.place.Do(func() (err error) {
		conn, err = net.ListenUDP("udp", net.UDPAddrFromAddrPort(at))
		return err
	}); err != nil {
		return at, cmp.Or(errors.Unwrap(errors.Unwrap(err)), err)
	}
	local, _ := conn.LocalAddr().(*net.UDPAddr)
	at = netip.AddrPortFrom(at.Addr(), local.AddrPort().Port())
	h.mu.Lock()
	h.conns[at] = conn
	h.mu.Unlock()
	go h.read(conn, at, owner)
	return at, nil
}

func (h *hub) read(conn *net.UDPConn, at netip.AddrPort, owner *row) {
	buffer := make([]byte, 1<<16)
	for {
		n, from, err := conn.ReadFromUDPAddrPort(buffer)
		if errors.Is(err, net.ErrClosed) {
			return
		}
		from = netip.AddrPortFrom(from.Addr().Unmap().WithZone(""), from.Port())
		datagram, unfit := ip.Packet{Proto: ip.UDP, Src: from, Dst: at, Payload: buffer[:n]}.Encode()
		if err != nil || unfit != nil { // Windows reports an earlier send's ICMP error here
			continue
		}
		f := binding.Frame{Iface: binding.SocketInterface, From: from.Addr(), Via: at.Addr(), Datagram: datagram, Sent: time.Now()}
		h.mu.Lock()
		h.heard = f.Sent
		for _, r := range h.rows {
			if owner == nil || owner == r {
				r.offer(f)
				f.Copy = true
			}
		}
		h.mu.Unlock()
	}
}

func (h *hub) join(ctx context.Context, tag, ordinal uint32) *row {
	r := &row{hub: h, ctx: ctx, tag: tag, ordinal: ordinal, inbox: make(chan binding.Frame, maxWaiting)}
	h.mu.Lock()
	defer h.mu.Unlock()
	h.rows = append(h.rows, r)
	return r
}

func (h *hub) send(p ip.Packet) error {
	h.mu.Lock()
	conn, wait := h.conns[p.Src], max(time.Until(h.nextSend), 0)
	h.nextSend = time.Now().Add(wait + h.gap)
	h.mu.Unlock()
	time.Sleep(wait)
	if _, err := conn.WriteToUDPAddrPort(p.Payload, p.Dst); err != nil {
		return cmp.Or(h.died(), error(&binding.SetupError{Why: fmt.Sprintf("cannot send from %v to %v: %v", p.Src, p.Dst, errors.Unwrap(err))}))
	}
	return nil
}

func (h *hub) died() error {
	if h.process == nil {
		return nil
	}
	return h.process.Died(0)
}

func (h *hub) leave(r *row) {
	h.mu.Lock()
	h.rows = slices.DeleteFunc(h.rows, func(other *row) bool { return other == r })
	for _, at := range r.own {
		_ = h.conns[at].Close() // the hub may have closed it
		delete(h.conns, at)
	}
	h.mu.Unlock()
	if h.isolated {
		h.close()
	}
}

func (h *hub) close() {
	if h.process != nil {
		h.process.Stop()
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	for _, conn := range h.conns {
		_ = conn.Close() // nothing is lost with it
	}
	h.place.Close()
}
