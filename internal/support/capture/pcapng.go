package capture

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"math/bits"
	"slices"
	"time"

	"github.com/gopacket/gopacket/layers"
)

// pcapng reads that format. gopacket's reader trusts lengths, keeps every name and secret, takes a block that is cut off for
// the end, refuses version 1.2, and does not tell of the other blocks that Wireshark numbers.
type pcapng struct {
	in         *bufio.Reader
	order      binary.ByteOrder
	buffer     []byte
	interfaces []capturer
}

// capturer is an interface on which packets were captured.
type capturer struct {
	link layers.LinkType
	// perSecond is the resolution of its times, and since is the second from which they count.
	perSecond uint64
	since     int64
}

var pcapngMagic = []byte("\n\r\r\n")

// The types of block.
const sectionBlock, interfaceBlock, oldPacketBlock, simplePacketBlock, packetBlock = 0x0a0d0d0a, 1, 2, 3, 6

// otherRecords are the blocks that have a number in Wireshark: journal entries, system calls and custom blocks.
var otherRecords = []uint32{9, 0x204, 0x216, 0x221, 0xbad, 0x40000bad}

const maxInterfaces = 1 << 12

func (p *pcapng) next() (frame, error) {
	for {
		if _, err := p.in.Peek(1); err != nil {
			return frame{}, err
		}
		kind, body, err := p.block()
		switch {
		case err != nil:
			return frame{}, unexpected(err)
		case kind == sectionBlock && (len(body) < 8 || p.order.Uint16(body[4:]) != 1):
			return frame{}, errors.New("a section of another version than 1")
		case kind == sectionBlock:
			p.interfaces = p.interfaces[:0]
		case kind == interfaceBlock && (len(body) < 8 || len(p.interfaces) == maxInterfaces):
			return frame{}, fmt.Errorf("an interface that is too short, or more than %d", maxInterfaces)
		case kind == interfaceBlock:
			p.interfaces = append(p.interfaces, p.capturer(body))
		case kind == packetBlock, kind == oldPacketBlock, kind == simplePacketBlock:
			return p.packet(kind, body)
		case slices.Contains(otherRecords, kind):
			return frame{isNoPacket: true}, nil
		}
	}
}

// block has no body for a kind that is not needed, whatever its size.
func (p *pcapng) block() (kind uint32, body []byte, err error) {
	const framing = 12
	head, err := p.in.Peek(framing)
	if err != nil {
		return 0, nil, err
	}
	if binary.BigEndian.Uint32(head) == sectionBlock {
		if p.order = binary.LittleEndian; head[8] == 0x1a {
			p.order = binary.BigEndian
		}
	}
	kind, size := p.order.Uint32(head), int(p.order.Uint32(head[4:])&math.MaxInt32)
	switch isNeeded := kind == sectionBlock || kind <= simplePacketBlock || kind == packetBlock; {
	case size < framing:
		return 0, nil, fmt.Errorf("a block of %d octets", size)
	case !isNeeded:
		_, err = p.in.Discard(size)
		return kind, nil, err
	case size > 2*maxPacket:
		return 0, nil, fmt.Errorf("a block of %d octets; the limit is %d", size, 2*maxPacket)
	}
	p.buffer = slices.Grow(p.buffer[:0], size)[:size]
	_, err = io.ReadFull(p.in, p.buffer)
	return kind, p.buffer[8 : size-4], err
}

func (p *pcapng) capturer(body []byte) capturer {
	const resolution, offset, binaryFlag = 9, 14, 0x80
	c := capturer{link: layers.LinkType(p.order.Uint16(body)), perSecond: 1e6}
	for options := body[8:]; len(options) >= 4; {
		code, size := p.order.Uint16(options), int(p.order.Uint16(options[2:]))
		switch value := options[4:min(4+size, len(options))]; {
		case code == resolution && len(value) == 1 && value[0]&binaryFlag != 0:
			c.perSecond = 1 << min(value[0]&^binaryFlag, 63)
		case code == resolution && len(value) == 1:
			c.perSecond = uint64(math.Pow10(int(min(value[0], 18))))
		case code == offset && len(value) == 8:
			c.since = int64(p.order.Uint64(value))
		}
		options = options[min(4+(size+3)&^3, len(options)):]
	}
	return c
}

func (p *pcapng) packet(kind uint32, body []byte) (frame, error) {
	const header, simpleHeader = 20, 4
	if kind == simplePacketBlock && len(body) >= simpleHeader && len(p.interfaces) > 0 {
		data, size := body[simpleHeader:], uint64(p.order.Uint32(body))
		return frame{data: data[:min(size, uint64(len(data)))], link: p.interfaces[0].link, isCut: size > uint64(len(data))}, nil
	}
	if len(body) < header || uint64(p.order.Uint32(body[12:])) > uint64(len(body)-header) {
		return frame{}, errors.New("a packet that is longer than its block")
	}
	id, size := p.order.Uint32(body), p.order.Uint32(body[12:])
	if kind == oldPacketBlock {
		id = uint32(p.order.Uint16(body))
	}
	if uint64(id) >= uint64(len(p.interfaces)) {
		return frame{}, fmt.Errorf("a packet of interface %d, which has not been described", id)
	}
	c, ticks := p.interfaces[id], uint64(p.order.Uint32(body[4:]))<<32|uint64(p.order.Uint32(body[8:]))
	high, low := bits.Mul64(ticks%c.perSecond, uint64(time.Second))
	nanoseconds, _ := bits.Div64(high, low, c.perSecond)
	at := time.Unix(c.since+int64(ticks/c.perSecond), int64(nanoseconds))
	return frame{data: body[header : header+size], link: c.link, time: at, isCut: size < p.order.Uint32(body[16:])}, nil
}
