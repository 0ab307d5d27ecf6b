package lab

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"runtime"
	"syscall"

	"golang.org/x/sys/unix"
)

const (
	self            = "/proc/self/exe"
	enteredVariable = "ROAMCHECK_USER_NAMESPACE"
)

const advice = `The lab needs root, or unprivileged user namespaces. To allow those:
sysctl user.max_user_namespaces=15000 user.max_net_namespaces=15000 (any system)
sysctl kernel.unprivileged_userns_clone=1 (Debian)
sysctl kernel.apparmor_restrict_unprivileged_userns=0 (Ubuntu 23.10 and later)
docker run --security-opt seccomp=unconfined --security-opt apparmor=unconfined --security-opt systempaths=unconfined (a container)`

// Enter returns once this process may make namespaces. Without the privilege, it runs the whole
// program again as root of a new user namespace, and exits with that run's status. So call Enter
// before doing anything that has a side effect.
func Enter() error {
	err := probe()
	switch {
	case err == nil:
		return nil
	case errors.Is(err, os.ErrPermission) && os.Getenv(enteredVariable) == "":
		err = rerun()
	}
	return fmt.Errorf("cannot make a network namespace: %w\n%s", err, advice)
}

func probe() error {
	n, err := NewNamespace()
	if err == nil {
		n.Close()
	}
	return err
}

// rerun leaves the network namespace as it is, so that a ginkgo -p process can
// still reach the one that started it. It returns only with an error.
func rerun() error {
	runtime.LockOSThread() // Pdeathsig follows the thread
	defer runtime.UnlockOSThread()
	cmd := &exec.Cmd{
		Path: self, Args: os.Args, Env: append(os.Environ(), enteredVariable+"=1"),
		Stdin: os.Stdin, Stdout: os.Stdout, Stderr: os.Stderr,
		SysProcAttr: &syscall.SysProcAttr{
			Cloneflags: unix.CLONE_NEWUSER, Pdeathsig: unix.SIGKILL,
			UidMappings: []syscall.SysProcIDMap{{ContainerID: 0, HostID: os.Geteuid(), Size: 1}},
			GidMappings: []syscall.SysProcIDMap{{ContainerID: 0, HostID: os.Getegid(), Size: 1}},
		},
	}
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, unix.SIGTERM)
	if !signal.Ignored(unix.SIGHUP) {
		signal.Notify(signals, unix.SIGHUP)
	}
	defer signal.Stop(signals)
	if err := cmd.Start(); err != nil {
		return fmt.Errorf("no user namespace either: %w", errors.Unwrap(err))
	}
	go func() {
		for s := range signals {
			_ = cmd.Process.Signal(s) // the process may have ended
		}
	}()
	_ = cmd.Wait() // the exit status is read from the process state
	syscall.Exit(ExitCode(cmd.ProcessState))
	return nil
}
