// Package lab is the live network: namespaces, veth pairs and bridges, made
// through netlink, and programs that run inside them. It needs Linux.
//
// Nothing here has a name on the host or a route out. A namespace lasts as
// long as a descriptor or a process holds it, and each program runs under a
// first process that ends with the tester. So nothing is left behind, even
// after kill -9.
//
// A program that uses the lab calls [Init] first thing, and then [Enter].
package lab

import (
	"net/netip"
	"time"

	"github.com/roamcheck/roamcheck/support/binding"
)

// InsideVariable is set in the environment of every program in the lab.
const InsideVariable = "ROAMCHECK_LAB"

// Command is a program to start in the lab. It runs without a shell.
type Command struct {
	// Args may hold {name} for each of the Files, which stands for its path.
	Args []string
	Dir  string
	// Env is added to the tester's own.
	Env []string
	// Files are written to a temporary folder, which goes with the program.
	Files map[string]File
}

// File is a file that a program is given.
type File struct {
	Name string
	Text []byte
}

// Implementation is the program that plays one node.
type Implementation struct {
	Command
	// Management is its management port, as seen from inside its namespace.
	Management netip.AddrPort
	// Stranger says that it is not a reference, and may not know STEP.
	Stranger bool
}

// Options say how a [Binding] runs its nodes.
type Options struct {
	// Cast chooses the program for a node.
	Cast func(binding.Node) (Implementation, error)
	// Realtime leaves every clock on the wall.
	Realtime bool
	// Patience is how long a program may take to listen, and to answer.
	Patience time.Duration
}
