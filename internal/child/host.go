package child

import (
	"io"
	"os/exec"
)

// StartOnHost starts a command outside the lab. Stopping it closes the files,
// and kills it with all that it has started where the system can tell.
func StartOnHost(cmd *exec.Cmd, files ...io.Closer) (*Process, error) {
	closeAll := func() {
		for _, f := range files {
			_ = f.Close() // Wait may have
		}
	}
	kill := inOwnGroup(cmd)
	p, err := Start(cmd, func(cmd *exec.Cmd) string { return cmd.ProcessState.String() }, func() { closeAll(); kill() })
	if err != nil {
		closeAll()
	}
	return p, err
}
