//go:build live

package gtpv2

import (
	"cmp"
	"encoding/hex"
	"fmt"
	"maps"
	"net/netip"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	. "github.com/onsi/gomega"

	"github.com/roamcheck/roamcheck/gtpv2/internal/oracle"
	"github.com/roamcheck/roamcheck/internal/helper/testenv"
	"github.com/roamcheck/roamcheck/support/binding"
	"github.com/roamcheck/roamcheck/support/report"
	"github.com/roamcheck/roamcheck/support/spec"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
	"github.com/roamcheck/roamcheck/support/wire/ip"
)

// meant is what the wire package reads in a message, under tshark's names.
type meant map[string][]string

// add leaves out an address that is not there, and takes a name without a dot for one of gtpv2's.
func (m meant) add(names string, values ...any) {
	for i, name := range strings.Fields(names) {
		var text string
		switch v := reflect.ValueOf(values[i]); {
		case v.CanUint():
			text = fmt.Sprint(v.Uint())
		case v.Kind() == reflect.Slice:
			text = cmp.Or(hex.EncodeToString(v.Bytes()), "-")
		default:
			text = map[any]string{true: "1", false: "0", netip.Addr{}: "-"}[values[i]]
		}
		if name = strings.TrimPrefix("gtpv2."+name, "gtpv2./"); text != "-" {
			m[name] = append(m[name], cmp.Or(text, fmt.Sprint(values[i])))
		}
	}
}

func (m meant) frame(ies wire.IEs) {
	for _, ie := range ies {
		m.add("ie_type ie_len instance", ie.Type, len(ie.Value), ie.Instance)
		if cause, _ := wire.Get[wire.Cause](wire.IEs{ie}, ie.Instance); cause.Offending.Type != 0 {
			m.add("ie_len instance", 0, cause.Offending.Instance)
		}
		if !slices.Contains(unopened, ie.Type) {
			m.frame(ie.IEs)
		}
	}
}

// unopened are the groups that tshark 4.0 does not look into. Nor does it show
// the eNodeB IDs of a ULI.
var unopened = []wire.IEType{wire.TypeRemoteUEContext, wire.TypeV2XContext, wire.TypePGWChangeInfo}

// numberFields name the values that are one number or one text.
var numberFields = map[wire.IEType]string{
	wire.TypeIMSI: "/e212.imsi", wire.TypeMSISDN: "/e164.msisdn", wire.TypeMEI: "mei", wire.TypeAPN: "apn", wire.TypeFQDN: "fqdn", wire.TypeLDN: "ldn",
	wire.TypeRecovery: "rec", wire.TypeEBI: "ebi", wire.TypeRATType: "rat_type", wire.TypeDelayValue: "delay_value", wire.TypeChargingID: "charging_id",
	wire.TypeChargingCharacteristics: "charging_characteristic", wire.TypePDNType: "pdn_type", wire.TypePTI: "pti", wire.TypeHopCounter: "hop_counter",
	wire.TypePortNumber: "upd_source_port_number", wire.TypeAPNRestriction: "apn_rest", wire.TypeSelectionMode: "selec_mode",
	wire.TypeChangeReportingAction: "cng_rep_act", wire.TypeNodeType: "node_type", wire.TypeSignallingPriorityIndication: "lapi",
	wire.TypeMetric: "metric", wire.TypeSequenceNumber: "sequence_number", wire.TypeMappedUEUsageType: "mapped_ue_usage_type",
	wire.TypeTMSI: "tmsi", wire.TypePTMSI: "p_tmsi", wire.TypePTMSISignature: "p_tmsi_sig", wire.TypeCSGID: "csg_id", wire.TypeCMI: "cmi",
	wire.TypeServiceIndicator: "service_indicator", wire.TypeDetachType: "detach_type", wire.TypeActionIndication: "action_indication_val",
	wire.TypeMBMSDistributionAcknowledge: "mbms_dist_indication", wire.TypeAdditionalRRMPolicyIndex: "additional_rrm_policy_index",
}

func (m meant) values(ies wire.IEs) {
	for _, ie := range ies {
		m.values(ie.IEs)
		value, _ := ie.Typed()
		if field, ok := numberFields[ie.Type]; ok {
			m.add(field, value)
		}
		m.fields(value)
		m.mobility(value)
		m.reports(value)
		m.flags(ie)
	}
}

