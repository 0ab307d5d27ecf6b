package cli_test

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"net/netip"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"
	. "github.com/onsi/gomega"

	"github.com/roamcheck/roamcheck/internal/helper/testenv"
	"github.com/roamcheck/roamcheck/support/wire/ip"
)

const (
	echo       = "40010009000001000300010007"
	echoAsJSON = `"protocol":"gtpv2","type":1,"name":"Echo Request","sequence":1,"ies":[{"type":3,"instance":0,"name":"Recovery","value":7,"hex":"07"}],"problems":[]}`
)

func decode(t *testing.T, content string, flags ...string) outcome {
	t.Helper()
	return command(t, append([]string{"decode", testenv.Write(t, t.TempDir(), "in", content)}, flags...)...)
}

func echoes(n, status int) OmegaMatcher {
	return And(HaveField("Status", status), HaveField("Out", WithTransform(func(out string) int { return strings.Count(out, echoAsJSON) }, Equal(n))))
}

func TestDecodeReadsHexAsPeoplePasteIt(t *testing.T) {
	for _, text := range []string{
		echo + "\n" + echo,
		"\ufeff0x" + echo + "\r\n\r\n# a comment\r\n40:01:00:09:00:00:01:00:03:00:01:00:07\r\n",
		"40 01 00 09\t00 00 01 00 03 00 01 00 07 \r{0x40, 0x1, 0X0, 0x9, 0x0, 0x0, 0x1, 0x0, 0x3, 0x0, 0x1, 0x0, 0x7}",
		"\xff\xfe" + strings.Join(strings.Split(echo+"\r\n"+echo, ""), "\x00") + "\x00",
	} {
		NewWithT(t).Expect(decode(t, text, "--json")).To(echoes(2, 0), text)
	}
	for text, message := range map[string]string{"4001x": `line 2: "4001x" is not hex`, "400": "odd number", strings.Repeat("0", 1<<20): "line 2 has more than"} {
		NewWithT(t).Expect(decode(t, echo+"\n"+text, "--json")).To(And(echoes(1, 2), HaveField("Err", ContainSubstring(message))))
	}
}

func TestDecodeShowsATreeAndTheRulesBroken(t *testing.T) {
	NewWithT(t).Expect(decode(t, "4842001a 00000001 800001 00 5d000500 61000100 01 56000100 08 f0000000")).To(Equal(outcome{Status: 1, Out: `line 1  Delete Bearer Command teid=0x1 seq=0x800001
  Bearer Context (Bearer Contexts)
    Bearer Flags: 1 (PPC)
  ULI: invalid: 08
  IE 240: 
  PROBLEM 7.7.6: EBI in Bearer Context is missing; a receiver would reject, with cause 70 (Mandatory IE missing)
  PROBLEM 7.7.7: ULI is shorter than its fixed part
  note: IE 240 is of an unknown type, which a receiver skips (clause 7.7.1)

`}))
}

func udp4(port uint16) []byte {
	payload, _ := hex.DecodeString(echo)
	here := netip.AddrPortFrom(netip.MustParseAddr("127.0.0.1"), port)
	datagram, _ := ip.Packet{Proto: ip.UDP, Src: here, Dst: here, Payload: payload}.Encode()
	return datagram
}

func fragment4(part []byte, flags uint16) []byte {
	b := slices.Concat(udp4(2123)[:20], part)
	binary.BigEndian.PutUint16(b[2:], uint16(len(b)))
	binary.BigEndian.PutUint16(b[6:], flags)
	return b
}

func ip6(next byte, payload ...byte) []byte {
	return slices.Concat([]byte{0x60, 0, 0, 0, 0, byte(len(payload)), next, 64}, netip.IPv6Loopback().AsSlice(), netip.IPv6Loopback().AsSlice(), payload)
}

// captures writes the frames in both formats.
func captures(link layers.LinkType, frames ...[]byte) []string {
	var old, next bytes.Buffer
	pcap := pcapgo.NewWriter(&old)
	_ = pcap.WriteFileHeader(1<<16, link)
	ng, _ := pcapgo.NewNgWriter(&next, link)
	for _, f := range frames {
		info := gopacket.CaptureInfo{Timestamp: time.Unix(1e9, 0), CaptureLength: len(f), Length: len(f)}
		_, _ = pcap.WritePacket(info, f), ng.WritePacket(info, f)
	}
	_ = ng.Flush()
	return []string{old.String(), next.String()}
}

