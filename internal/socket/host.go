package socket

import (
	"os/exec"

	"github.com/roamcheck/roamcheck/internal/child"
	"github.com/roamcheck/roamcheck/support/binding"
)

// OnHost is the place of a target on the host's own network.
type OnHost binding.Target

// Do implements [Place].
func (OnHost) Do(f func() error) error { return f() }

// Close implements [Place].
func (OnHost) Close() {}

// Start implements [Place].
func (h OnHost) Start() (*child.Process, error) {
	if len(h.Command) == 0 {
		return nil, nil
	}
	cmd := exec.Command(h.Command[0], h.Command[1:]...)
	cmd.Dir = h.Dir
	p, err := child.StartOnHost(cmd)
	if err != nil {
		return nil, &binding.StuckError{Why: "cannot be started: " + err.Error()}
	}
	return p, nil
}
