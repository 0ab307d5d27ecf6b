//go:build live && linux

package main

import (
	"cmp"
	"encoding/hex"
	"maps"
	"net"
	"net/netip"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	. "github.com/onsi/gomega"

	"github.com/roamcheck/roamcheck/internal/helper/testenv"
	"github.com/roamcheck/roamcheck/support/report"
	"github.com/roamcheck/roamcheck/support/spec"
	"github.com/roamcheck/roamcheck/support/wire/eap"
	"github.com/roamcheck/roamcheck/support/wire/ip"
	wire "github.com/roamcheck/roamcheck/support/wire/wimax"
)

const gatewayTarget = "role: asngw\naddress: " + nodeAddress + "\n"

func TestARunningGatewayIsSharedAndLeftClean(t *testing.T) {
	g := NewWithT(t)
	serveReference(t, "Address: "+nodeAddress+"\nAAA: 127.0.88.4\nResendAfter: 700\nRetries: 2\nEntryTimeout: 6000\nManagementPort: 8888", "asngw", "--management", nodeAddress)

	least := try(t).against(gatewayTarget + "peers: {bs: 127.0.88.3}").exits(0)
	g.Expect(least[0]).To(And(HaveField("ID", "WIMAX-1"), passed))
	g.Expect(least[1]).To(verdict(spec.Unsupported, "the peer aaa"))
	g.Expect(least).To(HaveEach(Or(passed, verdict(spec.Unsupported, ""))))

	whole := try(t).against(gatewayTarget + "peers: {bs: 127.0.88.3, bs2: 127.0.88.5, aaa: 127.0.88.4}\nparameters: {resend_after: 700ms, retries: 2, entry_timeout: 6s}")
	g.Expect(whole.exits(0)).To(HaveEach(passed))
	expectStatus(t, `mobiles 0\b`)
}

func TestTheMSIDIsAParameter(t *testing.T) {
	serveReference(t, "Address: "+nodeAddress+"\nAAA: 127.0.88.4", "asngw", "--fault", "asngw-no-bs-info")
	r := try(t, "WIMAX-1").against(gatewayTarget + "peers: {bs: 127.0.88.3}\nparameters: {msid: 00-1D-E1-00-00-2A}")
	g := NewWithT(t)
	g.Expect(r.exits(1)).To(ConsistOf(verdict(spec.Fail, "got no BS Info")))
	g.Expect(r.out.String()).To(ContainSubstring("MS_PreAttachment_Req op=1 flags=0x00 msid=00:1d:e1:00:00:2a"))
}

func TestAMirrorIsNoGateway(t *testing.T) {
	listen(t, nodeAddress+":2231", func(c *net.UDPConn, b []byte, from netip.AddrPort) { _, _ = c.WriteToUDPAddrPort(b, from) })
	results := try(t).against(gatewayTarget + "peers: {bs: 127.0.88.3}\nparameters: {answer_timeout: 300ms}").exits(1)
	NewWithT(t).Expect(results).To(HaveEach(verdict(spec.Inconclusive, "does not answer")))
}

func TestTheChartMarksEachMatch(t *testing.T) {
	g, r := NewWithT(t), try(t, "WIMAX-7")
	r.exits(0)
	page, err := os.ReadFile(filepath.Join(r.Dir, "out", "report.html"))
	g.Expect(err).NotTo(HaveOccurred())
	var marks []string
	for _, m := range regexp.MustCompile(`<b>match</b> ([^ <]+)`).FindAllSubmatch(page, -1) {
		marks = append(marks, string(m[1]))
	}
	g.Expect(marks).To(HaveExactElements(strings.Fields(`MS_PreAttachment_Rsp EAP-Request/Identity Access-Request EAP-Request/MD5 Access-Request
		EAP-Success Key_Change_Directive MS_Attachment_Rsp Path_Reg_Req Path_Reg_Ack`)))
	g.Expect(string(page)).To(ContainSubstring("<header><b>tester</b><b>ms</b><b>bs</b><b>node</b><b>aaa</b></header>"))
}

// tsharkNames has tshark's names for the TLVs whose names are not simply ours with underscores.
var tsharkNames = map[wire.Type]string{
	wire.AuthenticatorID: "Authenticator_Identifier", wire.SourceID: "Source_Identifier", wire.DestinationID: "Destination_Identifier",
}

