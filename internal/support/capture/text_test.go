package capture_test

import (
	"encoding/base64"
	"encoding/hex"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	. "github.com/onsi/gomega"

	"github.com/roamcheck/roamcheck/internal/support/capture"
)

func characters(b []byte) string {
	return strings.Map(func(c rune) rune {
		if c < ' ' || c > '~' {
			return '.'
		}
		return c
	}, string(slices.Collect(func(yield func(rune) bool) {
		for _, octet := range b {
			yield(rune(octet))
		}
	})))
}

// lines writes octets by a format that may use the offset, the hex and the characters of each line.
func lines(format string, width, group int) func([]byte) string {
	return func(b []byte) (text string) {
		for at := 0; at < len(b); at += width {
			part, words := b[at:min(at+width, len(b))], []string{}
			for word := range slices.Chunk(part, group) {
				words = append(words, hex.EncodeToString(word))
			}
			text += strings.TrimSuffix(fmt.Sprintf(format+"%.0[3]s", at, strings.Join(words, " "), characters(part)), " ") + "\n"
		}
		return text
	}
}

func each(format, separator string, b []byte) string {
	var words []string
	for _, octet := range b {
		words = append(words, fmt.Sprintf(format, octet))
	}
	return strings.Join(words, separator)
}

func wrapped(text string, width int) string {
	return regexp.MustCompile(fmt.Sprintf(".{1,%d}", width)).ReplaceAllString(text, "$0\n")
}

var notations = map[string]func([]byte) string{
	"Wireshark":               lines("%04x   %-47s   %s", 16, 1),
	"Wireshark without text":  lines("%04x   %s", 16, 1),
	"tcpdump -X":              lines("\t0x%04x:  %-39s  %s", 16, 2),
	"xxd":                     lines("%08x: %-39s  %s", 16, 2),
	"xxd -p":                  lines("%[2]s", 30, 30),
	"hexdump -C":              func(b []byte) string { return hex.Dump(b) + fmt.Sprintf("%08x\n", len(b)) },
	"od -t x1":                func(b []byte) string { return lines("%07o %s", 16, 1)(b) + fmt.Sprintf("%07o\n", len(b)) },
	"od -A d -t x1z":          lines("%07d %-47s  >%s<", 16, 1),
	"OpenSSL":                 lines("%04x - %-47s   %s", 16, 1),
	"a log's dump":            lines("%04x: %-35s   %s", 16, 4),
	"a dump in a syslog":      lines("Dec 16 10:00:16 gw sgw[77]: \x1b[32m%04x\x1b[0m  %-47s  %s", 16, 1),
	"a dump in a mail":        lines("> %04x  %-47s  %s", 16, 1),
	"a dump with blank lines": lines("%04x  %s\n", 8, 1),
	"wrapped":                 lines("%[2]s", 16, 1),
	"wrapped in words":        lines("%[2]s", 16, 2),
	"wrapped narrowly":        lines("%[2]s # four octets", 4, 4),
	"wrapped in a log":        lines("10:00:00.123 DEBUG rx %[2]s", 16, 1),
	"a line of a log":         func(b []byte) string { return fmt.Sprintf("10:00:00 rx len 45: % x (gtp.c:12)\n", b) },
	"JSON":                    func(b []byte) string { return fmt.Sprintf("{\"n\": 7, \"payload\": \"%x\"}\n", b) },
	"base64":                  func(b []byte) string { return base64.StdEncoding.EncodeToString(b) + "\n" },
	"base64, wrapped":         func(b []byte) string { return wrapped(base64.StdEncoding.EncodeToString(b), 32) },
	"base64 for URLs":         func(b []byte) string { return base64.RawURLEncoding.EncodeToString(b) + "\n" },
	"base64 in JSON":          func(b []byte) string { return `{"payload":"` + base64.StdEncoding.EncodeToString(b) + "\"}\n" },
	"a C array": func(b []byte) string {
		return "/* Frame (77 bytes) */\nstatic const unsigned char pkt1[77] = {\n" + strings.ReplaceAll(wrapped(each("0x%02x, ", "", b), 48), "\n", "/* 0x00, } */\n") + "};\n"
	},
	"a C string": func(b []byte) string {
		return "char *p =\n\"" + strings.ReplaceAll(wrapped(each(`\x%02x`, "", b), 64), "\n", "\" \\\n\"") + "\";\n"
	},
	"octal escapes": func(b []byte) string { return `"` + each(`\%o`, "", b) + "\"\n" },
	"Go's %#v":      func(b []byte) string { return fmt.Sprintf("want := %#v\n", b) },
	"Go's %v":       func(b []byte) string { return fmt.Sprintf("2026/01/02 10:00:00 got %v\n", b) },
	"Go's %q":       func(b []byte) string { return fmt.Sprintf("[]byte(%q)\n", b) },
	"Python's bytes": func(b []byte) string {
		return "it's b'" + strings.ReplaceAll(strings.Trim(fmt.Sprintf("%q", b), `"`), "'", `\'`) + "'\n"
	},
	"Python's list":    func(b []byte) string { return "[" + each("%d", ",\n ", b) + "]\n" },
	"Python's fromhex": func(b []byte) string { return fmt.Sprintf("m = bytes.fromhex('%x')\n", b) },
	"Java":             func(b []byte) string { return "byte[] m = {" + each("(byte) 0x%X", ", ", b) + "};\n" },
	"Erlang":           func(b []byte) string { return "<<" + each("%d", ",", b) + ">>\n" },
}

