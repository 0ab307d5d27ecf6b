package cli

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"os"
	"slices"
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

// batch gathers datagrams, so that several cores can work on them.
type batch struct {
	datagrams []capture.Datagram
	payloads  []byte
	each      func([]capture.Datagram) error
	out       *bufio.Writer
}

func (b *batch) add(d capture.Datagram) error {
	const mostDatagrams, mostOctets = 4096, 1 << 20
	start := len(b.payloads)
	b.payloads = append(b.payloads, d.Payload...)
	d.Payload = slices.Clip(b.payloads[start:])
	if b.datagrams = append(b.datagrams, d); len(b.datagrams) < mostDatagrams && len(b.payloads) < mostOctets {
		return nil
	}
	return b.flush()
}

func (b *batch) flush() error {
	err := b.each(b.datagrams)
	b.datagrams, b.payloads = b.datagrams[:0], b.payloads[:0]
	return cmp.Or(b.out.Flush(), err)
}

// flushing has all that is read dealt with before it waits for more, as on a pipe from tcpdump.
type flushing struct {
	io.Reader
	*batch
}

func (f flushing) Read(p []byte) (int, error) {
	if err := f.flush(); err != nil {
		return 0, err
	}
	return f.Reader.Read(p)
}

// mostRemarks is how many remarks on one input are shown.
const mostRemarks = 20

// readInputs reads files, or the standard input for "-". Remarks go to the standard error, after what out holds.
func readInputs(cmd *cobra.Command, paths []string, r *capture.Reader, out *bufio.Writer, each func([]capture.Datagram) error) error {
	b := &batch{each: each, out: out}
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
		if !isRegular(in) {
			in = flushing{in, b}
		}
		in, err := decompress.Reader(in)
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		inputs = append(inputs, capture.Input{Name: name, Reader: in})
	}
	remarks := 0
	r.Remark = func(text string) {
		if remarks++; remarks <= mostRemarks && b.flush() == nil {
			cmd.PrintErrln("roamcheck: " + termtext.Line(text))
		}
	}
	err := r.ReadAll(inputs, b.add)
	if failed := b.flush(); failed != nil {
		return failed
	}
	if remarks > mostRemarks {
		cmd.PrintErrln("roamcheck:", remarks-mostRemarks, "more places can be read in two ways")
	}
	return err
}

// isRegular tells whether an input is one that never keeps its reader waiting.
func isRegular(in io.Reader) bool {
	file, isFile := in.(*os.File)
	if !isFile {
		return false
	}
	info, err := file.Stat()
	return err == nil && info.Mode().IsRegular()
}