func TestDecodeReadsR6(t *testing.T) {
	const header = "0100 0921 0022 020000000001 00000000 0001 0000"
	g := NewWithT(t)
	g.Expect(decode(t, header+"001a 000a 0019 0006 020000000b01")).To(Equal(outcome{Status: 1, Out: `line 1  MS_PreAttachment_Req op=1 flags=0x00 msid=02:00:00:00:00:01 id=0x1
  BS Info
    BS ID: 02:00:00:00:0b:01
  PROBLEM ITRI-WiMAXT 2: MS Info is missing

`}))
	g.Expect(decode(t, header+"0067 000a 7ed9 0006 020000000b01", "--json")).To(And(HaveField("Status", 0),
		HaveField("Out", And(ContainSubstring(`"protocol":"wimax","type":1,`), ContainSubstring(`"name":"TLV 32473","hex":"020000000b01"`)))))
	g.Expect(decode(t, header+"0067 000a 7ed9 0007 020000000b01")).To(And(HaveField("Status", 1), HaveField("Out", ContainSubstring("at offset 26"))))

	out := t.TempDir()
	g.Expect(command(t, "run", "WIMAX-7", "--out", out).Status).To(BeZero())
	g.Expect(command(t, "decode", filepath.Join(out, "pcap", "WIMAX-7.pcapng"))).To(And(HaveField("Status", 0), HaveField("Out", ContainSubstring("Path_Reg_Ack"))))
}

// tcp4 is a segment to GAN's port.
func tcp4(sequence uint32, flags byte, text string) []byte {
	data, _ := hex.DecodeString(strings.ReplaceAll(text, " ", ""))
	b := fragment4(slices.Concat([]byte{0x9c, 0x40, 0x36, 0xb1}, binary.BigEndian.AppendUint32(nil, sequence), []byte{4: 0x50, flags, 11: 0}, data), 0)
	b[9] = 6
	return b
}

func TestDecodeFindsGANInAStream(t *testing.T) {
	const syn, fin, start = 0x02, 0x01, 0xfffffffa
	names := WithTransform(func(o outcome) []string {
		return regexp.MustCompile(`GA-RC [A-Z ]+|only the start`).FindAllString(o.Out, -1)
	},
		HaveExactElements("GA-RC KEEP ALIVE", "GA-RC DEREGISTER", "GA-RC KEEP ALIVE", "GA-RC REGISTER REJECT", "only the start"))
	// The numbers wrap round, one segment comes early, one again, and the last message is never finished.
	for _, file := range captures(layers.LinkTypeRaw, tcp4(start-1, syn, ""), tcp4(start, 0, "00020074 00"), tcp4(2, 0, "150106 00020074"),
		tcp4(start+4, 0, "00 05 0014"), tcp4(start, 0, "00020074"), tcp4(9, fin, "00050013 15")) {
		NewWithT(t).Expect(decode(t, file)).To(And(names, HaveField("Status", 0)))
	}
	g := NewWithT(t)
	g.Expect(decode(t, "00020074 00050014150106", "--json").Out).To(MatchRegexp(`(?s)"protocol":"gan","type":116,.*"name":"Register Reject Cause","value":6`))
	g.Expect(decode(t, "00050014150206")).To(And(HaveField("Status", 1), HaveField("Out", ContainSubstring("at offset 5"))))
}

func TestDecodeReadsCaptures(t *testing.T) {
	v4, udp, macs := udp4(2123), udp4(2123)[20:], make([]byte, 12)
	for name, files := range map[string][]string{
		"Ethernet, padded, among other traffic": captures(layers.LinkTypeEthernet,
			slices.Concat(macs, []byte{8, 6}, macs), slices.Concat(macs, []byte{8, 0}, udp4(53)), slices.Concat(macs, []byte{8, 0}, v4, macs)),
		"two VLAN tags":   captures(layers.LinkTypeEthernet, slices.Concat(macs, []byte{0x88, 0xa8, 0, 1, 0x81, 0, 0, 2, 8, 0}, v4)),
		"Linux cooked":    captures(layers.LinkTypeLinuxSLL, slices.Concat([]byte{0, 0, 0, 1, 0, 6}, macs[:8], []byte{8, 0}, v4)),
		"Linux cooked v2": captures(layers.LinkTypeLinuxSLL2, slices.Concat([]byte{8, 0, 0, 0, 0, 0, 0, 1, 0, 1, 0, 6}, macs[:8], v4)),
		"raw IPv6":        captures(layers.LinkTypeRaw, ip6(17, udp...)),
		"IPv4 fragments":  captures(layers.LinkTypeRaw, fragment4(udp[16:], 2), fragment4(udp[:16], 0x2000)),
		"IPv6 fragments": captures(layers.LinkTypeIPv6,
			ip6(44, append([]byte{17, 0, 0, 1, 0, 0, 0, 9}, udp[:8]...)...), ip6(44, append([]byte{17, 0, 0, 8, 0, 0, 0, 9}, udp[8:]...)...)),
	} {
		for _, file := range files {
			var zipped bytes.Buffer
			w := gzip.NewWriter(&zipped)
			_, _ = w.Write([]byte(file))
			NewWithT(t).Expect(w.Close()).To(Succeed())
			NewWithT(t).Expect([]outcome{decode(t, file, "--json"), decode(t, zipped.String(), "--json")}).To(HaveEach(echoes(1, 0)), name)
		}
	}
}

