package child

import (
	"os/exec"
	"unsafe"

	"golang.org/x/sys/windows"
)

// group is a program with all that it starts: a job, which ends when its last handle is closed, however the tester dies.
type group struct {
	cmd *exec.Cmd
	job windows.Handle
}

func newGroup(cmd *exec.Cmd, _ string) *group { return &group{cmd: cmd} }

// started leaves the program without a job where the system refuses one.
func (g *group) started() {
	job, err := windows.CreateJobObject(nil, nil)
	if err != nil {
		return
	}
	g.job = job
	var limits windows.JOBOBJECT_EXTENDED_LIMIT_INFORMATION
	limits.BasicLimitInformation.LimitFlags = windows.JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE
	_, _ = windows.SetInformationJobObject(job, windows.JobObjectExtendedLimitInformation, uintptr(unsafe.Pointer(&limits)), uint32(unsafe.Sizeof(limits)))
	_ = g.cmd.Process.WithHandle(func(process uintptr) { _ = windows.AssignProcessToJobObject(job, windows.Handle(process)) })
}

func (g *group) kill() {
	if g.cmd.Process != nil {
		_ = g.cmd.Process.Kill() // the program may have ended
	}
	if g.job != 0 {
		_ = windows.CloseHandle(g.job) // The handle is valid.
	}
}
