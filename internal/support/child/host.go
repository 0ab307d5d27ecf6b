package child

import (
	"io"
	"os"
	"os/exec"
	"strings"

	"github.com/roamcheck/roamcheck/support/binding"
)

// StartOnHost starts a command outside the lab. Stopping the process closes the files and kills the
// program. The programs that it has started are killed too, and so are all if the tester dies.
func StartOnHost(cmd *exec.Cmd, files ...io.Closer) (p *Process, err error) {
	closeAll := func() {
		for _, f := range files {
			_ = f.Close() // Wait may have closed it already
		}
	}
	folder, err := giveFolder(cmd)
	removeFolder := func() { _ = os.RemoveAll(folder) } // RemoveAll does nothing for ""
	if err == nil {
		g := newGroup(cmd, folder)
		p, err = Start(cmd, func(cmd *exec.Cmd) string { removeFolder(); return cmd.ProcessState.String() }, func() { closeAll(); g.kill() })
		if err == nil {
			g.started()
		} else {
			g.kill()
		}
	}
	if err != nil {
		closeAll()
		removeFolder()
	}
	return p, err
}

// giveFolder makes a temporary folder if the command asks for one.
func giveFolder(cmd *exec.Cmd) (folder string, err error) {
	if !strings.Contains(strings.Join(cmd.Args, " "), binding.TempPlaceholder) {
		return "", nil
	}
	folder, err = os.MkdirTemp("", "roamcheck-")
	for i, arg := range cmd.Args {
		cmd.Args[i] = strings.ReplaceAll(arg, binding.TempPlaceholder, folder)
	}
	return folder, err
}
