package cli

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"os/signal"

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
	out, found := bufio.NewWriterSize(cmd.OutOrStdout(), 1<<16), 0
	in, decoder, lines := capture.Reader{Ports: f.ports}, dissect.Decoder{Grammar: grammar, Keys: f.keys, TextOnly: !f.asJSON}, json.NewEncoder(out)
	err = readInputs(cmd, []string{path}, &in, out, func(d capture.Datagram) (err error) {
		messages := decoder.Messages(d)
		if len(messages) == 0 {
			in.Skipped.Add(d.AsSkipped())
		} else if d.Snapped {
			in.Skipped.Add(capture.Skip{Reason: capture.Cut})
		}
		for _, m := range messages {
			if found++; len(m.Problems) > 0 {
				a.status = report.ExitFailed
			}
			if f.asJSON {
				err = lines.Encode(m)
			} else {
				_, err = fmt.Fprintln(out, m)
			}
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