var withHeaders = map[string]func([]byte) []byte{
	"no header":    slices.Clone[[]byte],
	"UDP":          func(b []byte) []byte { return udp4(40000, 2123, b)[20:] },
	"IPv4":         func(b []byte) []byte { return udp4(2123, 2123, b) },
	"another port": func(b []byte) []byte { return udp4(40000, 2124, b) },
	"IPv6":         func(b []byte) []byte { return ipv6(17, udp4(2123, 2123, b)[20:]) },
	"Ethernet, padded": func(b []byte) []byte {
		return append(frame("0800", udp4(2123, 2123, b)), make([]byte, max(18-len(b), 0))...)
	},
	"a VLAN": func(b []byte) []byte { return frame("8100 0001 0800", udp4(2123, 2123, b)) },
	"Linux cooked": func(b []byte) []byte {
		return append(unhex("0000 0001 0006 020000000001 0000 0800"), udp4(2123, 2123, b)...)
	},
}

func TestEachNotationWithEachHeader(t *testing.T) {
	for name, write := range notations {
		for header, add := range withHeaders {
			text := write(add(request)) + write(add(echo)) + write(add(request))
			got := readWith(nil, []byte(text))
			if want := readWith(nil, fmt.Appendf(nil, "%x\n%x\n%x", request, echo, request)); got.Err != nil || got.Remarks != nil || !slices.Equal(got.Payloads(), want.Payloads()) {
				t.Errorf("%s with %s: %v %q %q", name, header, got.Err, got.Remarks, got.Payloads())
			}
		}
	}
}

func TestAMessageWhoseLengthIsWrongStaysWhole(t *testing.T) {
	for _, off := range []int{-4, 4} {
		wrong := slices.Clone(request)
		wrong[3] += byte(off)
		for _, name := range []string{"Wireshark", "xxd", "hexdump -C", "wrapped", "a C array", "a C string", "Go's %v", "base64", "base64, wrapped"} {
			NewWithT(t).Expect(readWith(nil, []byte(notations[name](wrong)+notations[name](echo)))).To(finds(wrong, echo), name)
		}
	}
}

func TestRawOctets(t *testing.T) {
	g := NewWithT(t)
	for header, add := range withHeaders {
		g.Expect(readWith(nil, add(request))).To(finds(request), header)
	}
	keepAlive := unhex("00020074")
	g.Expect(readWith(nil, keepAlive)).To(finds(keepAlive), "it is no UTF-16")
	g.Expect(readWith(nil, request[:20])).To(finds(request[:20]))
}

func TestWhatCanBeReadInTwoWaysIsSaid(t *testing.T) {
	cut := unhex("40010016 000001 00 0300010001")
	for _, c := range []struct {
		text, remark string
		want         [][]byte
	}{
		{fmt.Sprintf("%x\n%x", cut, echo), "line 2 is read as a message of its own", [][]byte{cut, echo}},
		{fmt.Sprintf("%x\n%x", request[:16], request[16:30]), "lines 1 to 2 are read as one message", [][]byte{request[:30]}},
		{fmt.Sprintf("%x\n%x", request[:6], request[6:30]), "could also continue the one on line 1", [][]byte{request[:6], request[6:30]}},
		{hex.Dump(slices.Concat(echo, request)), "2 messages follow each other", [][]byte{echo, request}},
		{string(slices.Concat(echo, request)), "2 messages follow each other", [][]byte{echo, request}},
		{"0000000 0140 0900 0000 0002 0003 0001 0009\n000000d\n", "little-endian", [][]byte{echo}},
		{fmt.Sprintf("0x0020: % x", echo), "begins at the offset 0020", [][]byte{echo}},
	} {
		NewWithT(t).Expect(readWith(nil, []byte(c.text))).To(And(finds(c.want...), HaveField("Remarks", ConsistOf(ContainSubstring(c.remark)))), c.text)
	}
}

func TestOneMessageALine(t *testing.T) {
	all := [][]byte{request[:20], echo, unhex("48"), request, slices.Concat(echo, echo), unhex("60010004 00000100"), unhex("48fa0008 00000000 00000100")}
	got := readWith(nil, []byte(strings.ReplaceAll(strings.Trim(fmt.Sprintf("%x", all), "[]"), " ", "\n")))
	NewWithT(t).Expect(got).To(And(finds(all...), HaveField("Found", ContainElement(HaveField("Number", 7)))))
}

