// Package mgmt is the management interface of an implementation under test:
// a line protocol, its server and its client. docs/management.md specifies it.
package mgmt

import (
	"errors"
	"strings"
)

// The requests that every implementation shares.
const (
	Restart = "RESTART"
	Show    = "STATUS"
	Step    = "STEP"
	Resume  = "RESUME"
	Help    = "HELP"
	Quit    = "QUIT"
)

// DefaultPort is the TCP port of the management interface.
const DefaultPort = 8888

// Limits on what either side reads.
const (
	// MaxLine is the longest line, in octets.
	MaxLine = 4096
	// MaxLines is the most lines in one answer.
	MaxLines = 10_000
)

// ErrUnknown answers a request that the implementation does not know.
var ErrUnknown = errors.New("unknown request; HELP lists the known ones")

// Request is one line from the client.
type Request struct {
	// Name is in upper case.
	Name string
	Args []string
}

// ParseRequest splits a line into words. An empty line has an empty Name.
func ParseRequest(line string) Request {
	words := strings.Fields(line)
	if len(words) == 0 {
		return Request{}
	}
	return Request{Name: strings.ToUpper(words[0]), Args: words[1:]}
}

func (r Request) String() string { return strings.Join(append([]string{r.Name}, r.Args...), " ") }