// meantR6 is what the wire package reads in a message, under tshark's names.
func meantR6(m *wire.Message, length int) map[string][]string {
	want := map[string][]string{}
	add := func(field string, value string) { want[field] = append(want[field], value) }
	number := func(field string, n int) { add(field, strconv.Itoa(n)) }
	for field, n := range map[string]int{
		"version": wire.Version, "flags": int(m.Flags), "function_type": int(m.Kind.Function()), "opid": int(m.Op), "length": length,
		"transaction_id": int(m.Transaction), "reserved1": 0, "reserved2": 0,
	} {
		number("wimaxasncp."+field, n)
	}
	add("wimaxasncp.msid", m.MSID.String())
	var walk func(wire.TLVs)
	walk = func(tlvs wire.TLVs) {
		for _, tlv := range tlvs {
			number("wimaxasncp.tlv.type", int(tlv.Type))
			alone, _ := (&wire.Message{TLVs: wire.TLVs{tlv}}).MarshalBinary()
			number("wimaxasncp.tlv.length", len(alone)-wire.HeaderSize-4)
			name := "wimaxasncp.tlv." + cmp.Or(tsharkNames[tlv.Type], strings.ReplaceAll(tlv.Type.String(), " ", "_"))
			switch n, isNumber := tlv.Number(); {
			case tlv.Type == wire.EAPPayload:
				p, _ := eap.Decode(tlv.Value)
				number("eap.code", int(p.Code))
				number("eap.id", int(p.ID))
			case isNumber:
				number(name+".value", int(n))
			case tlv.Type == wire.MSNAI:
				add(name+".value", string(tlv.Value))
			case tlv.Type == wire.AK || tlv.Type == wire.AKID:
				add(name+".value", hex.EncodeToString(tlv.Value))
			case tlv.Type == wire.MSIdentifier:
				add(name+".value", tlv.Text())
			case tlv.Type.Form() == wire.Identifier:
				add(name+map[int]string{4: ".ipv4_value", 6: ".bsid_value"}[len(tlv.Value)], tlv.Text())
			}
			walk(tlv.TLVs)
		}
	}
	walk(m.TLVs)
	return want
}

func TestTsharkReadsTheWiMAXCapturesAsMeant(t *testing.T) {
	for _, binding := range []string{"--live=false", "--live"} {
		t.Run(binding, func(t *testing.T) {
			g := NewWithT(t)
			path, frames := try(t, binding, "wimax").joined()
			fields := map[string]bool{"frame.comment": true, "_ws.malformed": true, "_ws.col.Info": true, "radius.code": true}
			wants, names := make([]map[string][]string, len(frames)), make([]string, len(frames))
			for i, frame := range frames {
				p, _ := ip.Decode(frame[14:])
				if m, err := wire.Decode(p.Payload); err == nil && (p.Src.Port() == wire.Port || p.Dst.Port() == wire.Port) {
					wants[i], names[i] = meantR6(m, len(p.Payload)), m.Name()
					for field := range wants[i] {
						fields[field] = true
					}
				}
			}
			seen := map[string]bool{}
			for i, got := range testenv.Tshark(t, path, nil, slices.Collect(maps.Keys(fields))...) {
				if got["frame.comment"] == report.OnPurpose {
					continue
				}
				g.Expect(got["_ws.malformed"]).To(BeEmpty(), "packet %d", i+1)
				if seen[names[i]] = true; wants[i] == nil {
					g.Expect(got["radius.code"]).NotTo(BeEmpty(), "packet %d", i+1)
					continue
				}
				g.Expect(got["_ws.col.Info"]).To(HavePrefix(names[i]), "packet %d", i+1)
				expectFields(g, got, wants[i], i+1)
			}
			g.Expect(len(seen)).To(BeNumerically(">=", len(wire.Kinds())-1), "all but AR_EAP_Start and Key_Change_Cnf, and RADIUS")
			t.Log(len(frames), "packets,", len(fields), "fields")
		})
	}
}

func expectFields(g Gomega, got testenv.Fields, wants map[string][]string, packet int) {
	for field, want := range wants {
		values := testenv.Decimal(strings.Split(got[field], ","))
		if field == "wimaxasncp.opid" || field == "wimaxasncp.flags" { // tshark shows these fields again, bit by bit
			values = values[:1]
		}
		g.Expect(values).To(Equal(want), "%s in packet %d", field, packet)
	}
}
