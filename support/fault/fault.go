// Package fault seeds mistakes into a reference implementation, to show that
// rows can fail. A fault is a wrapper that bends what goes in or comes out:
// the reference itself holds no fault switch.
package fault

import (
	"net/netip"
	"regexp"
	"slices"
	"time"

	"github.com/roamcheck/roamcheck/support/host"
	"github.com/roamcheck/roamcheck/support/mgmt"
)

// Fault is one mistake that an implementer could make.
type Fault struct {
	// Name begins with the role, as in "ma-ignores-busy".
	Name string
	Role string
	// Mistake completes the sentence "This implementation ...".
	Mistake string
	Bends   []Bend
	// Aims are globs of the rows that the fault matrix runs the fault against.
	// With none, it runs every row of the role.
	Aims []string

	// key and value replace a line of the configuration.
	key, value string
}

// New describes a fault of a role. The role is put before the name.
func New(role, name, mistake string, bends ...Bend) Fault {
	return Fault{Name: role + "-" + name, Role: role, Mistake: mistake, Bends: bends}
}

// Reading has the implementation read a key of its configuration as a fixed value.
func (f Fault) Reading(key, value string) Fault { f.key, f.value = key, value; return f }

// AimedAt sets [Fault.Aims].
func (f Fault) AimedAt(globs ...string) Fault { f.Aims = globs; return f }

// Bend replaces some of a wrapper's functions, usually by ones that call what
// they replace. It is called afresh at each restart, so the variables that it
// declares are the faulty implementation's state.
type Bend func(*Wrapper)

// Wrapper stands between a node and its host. Each function starts out as a
// plain call of the other side.
type Wrapper struct {
	// Host is the real host, and Node the real node once it has started.
	Host host.Host
	Node host.Node

	// From the host to the node.
	Receive func(host.Packet)
	Expire  func(host.Timer)
	Command func(mgmt.Request) error
	Status  func() mgmt.Status

	// From the node to the host.
	Send        func(host.Packet)
	Set         func(host.Timer, time.Duration)
	Stop        func(host.Timer)
	Join, Leave func(iface string, group netip.Addr)

	Lower
}

// Wrap returns the faulty implementation.
func (f Fault) Wrap(load host.Load) host.Load {
	return func(name string, config []byte) (host.Program, error) {
		if f.key != "" {
			line := regexp.MustCompile(`(?mi)^` + regexp.QuoteMeta(f.key) + `:.*$`)
			config = slices.Concat(line.ReplaceAll(config, nil), []byte("\n"+f.key+": "+f.value+"\n"))
		}
		program, err := load(name, config)
		program.Start = f.bend(program.Start)
		return program, err
	}
}

func (f Fault) bend(start host.Start) host.Start {
	return func(h host.Host) (host.Node, error) {
		w := &Wrapper{Host: h, Send: h.Send, Set: h.Set, Stop: h.Stop, Join: h.Join, Leave: h.Leave}
		w.Receive = func(p host.Packet) { w.Node.Receive(p) }
		w.Expire = func(t host.Timer) { w.Node.Expire(t) }
		w.Command = func(r mgmt.Request) error { return w.Node.Command(r) }
		w.Status = func() mgmt.Status { return w.Node.Status() }
		var bent host.Host = bentHost{h, w}
		if lower, ok := h.(host.Lower); ok {
			w.standOn(lower)
			bent = bentLower{bentHost{h, w}}
		}
		for _, bend := range f.Bends {
			bend(w)
		}
		var err error
		w.Node, err = start(bent)
		return bentNode{w}, err
	}
}

type bentHost struct {
	host.Host
	w *Wrapper
}

func (h bentHost) Send(p host.Packet)                   { h.w.Send(p) }
func (h bentHost) Set(t host.Timer, d time.Duration)    { h.w.Set(t, d) }
func (h bentHost) Stop(t host.Timer)                    { h.w.Stop(t) }
func (h bentHost) Join(iface string, group netip.Addr)  { h.w.Join(iface, group) }
func (h bentHost) Leave(iface string, group netip.Addr) { h.w.Leave(iface, group) }

type bentNode struct{ w *Wrapper }

func (n bentNode) Receive(p host.Packet)        { n.w.Receive(p) }
func (n bentNode) Expire(t host.Timer)          { n.w.Expire(t) }
func (n bentNode) Command(r mgmt.Request) error { return n.w.Command(r) }
func (n bentNode) Status() mgmt.Status          { return n.w.Status() }
