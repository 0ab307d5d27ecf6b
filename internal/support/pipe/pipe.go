// Package pipe is the binding of a program that answers each line of its
// standard input with one line of its standard output.
package pipe

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"time"

	"github.com/roamcheck/roamcheck/internal/support/child"
	"github.com/roamcheck/roamcheck/support/binding"
)

const maxLine = 1 << 18

// Binding runs one copy of a program, for one row at a time. A program that
// has died is started again.
type Binding struct {
	target   binding.Target
	patience time.Duration
	// idle holds the program, or nil, while no row has it.
	idle chan *program
}

// New returns the binding of a target's command. It starts nothing.
func New(target binding.Target, patience time.Duration) *Binding {
	b := &Binding{target: target, patience: patience, idle: make(chan *program, 1)}
	b.idle <- nil
	return b
}

// Pace implements [binding.Binding].
func (*Binding) Pace() binding.Pace { return binding.Pace{Jobs: 1} }

// Open implements [binding.Binding]. The network has only Ask.
func (b *Binding) Open(ctx context.Context, _ binding.Topology) (binding.Network, error) {
	p := <-b.idle
	if p == nil {
		var err error
		if p, err = b.start(); err != nil {
			b.idle <- nil
			return nil, &binding.StuckError{Why: "cannot be started: " + err.Error()}
		}
	}
	p.ctx = ctx
	return p, nil
}

// Close implements [binding.Binding].
func (b *Binding) Close() error {
	if p := <-b.idle; p != nil {
		p.Stop()
	}
	b.idle <- nil
	return nil
}

type program struct {
	*child.Process
	home   *Binding
	ctx    context.Context
	in     io.Writer
	out    *bufio.Scanner
	broken bool
}

func (b *Binding) start() (*program, error) {
	cmd := exec.Command(b.target.Command[0], b.target.Command[1:]...)
	cmd.Dir = b.target.Dir
	in, inErr := cmd.StdinPipe()
	out, write, outErr := os.Pipe()
	if err := errors.Join(inErr, outErr); err != nil {
		return nil, err
	}
	cmd.Stdout = write
	p := &program{home: b, in: in, out: bufio.NewScanner(out)}
	p.out.Buffer(nil, maxLine)
	process, err := child.StartOnHost(cmd, in, out)
	p.Process = process
	return p, errors.Join(err, write.Close())
}

func (p *program) Ask(_ int, request string) ([]string, error) {
	answered := make(chan bool, 1)
	go func() {
		_, err := io.WriteString(p.in, request+"\n")
		answered <- err == nil && p.out.Scan()
	}()
	timer := time.NewTimer(p.home.patience)
	defer timer.Stop()
	p.broken = true
	select {
	case ok := <-answered:
		if p.broken = !ok; ok {
			return []string{p.out.Text()}, nil
		}
	case <-timer.C:
		return nil, p.Stuck(fmt.Sprintf("hangs: no line of answer within %v; does it flush its output?", p.home.patience))
	case <-p.ctx.Done():
		return nil, p.ctx.Err()
	}
	if errors.Is(p.out.Err(), bufio.ErrTooLong) {
		return nil, p.Stuck(fmt.Sprintf("floods: a line of more than %d octets", maxLine))
	}
	return nil, cmp.Or(p.Died(min(p.home.patience, 3*time.Second)), p.Stuck("closed its input or output"))
}

// Died is that of the process. A program that is found dead is started again for the next row.
func (p *program) Died(within time.Duration) error {
	err := p.Process.Died(within)
	p.broken = p.broken || err != nil
	return err
}

func (p *program) Close() {
	if !p.broken {
		p.home.idle <- p
		return
	}
	p.Stop()
	p.home.idle <- nil
}

func (*program) Deliver(binding.Frame) error                    { return errors.ErrUnsupported }
func (*program) Collect(time.Duration) ([]binding.Frame, error) { return nil, nil }
func (*program) Stepped() bool                                  { return false }
