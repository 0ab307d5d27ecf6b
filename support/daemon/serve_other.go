//go:build !linux

package daemon

import (
	"context"
	"errors"

	"github.com/roamcheck/roamcheck/support/host"
)

// Serve needs Linux.
func Serve(context.Context, host.Program, Options) error {
	return errors.New("the daemons need the packet sockets of Linux")
}
