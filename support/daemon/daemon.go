// Package daemon runs an event-driven implementation as a process on real
// sockets, with a management port. It needs Linux.
package daemon

import (
	"io"
	"net/netip"
)

// Options adjust a daemon.
type Options struct {
	// Management is the address to listen on, by default 127.0.0.1. The port
	// has no authentication.
	Management netip.Addr
	// Log takes one line when the daemon listens, and one for each packet that
	// cannot be sent.
	Log io.Writer
}