func TestADamagedCaptureGivesWhatCameBefore(t *testing.T) {
	g := NewWithT(t)
	whole := captures(layers.LinkTypeRaw, udp4(2123), udp4(2123))
	for i, first := range captures(layers.LinkTypeRaw, udp4(2123)) {
		for size := len(first) + 1; size < len(whole[i]); size++ {
			g.Expect(decode(t, whole[i][:size], "--json")).To(And(echoes(1, 2), HaveField("Err", ContainSubstring("cut off in packet 2"))), "%d octets", size)
		}
		for at := range len(whole[i]) {
			g.Expect(decode(t, whole[i][:at]+"\xff"+whole[i][at+1:], "--json").Status).To(BeNumerically("<=", 2))
		}
	}
}

func TestDecodeShowsMOMBASAOverICMPAndUDP(t *testing.T) {
	dir := t.TempDir()
	command(t, "run", "MA-3", "--out", dir)
	NewWithT(t).Expect(command(t, "decode", filepath.Join(dir, "pcap", "MA-3.ma_test1.pcapng")).Out).
		To(And(MatchRegexp(`192.168.50.1 -> [\d.]+  ICMP_ROUTERADVERT`), ContainSubstring("REG_REQ")))
}

func TestDecodeCountsWhatItSkipsAndTakesOtherPorts(t *testing.T) {
	g, file := NewWithT(t), captures(layers.LinkTypeRaw, udp4(2124))[0]
	g.Expect(decode(t, file, "--json")).To(And(echoes(0, 0), HaveField("Err", ContainSubstring("--port 2124"))))
	g.Expect(decode(t, file, "--json", "--port", "wimax=9,2124")).To(And(echoes(1, 0), HaveField("Err", "")))
	g.Expect(decode(t, file, "--port", "2124").Out).To(MatchRegexp(`^packet 1  \d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{6}Z  127.0.0.1:2124 -> `))
	g.Expect(decode(t, file, "--port", "sip=5060")).To(And(HaveField("Status", 2), HaveField("Err", ContainSubstring("want a port"))))
}

// gtp is a message in hex, with the Length filled in.
func gtp(kind byte, ies string) string {
	ies = strings.ReplaceAll(ies, " ", "")
	return fmt.Sprintf("48%02x%04x0000000100000100%s", kind, 8+len(ies)/2, ies)
}

func TestDecodeHasAProblemOnlyWhereTheStandardHasOne(t *testing.T) {
	const accepted, bearer = "02000200 1000", "5d001800 49000100 05 02000200 1000"
	for _, c := range []struct {
		text   string
		status int
		want   string
	}{
		{gtp(35, accepted+"5d000500 49000100 05"), 1, "PROBLEM 6.1.1: Cause in Bearer Context is missing\n"},
		{gtp(35, accepted+"5d000600 02000200 4000"), 0, "Context Not Found"},
		{gtp(35, accepted+bearer+"57000900 80 00000001 c0000201"), 0, "note: F-TEID in Bearer Context has the interface type 0 (S1-U eNodeB), where the S1-U SGW F-TEID has 1"},
		{gtp(35, accepted+bearer+"57000900 81 00000001 00000000"), 0, "note: F-TEID in Bearer Context has the address 0.0.0.0"},
		{gtp(167, accepted+bearer+"57000900 81 00000001 c0000201"), 1, "PROBLEM 7.2.19: F-TEID in Bearer Context has the interface type 1"},
		{gtp(36, "49000100 00"), 0, "note: EBI is 0, which names no bearer"},
		{gtp(177, accepted+"bb000300 000001"), 1, "PROBLEM 8.118: Integer Number has a length of 3"},
		{gtp(101, "84000700 01 c0000201 0001 84000701 01 c0000202 0001"), 1, "PROBLEM 7.9.1: FQ-CSID.1 is of another kind of node"},
		{gtp(25, "01000100 21 33000100 00"), 0, "SRVCC PS to CS Request"},
		{gtp(250, ""), 1, "PROBLEM 7.7.4"},
		{"48440018000000018000010049000100056400010001550002000000", 0, "ignore"},
		{"32010004 00000000 00010000", 1, "note: this is GTPv1"},
	} {
		NewWithT(t).Expect(decode(t, c.text)).To(And(HaveField("Status", c.status), HaveField("Out", ContainSubstring(c.want))), c.text)
	}
}

func TestDecodeShowsKeysOnlyOnRequest(t *testing.T) {
	key := strings.Repeat("c3", 32)
	context := "6b002c00 800000 000001 000002" + key + "000000"
	for name, text := range map[string]string{
		"an MM Context":              gtp(131, "02000200 1000"+context),
		"one that is cut short":      gtp(131, "02000200 1000 6b002900 800000 000001 000002"+key),
		"one in an IE that overruns": gtp(131, "02000200 1000 01ffff00 21"+context),
		"that of Sv":                 gtp(25, "36002100 00"+key),
		"WiMAX's AK":                 "0100 0921 0044 020000000001 00000000 0001 0000 0067 002c 0006 0028 0005 0024" + key + "00000000",
	} {
		for _, form := range []string{"--json", "--json=false"} {
			NewWithT(t).Expect(decode(t, text, form).Out).To(And(Not(ContainSubstring("c3c3")), ContainSubstring("--keys")), name)
			NewWithT(t).Expect(decode(t, text, form, "--keys").Out).To(ContainSubstring(key), name)
		}
	}
}
