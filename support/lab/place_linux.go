package lab

import (
	"net/netip"
	"slices"

	"github.com/roamcheck/roamcheck/support/binding"
)

// Place is a namespace for a command and its fake peers.
type Place struct {
	*Namespace
	command Command
}

// NewPlace makes a place whose loopback interface has every address of the topology.
func NewPlace(c Command, t binding.Topology) (*Place, error) {
	n, err := NewNamespace()
	if err != nil {
		return nil, err
	}
	addrs := slices.Concat(t.Neighbours, t.Nodes[0].Interfaces[0].Addrs)
	slices.SortFunc(addrs, netip.Addr.Compare)
	for _, a := range slices.DeleteFunc(slices.Compact(addrs), netip.Addr.IsLoopback) {
		if err := n.AddAddress("lo", netip.PrefixFrom(a, a.BitLen())); err != nil {
			n.Close()
			return nil, err
		}
	}
	return &Place{n, c}, nil
}

// Start starts the command.
func (p *Place) Start() (*Process, error) { return p.Namespace.Start(p.command) }