func TestDumpsOfSeveralKinds(t *testing.T) {
	zeros := slices.Concat(unhex("48220048 00000001 000001 00 ff003c00"), make([]byte, 60))
	for text, want := range map[string][][]byte{
		fmt.Sprintf("00000000  % x\n00000010  % x\n*\n00000040  % x\n0000004c\n", zeros[:16], zeros[16:32], zeros[64:]):       {zeros},
		fmt.Sprintf("00000000  % x\n    00000000  % x\n0000000D  % [1]x\n    0000000D  % [1]x\n", echo, echo):                 {echo, echo, echo, echo},
		fmt.Sprintf("Frame (55 bytes):\n0000  % x\nBitstring tvb (2 bytes):\n0000  40 01\n", frame("0800", packet)):           {request},
		fmt.Sprintf("10:00:00.1 ARP, Request\n0x0000: %x\n0x0000: %x\n", frame("0806 0001 0800", make([]byte, 24)), ethernet): {request},
	} {
		NewWithT(t).Expect(readWith(nil, []byte(text))).To(finds(want...), text)
	}
}

func TestSeveralMessagesOnALine(t *testing.T) {
	wrong := echo[:len(echo)-1]
	for _, format := range []string{`10:00:00 req=%x rsp=%x done`, `["%x", "%x"]`, "10\t%x,%x", `{"a": "%x", "b": "%x"}`} {
		NewWithT(t).Expect(readWith(nil, fmt.Appendf(nil, format, request, wrong))).To(finds(request, wrong), format)
	}
	text := fmt.Sprintf(`{"a": %q, "b": %q}`, base64.StdEncoding.EncodeToString(wrong), base64.StdEncoding.EncodeToString(request))
	NewWithT(t).Expect(readWith(nil, []byte(text))).To(finds(wrong, request))
}

func TestWhatDebuggersAndShellsPrint(t *testing.T) {
	want := unhex("40010014 00000100 ff000c00 85 00000000000000000000 31")
	for _, text := range []string{
		`$1 = "@\001\000\024\000\000\001\000\377\000\f\000\205", '\000' <repeats 10 times>, "1"`,
		`$2 = {0x40, 0x1, 0x0, 0x14, 0x0, 0x0, 0x1, 0x0, 0xff, 0x0, 0xc, 0x0, 0x85, 0x0 <repeats 10 times>, 0x31}`,
		"0x4020 <b>:\t" + each("0x%02x", "\t", want[:12]) + "\n0x402c <b+12>:\t" + each("0x%02x", "\t", want[12:]),
		`<Raw load='@\x01\x00\x14\x00\x00\x01\x00\\xff\x00\x0c\x00\\x85` + strings.Repeat(`\x00`, 10) + `1' |>`,
		"{'@', 1, 0, 20, 0, 0, '\\1', 0,\n 0xff, 0, '\\f', 0, 0x85, " + strings.Repeat(`'\0', `, 10) + "'1'}",
		"<<" + each("16#%02X", ",", want) + ">>",
	} {
		NewWithT(t).Expect(readWith(nil, []byte(text))).To(finds(want), text)
	}
}

func TestADamagedTextIsAnError(t *testing.T) {
	dump := strings.SplitAfter(notations["xxd"](request), "\n")
	for text, want := range map[string]string{
		dump[0] + dump[2]:                                              "line 2: the offset 00000020 does not follow",
		dump[0] + "00000010: 4x00":                                     `line 2: "4x00" is not hex`,
		"{0x48, 0x22, 0x00, 0x29,\n 0x00, teid, 0x01}":                 `line 2: "teid, 0x01}" in the array of line 1`,
		fmt.Sprintf("% x\n*\n00", request[:16]):                        "give od or hexdump -v",
		"got <<" + each("%d", ",", request[:16]) + ",...>>":            `"...>>" in the array`,
		"0000000 021110 024400 000000":                                 "-t x1",
		"10:00:00 started\n10:00:01 stopped":                           "line 1:",
		hex.Dump(pcapng(1, ethernet)):                                  "a capture file written as text",
		fmt.Sprintf("0000: %x\n0010: 00\n*\nfffff0: 00", request[:16]): "does not follow",
	} {
		NewWithT(t).Expect(readWith(nil, []byte(text)).Err).To(MatchError(ContainSubstring(want)), text)
	}
}

func FuzzText(f *testing.F) {
	for _, write := range notations {
		f.Add([]byte(write(echo) + write(ethernet)))
	}
	f.Add(slices.Concat(echo, request))
	f.Fuzz(func(t *testing.T, text []byte) {
		got := readWith(nil, text)
		NewWithT(t).Expect(slices.IsSortedFunc(got.Found, func(a, b capture.Datagram) int { return a.Number - b.Number })).To(BeTrue())
	})
}
