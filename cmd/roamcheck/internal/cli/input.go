package cli

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/roamcheck/roamcheck/internal/helper/decompress"
	"github.com/roamcheck/roamcheck/internal/helper/termtext"
	"github.com/roamcheck/roamcheck/internal/support/capture"
)

// This file opens what a user brings to be decoded or checked.

// portsFlag is the flag --port.
type portsFlag capture.Ports

func (portsFlag) String() string { return "" }
func (portsFlag) Type() string   { return "port" }

func (f portsFlag) Set(text string) error {
	for port := range strings.SplitSeq(text, ",") {
		if err := capture.Ports(f).Add(port); err != nil {
			return err
		}
	}
	return nil
}

func addPortsFlag(cmd *cobra.Command) capture.Ports {
	ports := capture.Ports{}
	cmd.Flags().Var(portsFlag(ports), "port", "also read GTPv2-C on port `N`, or another protocol with gtpu=N, wimax=N, gan=N or mombasa=N; may be repeated")
	return ports
}

// flushing writes out what is decoded before it waits for more, as on a pipe from tcpdump.
type flushing struct {
	io.Reader
	out *bufio.Writer
}

func (f flushing) Read(p []byte) (int, error) {
	if err := f.out.Flush(); err != nil {
		return 0, err
	}
	return f.Reader.Read(p)
}

// mostRemarks is how many remarks on one input are shown.
const mostRemarks = 20

// readInputs reads files, or the standard input for "-". Remarks go to the standard error, after what out holds.
func readInputs(cmd *cobra.Command, paths []string, r *capture.Reader, out *bufio.Writer, each func(capture.Datagram) error) error {
	var inputs []capture.Input
	for _, path := range paths {
		name, in := "the standard input", cmd.InOrStdin()
		if path != "-" {
			file, err := os.Open(path)
			if err != nil {
				return err
			}
			defer func() { _ = file.Close() }() // It was only read.
			name, in = path, file
		}
		in, err := decompress.Reader(flushing{in, out})
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		inputs = append(inputs, capture.Input{Name: name, Reader: in})
	}
	remarks := 0
	r.Remark = func(text string) {
		if remarks++; remarks <= mostRemarks && out.Flush() == nil {
			cmd.PrintErrln("roamcheck: " + termtext.Line(text))
		}
	}
	err := r.ReadAll(inputs, each)
	if failed := out.Flush(); failed != nil {
		return failed
	}
	if remarks > mostRemarks {
		cmd.PrintErrln("roamcheck:", remarks-mostRemarks, "more places can be read in two ways")
	}
	return err
}