func (m meant) fields(value wire.Value) {
	switch v := value.(type) {
	case wire.Cause:
		m.add("cause pce bce cs", v.Value, v.InPDNConnection, v.InBearerContext, v.Remote)
		if v.Offending.Type != 0 {
			m.add("cause_off_ie_t", v.Offending.Type)
		}
	case wire.AMBR:
		m.add("ambr_up ambr_down", v.Uplink, v.Downlink)
	case wire.IPAddress:
		m.add(map[bool]string{true: "ip_address_ipv4", false: "ip_address_ipv6"}[v.Is4()], v.Addr)
	case wire.Indication:
		m.add("daf hi oi sgwci sqci msv", v.Has("DAF"), v.Has("HI"), v.Has("OI"), v.Has("SGWCI"), v.Has("SQCI"), v.Has("MSV"))
	case wire.PAA:
		m.add("pdn_type pdn_addr_and_prefix.ipv4 pdn_addr_and_prefix.ipv6", v.PDNType, v.IPv4, v.IPv6)
	case wire.BearerQoS:
		m.add("bearer_qos_pci bearer_qos_pl bearer_qos_pvi bearer_qos_label_qci bearer_qos_mbr_up bearer_qos_mbr_down bearer_qos_gbr_up bearer_qos_gbr_down",
			v.PCI, v.Priority, v.PVI, v.QCI, v.MaxUplink, v.MaxDownlink, v.GuaranteedUplink, v.GuaranteedDownlink)
	case wire.FlowQoS:
		m.add("flow_qos_label_qci flow_qos_mbr_up flow_qos_mbr_down flow_qos_gbr_up flow_qos_gbr_down",
			v.QCI, v.MaxUplink, v.MaxDownlink, v.GuaranteedUplink, v.GuaranteedDownlink)
	case wire.ARP:
		m.add("arp_pci arp_pl arp_pvi", v.PCI, v.Priority, v.PVI)
	case wire.FTEID:
		m.add("f_teid_interface_type f_teid_gre_key f_teid_ipv4 f_teid_ipv6", v.Interface, v.TEID, v.IPv4, v.IPv6)
	case wire.ULI:
		m.places(v)
	case wire.TAD:
		m.fields(v.TFT)
	case wire.TFT:
		m.add("/gsm_a.gm.sm.tft.op_code /gsm_a.gm.sm.tft.pkt_flt", v.Operation, len(v.Filters))
		for _, f := range v.Filters {
			m.filter(f)
		}
	case wire.PCO:
		for _, o := range v.Options {
			m.add("/gsm_a.gm.sm.pco_pid", o.ID)
		}
	case wire.FQCSID:
		m.add("fq_csid_type fq_csid_id", v.NodeType, v.Sets[0])
	case wire.UCI:
		m.add("cui_csg_id uci_access_mode uci_leave_csg uci_csg_membership", v.CSGID, v.AccessMode, v.Leaves, v.Member)
	case wire.UETimeZone:
		m.add("ue_time_zone_dst", v.DaylightSaving)
	case wire.EPCTimer:
		m.add("timer_unit timer_value", v.Unit, v.Count)
	case wire.Throttling:
		m.add("throttling_delay_unit throttling_delay_value throttling_factor", v.Delay.Unit, v.Delay.Count, v.Percent)
	case wire.ServingPLMNRateControl:
		m.add("uplink_rate_limit downlink_rate_limit", v.Uplink, v.Downlink)
	case wire.PrivateExtension:
		m.add("enterprise_id", v.Enterprise)
	}
}

func (m meant) places(u wire.ULI) {
	for fields, p := range map[string]*wire.Place{
		"cgi uli_cgi_lac uli_cgi_ci": u.CGI, "sai sai_lac sai_sac": u.SAI, "rai rai_lac -": u.RAI, "tai tai_tac -": u.TAI,
		"ecgi - ecgi_eci": u.ECGI, "lai uli_lai_lac -": u.LAI,
	} {
		if p == nil {
			continue
		}
		names := strings.Fields(fields)
		for field, v := range map[string]any{"/e212." + names[0] + ".mcc": p.MCC, "/e212." + names[0] + ".mnc": p.MNC, names[1]: p.Area, names[2]: p.ID} {
			if !strings.Contains(field, "-") {
				m.add(field, v)
			}
		}
	}
}

