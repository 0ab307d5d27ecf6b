//go:build unix

package child

import (
	"crypto/rand"
	"fmt"
	"io"
	"os/exec"
	"syscall"
)

// watch is the script of a shell that outlasts the tester. It reads a program's process ID, and waits for its input to end,
// as that does however the tester dies. Then it kills the program's group and, on Linux, whatever has left the group
// but still has the mark in its environment. At last it removes the program's folder.
const watch = `trap '' HUP INT TERM PIPE
read -r program && { read -r ended || kill -s KILL -- "-$program"; }
for file in $(grep -lsF "$1" /proc/[0-9]*/environ); do file=${file#/proc/}; kill -s KILL "${file%/environ}"; done
[ -z "$2" ] || rm -rf -- "$2"`

// group is a program with all that it starts.
type group struct {
	cmd, watcher *exec.Cmd
	lifeline     io.WriteCloser
}

// newGroup readies a command to start in its own process group. That also keeps Ctrl-C from the program, whose death
// would fail a row. On a system without a shell, nothing watches.
func newGroup(cmd *exec.Cmd, folder string) *group {
	mark := "ROAMCHECK_CHILD=" + rand.Text()
	cmd.SysProcAttr, cmd.Env = &syscall.SysProcAttr{Setpgid: true}, append(cmd.Environ(), mark)
	g := &group{cmd: cmd, watcher: exec.Command("/bin/sh", "-c", watch, "roamcheck-watcher", mark, folder)}
	g.watcher.SysProcAttr, g.watcher.Env = &syscall.SysProcAttr{Setsid: true}, []string{"PATH=/usr/bin:/bin"}
	if lifeline, err := g.watcher.StdinPipe(); err == nil && g.watcher.Start() == nil {
		g.lifeline = lifeline
	}
	return g
}

func (g *group) started() {
	if g.lifeline != nil {
		_, _ = fmt.Fprintln(g.lifeline, g.cmd.Process.Pid) // A watcher that was killed has nothing to do.
	}
}

func (g *group) kill() {
	if g.cmd.Process != nil {
		_ = syscall.Kill(-g.cmd.Process.Pid, syscall.SIGKILL) // they may all have ended
	}
	if g.lifeline != nil {
		if g.cmd.Process != nil {
			_, _ = fmt.Fprintln(g.lifeline, "ended") // The group's number may soon be another's.
		}
		_, _ = g.lifeline.Close(), g.watcher.Wait() // Neither can tell of anything that is left to do.
	}
}
