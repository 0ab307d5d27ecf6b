package cli

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"golang.org/x/term"
)

// progress says how far a run has come, on the standard error. On a terminal it
// keeps one line up to date. Anywhere else it writes a line now and then, which
// also keeps a CI job from being taken for hung.
type progress struct {
	out      io.Writer
	terminal bool
	// done counts results, of which there will be total.
	done  func() int
	total int

	mu    sync.Mutex
	drawn bool
}

const onTerminalEvery, elsewhereEvery = 500 * time.Millisecond, 30 * time.Second

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb"
}

func (p *progress) start() (stop func()) {
	every := elsewhereEvery
	if p.terminal {
		every = onTerminalEvery
	}
	began, ticker, stopped := time.Now(), time.NewTicker(every), make(chan struct{})
	var ticking sync.WaitGroup
	ticking.Go(func() {
		for {
			select {
			case now := <-ticker.C:
				p.show(now.Sub(began))
			case <-stopped:
				return
			}
		}
	})
	return func() {
		ticker.Stop()
		close(stopped)
		ticking.Wait()
		p.aside(func() {})
	}
}

func (p *progress) show(elapsed time.Duration) {
	p.aside(func() {
		_, _ = fmt.Fprintf(p.out, "%d of %d results after %v", min(p.done(), p.total), p.total, elapsed.Round(time.Second))
		if p.drawn = p.terminal; !p.terminal {
			_, _ = io.WriteString(p.out, "\n")
		}
	})
}

// aside takes the line away while something else is written.
func (p *progress) aside(write func()) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.drawn {
		_, _ = fmt.Fprintf(p.out, "\r%50s\r", "")
		p.drawn = false
	}
	write()
}