func (m meant) filter(f wire.Filter) {
	for _, c := range f.Components {
		m.add("/gsm_a.gm.sm.tft.packet_filter_component_type_id", c.Kind)
		switch c.Kind {
		case wire.IPv4Remote, wire.IPv4Local:
			m.add("/gsm_a.gm.sm.ip4_address /gsm_a.gm.sm.ip4_mask", c.Address, c.Mask)
		case wire.LocalPort, wire.RemotePort:
			m.add("/gsm_a.gm.sm.tft.port", c.Numbers[0])
		case wire.LocalPortRange, wire.RemotePortRange:
			m.add("/gsm_a.gm.sm.tft.port_low /gsm_a.gm.sm.tft.port_high", c.Numbers[0], c.Numbers[1])
		default:
		}
	}
}

// retyped packs every value afresh, and leaves out the opaque IEs, whose parts have the same names.
func retyped(ies wire.IEs) (out wire.IEs) {
	for _, ie := range ies {
		if value, err := ie.Typed(); err == nil && ie.Type != wire.TypeAlternativeIMSI {
			out = append(out, wire.New(value).At(ie.Instance))
		} else if ie.IEs != nil && !slices.Contains(unopened, ie.Type) {
			out = append(out, wire.Group(ie.Type, retyped(ie.IEs)...).At(ie.Instance))
		}
	}
	return out
}

// misleadsTshark holds for a transparent container, which tshark would decode and the generator fills at random, and for
// an MM Context with triplets, which tshark 4.0 does not step over.
func misleadsTshark(ie wire.IE) bool {
	const nbifom = 4
	context, _ := wire.Get[wire.MMContextGSMTriplets](wire.IEs{ie}, ie.Instance)
	return (ie.Type == wire.TypeFContainer && ie.Value[0] != nbifom) || context.Triplets != nil
}

func normal(list []string) (out []string) {
	for _, text := range list {
		digits, isHex := strings.CutPrefix(text, "0x")
		if n, err := strconv.ParseUint(digits, map[bool]int{true: 16, false: 10}[isHex], 64); err == nil {
			text = fmt.Sprint(n)
		}
		if text != "" {
			out = append(out, text)
		}
	}
	return out
}

func TestTsharkAgreesOnGeneratedMessages(t *testing.T) {
	g := NewWithT(t)
	here := netip.MustParseAddrPort("127.0.0.1:2123")
	result := spec.Result{Case: spec.Case{Row: &spec.Row{}}}
	var wants []meant
	add := func(m *wire.Message, want meant) {
		payload, err := m.MarshalBinary()
		g.Expect(err).NotTo(HaveOccurred())
		datagram, _ := ip.Packet{Proto: ip.UDP, Src: here, Dst: here, Payload: payload}.Encode()
		want.add("message_type seq", m.Type, m.Sequence)
		result.Trace, wants = append(result.Trace, spec.Event{Frame: &binding.Frame{Datagram: datagram}}), append(wants, want)
	}
	for _, d := range wire.Standard().Definitions() {
		valid := oracle.Valid(d)
		for seed := range 40 {
			m, _ := wire.Decode(valid.Example(seed).Message)
			g.Expect(wire.Standard().Problems(m)).To(BeEmpty(), m.String)
			m.IEs = slices.DeleteFunc(m.IEs, misleadsTshark)
			framed, typed := meant{}, meant{}
			framed.frame(m.IEs)
			add(m, framed)
			m.IEs = retyped(m.IEs)
			typed.values(m.IEs)
			add(m, typed)
		}
	}
	var capture strings.Builder
	g.Expect(report.WriteCapture(&capture, result)).To(Succeed())
	fields := map[string]bool{"_ws.malformed": true}
	for _, want := range wants {
		for name := range want {
			fields[name] = true
		}
	}
	got := testenv.Tshark(t, testenv.Write(t, t.TempDir(), "all.pcapng", capture.String()), nil, slices.Collect(maps.Keys(fields))...)
	g.Expect(got).To(HaveLen(len(wants)))
	disputes := map[string]string{}
	for i, want := range wants {
		want["_ws.malformed"] = nil
		for name, values := range want {
			if !slices.Equal(normal(strings.Split(got[i][name], ",")), normal(values)) && (disputes[name] == "" || len(result.Trace[i].Frame.Datagram) < 120) {
				disputes[name] = fmt.Sprintf("%s in place of %v, in %x", got[i][name], values, result.Trace[i].Frame.Datagram[28:])
			}
		}
	}
	for name, dispute := range disputes {
		t.Error(name, dispute)
	}
	t.Log(len(wants), "messages,", len(fields)-1, "fields")
}
