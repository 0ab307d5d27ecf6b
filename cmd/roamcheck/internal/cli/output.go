package cli

import (
	"fmt"
	"io"
	"sync"
)

// output is the standard output, and keeps the first error in writing to it.
type output struct {
	io.Writer
	mu  sync.Mutex
	err error
	// onError is called once, if it is set.
	onError func()
}

func (o *output) Write(p []byte) (int, error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.err != nil {
		return 0, o.err
	}
	n, err := o.Writer.Write(p)
	if err != nil {
		if o.err = fmt.Errorf("the standard output cannot be written: %w", err); o.onError != nil {
			o.onError()
		}
	}
	return n, o.err
}
