package cli

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"os/signal"
	"runtime"
	"sync"

	"github.com/spf13/cobra"

	"github.com/roamcheck/roamcheck/internal/support/capture"
	"github.com/roamcheck/roamcheck/internal/support/dissect"
	"github.com/roamcheck/roamcheck/internal/support/profile"
	"github.com/roamcheck/roamcheck/support/report"
)

type decodeFlags struct {
	asJSON, keys bool
	profile      string
	ports        capture.Ports
}

func (a *app) decodeCommand() *cobra.Command {
	var f decodeFlags
	cmd := &cobra.Command{
		Use:   "decode FILE",
		Short: "Show the messages in a capture or in hex, with every rule that they break",
		Long: `Show the messages in a pcap or pcapng file, in a file of raw octets, or in a
text: hex, a dump, a literal of a program, base64 or a log. The file may be
compressed, and - is the standard input. What is skipped is counted on the
standard error. The exit status is 1 if any message breaks a rule.`,
		Example: `  roamcheck decode s11.pcapng
  roamcheck decode mirror.pcap.zst --port 2124
  echo 40010009000001000300010001 | roamcheck decode - --json`,
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) != 1 {
				return errors.New("decode takes one file, or - for the standard input")
			}
			signal.Reset(endingSignals...) // it has nothing to finish
			return a.decode(cmd, args[0], f)
		},
	}
	cmd.Flags().BoolVar(&f.asJSON, "json", false, "print one JSON object a line")
	cmd.Flags().BoolVar(&f.keys, "keys", false, "show key material, such as that of an MM Context")
	cmd.Flags().StringVar(&f.profile, "profile", profile.Standard, "the GTPv2-C grammar: standard, thesis or a `FILE`")
	f.ports = addPortsFlag(cmd)
	names := cobra.FixedCompletions([]string{profile.Standard, profile.Thesis}, cobra.ShellCompDirectiveDefault)
	_ = cmd.RegisterFlagCompletionFunc("profile", names) // the flag exists
	return cmd
}

func (a *app) decode(cmd *cobra.Command, path string, f decodeFlags) error {
	grammar, err := profile.Load(f.profile)
	if err != nil {
		return err
	}
	defer collectAt(seldom)()
	out, found := bufio.NewWriterSize(cmd.OutOrStdout(), 1<<16), 0
	in, decoder := capture.Reader{Ports: f.ports}, dissect.Decoder{Grammar: grammar, Keys: f.keys, TextOnly: !f.asJSON}
	shares := make([]decoded, runtime.GOMAXPROCS(0))
	err = readInputs(cmd, []string{path}, &in, out, func(datagrams []capture.Datagram) (err error) {
		var cores sync.WaitGroup
		for i := range shares {
			cores.Go(func() {
				shares[i].fill(decoder, datagrams[len(datagrams)*i/len(shares):len(datagrams)*(i+1)/len(shares)])
			})
		}
		cores.Wait()
		for i := range shares {
			share := &shares[i]
			for _, skip := range share.skipped {
				in.Skipped.Add(skip)
			}
			if found += share.messages; share.hasProblem {
				a.status = report.ExitFailed
			}
			_, failed := share.text.WriteTo(out)
			err = cmp.Or(err, share.err, failed)
		}
		return err
	})
	for _, line := range in.Skipped.Lines() {
		cmd.PrintErrln("roamcheck: " + line)
	}
	if found == 0 && err == nil {
		cmd.PrintErrln("roamcheck: no message of a known protocol was found")
	}
	return err
}

// decoded is what one core has made of its share of some datagrams.
type decoded struct {
	text       bytes.Buffer
	skipped    []capture.Skip
	messages   int
	hasProblem bool
	err        error
}

func (o *decoded) fill(decoder dissect.Decoder, datagrams []capture.Datagram) {
	o.skipped, o.messages = o.skipped[:0], 0
	lines := json.NewEncoder(&o.text)
	for _, d := range datagrams {
		messages := decoder.Messages(d)
		if len(messages) == 0 {
			o.skipped = append(o.skipped, d.AsSkipped())
		} else if d.Snapped {
			o.skipped = append(o.skipped, capture.Skip{Reason: capture.Cut})
		}
		for i := range messages {
			m := &messages[i]
			if o.messages, o.hasProblem = o.messages+1, o.hasProblem || len(m.Problems) > 0; decoder.TextOnly {
				o.text.Write(append(m.AppendTree(o.text.AvailableBuffer()), '\n'))
			} else {
				o.err = cmp.Or(o.err, lines.Encode(m))
			}
		}
	}
}
