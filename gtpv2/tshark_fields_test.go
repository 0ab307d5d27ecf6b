//go:build live

package gtpv2

import (
	"fmt"
	"strings"

	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// This file gives tshark's names for the fields of the values that mobility and reports bring.

// flagFields name the bits of the values that are one octet of flags, from the lowest.
var flagFields = map[wire.IEType]string{
	wire.TypeCSGInformationReportingAction: "csg_info_rep_action.ucicsg csg_info_rep_action.ucishc csg_info_rep_action.uciuhc",
	wire.TypeSRVCCFlags:                    "add_flags_for_srvcc_ics vsrvcc_flag", wire.TypeChangeToReportFlags: "change_report_flags_sncr change_report_flags_tzcr",
	wire.TypeCIoTSupport: "ciot_support_ind.sgnipdn ciot_support_ind.scnipdn ciot_support_ind.awopdn ciot_support_ind.ihcsi",
	wire.TypeBearerFlags: "bearer_flag.ppc bearer_flag.vb", wire.TypeNodeFeatures: "node_features_prn node_features_mabr node_features_ntsr node_features_ciot",
	wire.TypeUPFunctionSelectionFlags: "dcnr", wire.TypeHeNBInformationReporting: "henb_info_report_fti",
}

func (m meant) flags(ie wire.IE) {
	for i, name := range strings.Fields(flagFields[ie.Type]) {
		m.add(name, ie.Value[0]>>i&1)
	}
}

func (m meant) mobility(value wire.Value) {
	switch v := value.(type) {
	case wire.MMContextGSMTriplets:
		m.context(v.MMContext)
	case wire.MMContextUMTSCipherQuintuplets:
		m.context(v.MMContext)
	case wire.MMContextGSMCipherQuintuplets:
		m.context(v.MMContext)
	case wire.MMContextUMTSQuintuplets:
		m.context(v.MMContext)
	case wire.MMContextEPS:
		m.context(v.MMContext)
	case wire.MMContextUMTSQuadruplets:
		m.context(v.MMContext)
	case wire.GUTI:
		m.add("mme_grp_id mme_code m_tmsi", v.MMEGroup, v.MMECode, fmt.Sprintf("%08x", v.MTMSI))
	case wire.GlobalCNID:
		m.add("cn_id", v.ID)
	case wire.CompleteRequestMessage:
		m.add("complete_req_msg_type", v.Kind)
	case wire.FContainer:
		m.add("container_type", v.Kind)
	case wire.TargetIdentification:
		m.target(v)
	case wire.PDUNumbers:
		m.add("pdn_numbers_nsapi dl_gtp_u_sequence_number ul_gtp_u_sequence_number send_n_pdu_number receive_n_pdu_number", v.NSAPI, v.Downlink, v.Uplink, v.Send, v.Receive)
	case wire.RABContext:
		m.add("dl_gtp_u_sequence_number ul_gtp_u_sequence_number dl_pdcp_sequence_number ul_pdcp_sequence_number", v.Downlink, v.Uplink, v.DownlinkPDCP, v.UplinkPDCP)
	case wire.PacketFlowID:
		m.add("ebi packet_flow_id", v.EBI, v.ID)
	case wire.NodeIdentifier:
		m.add("node_name node_realm", v.Name, v.Realm)
	case wire.HeaderCompression:
		m.add("rohc_profile_flags max_cid", v.Profiles, v.MaxCID)
	}
}

func (m meant) context(c wire.MMContext) {
	m.add("mm_context_sm mei", c.SecurityMode, c.MEI)
	if n := c.NAS; n != nil {
		m.add("mm_context_ksi_a mm_context_unipa mm_context_unc mm_context_nas_dl_cnt mm_context_nas_ul_cnt", c.KSI, n.Integrity, n.Cipher, n.DownlinkCount, n.UplinkCount)
	}
	m.add("mm_context_kasme mm_context_kc ck ik", c.KASME, c.Kc, c.CK, c.IK)
	for _, q := range c.Quadruplets {
		m.add("mm_context_rand mm_context_xres mm_context_autn mm_context_kasme", q.RAND, q.XRES, q.AUTN, q.KASME)
	}
	for _, q := range c.Quintuplets {
		m.add("mm_context_rand mm_context_xres ck ik mm_context_autn", q.RAND, q.XRES, q.CK, q.IK, q.AUTN)
	}
	if h := c.NextHop; h != nil {
		m.add("mm_context_nh mm_context_ncc", h.NH, h.NCC)
	}
	if a := c.SubscribedAMBR; a != nil {
		m.add("uplink_subscribed_ue_ambr downlink_subscribed_ue_ambr", a.Uplink, a.Downlink)
	}
	if a := c.UsedAMBR; a != nil {
		m.add("uplink_used_ue_ambr downlink_used_ue_ambr", a.Uplink, a.Downlink)
	}
	if r := c.Restrictions; r != nil && c.SecurityMode != 0 { // tshark ends a context of GSM before them.
		m.add("mm_context.una mm_context.gena mm_context.ena", *r&1, *r>>1&1, *r>>4&1)
	}
	if o := c.Old; o != nil {
		m.add("old_ksiasme old_ncc mm_context_old_kasme mm_context.old_nh", o.KSI, o.NCC, o.KASME, o.NH)
	}
}

func (m meant) target(t wire.TargetIdentification) {
	names := []string{"rnc_id lac", "macro_enodeb_id tai_tac", "", "home_enodeb_id tac", "ext_macro_enodeb_id tac", "gnodeb_id 5gs_tac", "ng_enodeb_id 5gs_tac"}
	m.add("target_type "+names[t.Kind], t.Kind, t.ID, t.Area)
}

func (m meant) reports(value wire.Value) {
	const usage, area = "secondary_rat_usage_data_report.", "pres_rep_area_"
	switch v := value.(type) {
	case wire.EPCO:
		m.fields(v.PCO)
	case wire.APCO:
		m.fields(v.PCO)
	case wire.SecondaryRATUsageReport:
		m.add(usage+"irsgw "+usage+"irpgw "+usage+"rat_type ebi "+usage+"usage_data_dl "+usage+"usage_data_ul", v.ForSGW, v.ForPGW, v.RAT, v.EBI, v.Downlink, v.Uplink)
	case wire.Counter:
		m.add("counter_value", v.Count)
	case wire.APNRateControlStatus:
		m.add("nr_ul_pkts_all r_add_exception_rpts nr_dl_pkts_all", v.Uplink, v.ExceptionReports, v.Downlink)
	case wire.MaximumPacketLossRate:
		if v.Uplink != nil {
			m.add("max_pkt_loss_rte_ul max_pkt_loss_rte_dl", *v.Uplink, *v.Downlink)
		}
	case wire.APNRelativeCapacity:
		m.add("relative_capacity apn", v.Percent, v.APN)
	case wire.PagingAndServiceInformation:
		if m.add("ebi", v.EBI); v.Policy != nil {
			m.add("ppi_value", *v.Policy)
		}
	case wire.IP4CP:
		m.add("ip4cp_subnet_prefix_len ip4cp_ipv4", v.PrefixLength, v.Router)
	case wire.S1UDF:
		m.add("ebi sgw_addr_ipv4 sgw_s1u_teid", v.EBI, v.Address, v.TEID)
	case wire.TraceReference:
		m.add("trace_id", v.ID)
	case wire.TraceInformation:
		m.add("trace_id tra_info_tdl", v.Reference.ID, v.Depth)
	case wire.TMGI:
		m.add("mbms_service_id", fmt.Sprintf("%06x", v.Service))
	case wire.PRAAction:
		m.add(area+"action.inapra "+area+"action.action "+area+"action.pres_rep_area_id", v.Inactive, v.Action, *v.ID)
	case wire.PRAInformation:
		for i, a := range v.Areas {
			m.add(area+[]string{"info_id", "info_additional_id"}[min(i, 1)]+" "+area+"info_flag_ipra "+area+"info_flag_opra", a.ID, a.Inside, a.Outside)
		}
	case wire.TWANIdentifier:
		m.add("twan_id.ssid twan_id.bssid", wire.Octets(v.SSID), v.BSSID)
	}
}
