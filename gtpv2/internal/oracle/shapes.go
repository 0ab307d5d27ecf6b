package oracle

import (
	"fmt"
	"strings"

	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

const (
	imsi     = "d*7 f | d*7 | d*6 f | d*3"
	operator = " 06 'mnc' 30-39*3 06 'mcc' 30-39*3 04 'gprs'"
	hostName = "01 l 02 l*2 | 05 'topon' 03 l*3 07 'example' 03 'org'"
	arp      = "04-3d/82 | 44-7d/82"
	flowQoS  = "01-09 00 x*4 00 x*4 00 x*4 00 x*4"
	nfID     = "30-39*8 2d 30-39*4 2d 34 30-39*3 2d 38 30-39*3 2d 30-39*12"
	// The shapes of a TFT: one filter; two filters; one filter with the remaining components; and
	// the other operations.
	tft = "21 30-3f x 09 10 x*4 ff*3 00 | 22 11 01 05 30 11 50 x*2 22 02 0a 41 00-7f x 80-ff x 51 00-7f x 80-ff x" +
		" | 61 30-3f x 1e 21 20 x*15 01-80 60 x*4 70 x*2 80 &0f x*2 | 81 10-1f x 0c 11 x*4 ff*4 40 x*2 | a2 01 02 | 40"
	// What the MM Contexts end with: no capabilities, an IMEISV, no restrictions and no voice preference.
	mmTail                 = " 00 00 08 d*8 00 00"
	quadruplet, quintuplet = " x*16 08 x*8 10 x*48", " x*16 08 x*40 10 x*16"
	ipv4, ipv6             = "01-df x*3", "20 x*15"
	options                = "80 00 0d 00 | 80 00 03 00 00 0a 00 00 10 00"
)

// validShapes are values that every conformant receiver takes. The list need not be complete: a
// value that fits no shape is judged by the rules in judge.go, or else left open. A closed type has
// nothing defined beyond its shapes, so further octets are surplus; every type of fixed length is
// closed.
var validShapes = map[wire.IEType]struct {
	shapes string
	closed bool
}{
	wire.TypeIMSI: {shapes: imsi}, wire.TypeAlternativeIMSI: {shapes: imsi}, wire.TypeMSISDN: {shapes: imsi},
	wire.TypeMEI:        {shapes: "d*8 | d*7 f0"},
	wire.TypeCause:      {shapes: "10 &01/f8 | 02-0f 00/f8 | 48-4e &01/f8 | 57-5e &01/f8 | 45-46 &03/f8 47-57 00 00 &01/f0"},
	wire.TypeRecovery:   {shapes: "x"},
	wire.TypeAPN:        {shapes: "01 l" + operator + " | 08 l*8" + operator + " | 03 l*3 04 l*4" + operator},
	wire.TypeFQDN:       {shapes: hostName},
	wire.TypeLDN:        {shapes: "l | l*4 '=' 30-39*3"},
	wire.TypeAMBR:       {shapes: "x*8"},
	wire.TypeEBI:        {"05-0f/f0", true},
	wire.TypeIPAddress:  {shapes: "x*4 | 20 x*15"},
	wire.TypeIndication: {shapes: "&f7 x | x &fd x | x &fd x &df x | &f7 x*2 &ef x*4 | x &fd x &df x*5 x/c0"}, // OI excludes SI, and PPON PPOF.
	wire.TypePCO:        {shapes: "80/78 | 80/78 00 0d 00 | 80/78 00 03 00 00 0a 00 00 0d 00 | 80/78 00 0c 00 ff 00 05 P x*2"},
	wire.TypePAA:        {shapes: "01/f8 x*4 | 02/f8 40 20 x*15 | 03/f8 40 20 x*19 | 04-05/f8"},
	wire.TypeBearerQoS:  {strings.ReplaceAll(arp, " |", " "+flowQoS+" |") + " " + flowQoS, true},
	wire.TypeFlowQoS:    {flowQoS, true},
	wire.TypeARP:        {arp, true},
	wire.TypeRATType:    {"01-16", true},
	wire.TypeTFT:        {shapes: tft}, wire.TypeTAD: {shapes: tft},
	wire.TypeULI:         {uliShapes(), true},
	wire.TypeFTEID:       {"80-a9 x*4 " + ipv4 + " | 40-69 x*4 " + ipv6 + " | c0-e9 x*4 " + ipv4 + " " + ipv6, true},
	wire.TypeFQCSID:      {"01 x*6 | 11 20 x*17 | 21 00 x*5", true},
	wire.TypeUETimeZone:  {"00-04 00-02/fc | 80-83 00-02/fc | 29-2c 00-02/fc | 61-64 00-02/fc", true},
	wire.TypeUCI:         {"P &07/f8 x*3 00/3c | P &07/f8 x*3 40-41/3c", true},
	wire.TypeRANNASCause: {"10-14 00-03 | 20 02-0f | 30 1a-22 | 40 00 01-08 | 50 00 01-05", true},

	wire.TypeServingNetwork: {"P", true}, wire.TypePLMNID: {shapes: "P"}, wire.TypeDelayValue: {"x", true},
	wire.TypeChargingID: {"01-fe x*3", true}, wire.TypeChargingCharacteristics: {"x*2", true}, wire.TypeBearerFlags: {"x/f0", true},
	wire.TypePDNType: {"01-05/f8", true}, wire.TypePTI: {"01-fe", true}, wire.TypeHopCounter: {"01-ff", true},
	wire.TypePortNumber: {"x 01-ff", true}, wire.TypeAPNRestriction: {"00-04", true}, wire.TypeSelectionMode: {"00-02/fc", true},
	wire.TypeChangeReportingAction: {shapes: "00-08"}, wire.TypeNodeType: {"00-01", true}, wire.TypeRFSPIndex: {shapes: "00 01-ff"},
	wire.TypeNodeFeatures: {"x", true}, wire.TypeThrottling: {"00-9f 00-64", true}, wire.TypeEPCTimer: {"00-9f", true},
	wire.TypeSignallingPriorityIndication: {"x/fe", true}, wire.TypeULITimestamp: {"x*4", true}, wire.TypeMetric: {shapes: "00-64"},
	wire.TypeSequenceNumber: {shapes: "x*4"}, wire.TypeMillisecondTimeStamp: {"00-03 x*5", true}, wire.TypeMappedUEUsageType: {"00 x", true},
	wire.TypeServingPLMNRateControl: {"x 0b-ff x 0b-ff", true}, wire.TypeBitRate: {"x*4", true},
	wire.TypePrivateExtension: {shapes: "7e d9 x | 7e d9 x*6"},
}

// openShapes are the valid shapes of the remaining types, which are closed only if their length is fixed.
var openShapes = map[wire.IEType]string{
	wire.TypeSTNSR: "91 d*5", wire.TypeSRVCCCause: "01-08", wire.TypeTMSI: "x*4", wire.TypeGlobalCNID: "P &0f x",
	wire.TypeS103PDF: "04 x*8 01 05-0f", wire.TypeS1UDF: "05-0f 04 x*8", wire.TypeTraceInformation: "P x*3 00*9 00*2 00-05 00*12 x*4",

	wire.TypeMMContextGSMTriplets:           "00-06 00 00-03 x*8" + mmTail + " | 08-0e 20 00-03 x*36 00 &07" + mmTail,
	wire.TypeMMContextUMTSCipherQuintuplets: "20-26 00 00-03 x*32" + mmTail + " 01 00",
	wire.TypeMMContextGSMCipherQuintuplets:  "40-46 00 00-03 x*8" + mmTail + " | 40-46 21 00-03 x*8" + quintuplet + " x*8" + mmTail,
	wire.TypeMMContextUMTSQuintuplets:       "60-66 00 00 x*32" + mmTail + " | 60-66 22 00 x*32" + quintuplet + " x*8" + mmTail,
	wire.TypeMMContextEPS: "80-86 00 &33 x*38" + mmTail + " | 80-86 01 &33 x*38 00 00 08 d*8 00 80-b7 x*64 00" +
		" | 98-9e 06 90-93 x*38" + quadruplet + " 00 &07 x*32 00-07 x*16 02 e0 e0 03 e5 e0 34 08 d*8 &3f 00",
	wire.TypeMMContextUMTSQuadruplets: "a0-a6 00 00 x*32" + mmTail + " | a0-a6 24 00 x*32" + quadruplet + quintuplet + mmTail,

	wire.TypePDUNumbers: "05-0f x*8", wire.TypePTMSI: "c0-fe x*3", wire.TypePTMSISignature: "x*3", wire.TypeTraceReference: "P x*3",
	wire.TypeCompleteRequestMessage: "01 07 48 00 0b f6 00 f1 10 x*7", wire.TypeGUTI: "P x*7", wire.TypeFContainer: "04 01 01 01",
	wire.TypeFCause: "00 00-03", wire.TypeTargetIdentification: "01 P &0f x*4 | 00 P x*3 &0f x | 03 P &0f x*5 | 04 P &1f x*4 | 05 P 20 x*7 | 06 P &0f x*5", wire.TypePacketFlowID: "05-0f 08-7f",
	wire.TypeRABContext: "05-0f x*8", wire.TypeSourceRNCPDCPContextInfo: "c0", wire.TypeSourceIdentification: "P x*5 00 P x*5",
	wire.TypeChannelNeeded: "24 00-03", wire.TypeEMLPPPriority: "39 00-07", wire.TypeTI: "&70",

	wire.TypeMBMSSessionDuration: "00-7f x 00", wire.TypeMBMSServiceArea: "00 x*2 | 01 x*4", wire.TypeMBMSSessionIdentifier: "x",
	wire.TypeMBMSFlowIdentifier: "x*2", wire.TypeMBMSIPMulticastDistribution: "x*4 04 e8 x*3 04 0a x*3 00-01",
	wire.TypeMBMSDistributionAcknowledge: "00-02", wire.TypeMBMSTimeToDataTransfer: "x", wire.TypeTMGI: "x*3 P",
	wire.TypeMBMSAbsoluteTime: "x*8", wire.TypeMBMSFlags: "&03", wire.TypeECGIList: "00 01 P &0f x*3",

	wire.TypeCSGInformationReportingAction: "&07", wire.TypeCSGID: "&07 x*3", wire.TypeCMI: "&01", wire.TypeServiceIndicator: "01-02",
	wire.TypeDetachType: "01-02", wire.TypeSRVCCMMContext: "03 53 19 92 00 00", wire.TypeSRVCCFlags: "&03",
	wire.TypeMDTConfiguration: "00 00*3 01 01 00 00 00 00 00 00", wire.TypeMDTConfigurationNR: "00 00*3 01 01 00 00 00 00 00 00 00",
	wire.TypeAPCO: options, wire.TypeEPCO: options, wire.TypeHeNBInformationReporting: "&01", wire.TypeIP4CP: "08-1e x*4",
	wire.TypeChangeToReportFlags: "&03", wire.TypeActionIndication: "00-03", wire.TypeTWANIdentifier: "00 04 l*4 | 01 02 l*2 x*6 | 04 01 l P | 08 01 l 04 l*4",
	wire.TypeCNOperatorSelectionEntity: "00-01", wire.TypeTWMI: "01-02", wire.TypeNodeNumber: "06 91 d*5",
	wire.TypeNodeIdentifier: "04 l*4 0b 'example.org'", wire.TypePRAAction: "02 80-ff x*2 | 01 80-ff x*2", wire.TypePRAInformation: "x*3 01-02 | x*3 05-06 x*3 01-02",
	wire.TypeTWANIdentifierTimestamp: "x*4", wire.TypeAPNRelativeCapacity: "01-64 04 03 l*3", wire.TypeWLANOffloadability: "&03",
	wire.TypePagingAndServiceInformation: "05-0f 00 | 05-0f 01 &3f", wire.TypeIntegerNumber: "00 x",
	wire.TypeMonitoringEventInformation: "x*4 04 l*4 x*2", wire.TypeMonitoringEventExtension: "00 x*4 04 l*4",
	wire.TypeRemoteUserID: "00 08 d*7 f", wire.TypeRemoteUEIPInformation: "01 x*6", wire.TypeCIoTSupport: "&0f",
	wire.TypeHeaderCompression: "&7f 00 00 01-ff", wire.TypeCounter: "x*5", wire.TypeSecondaryRATUsageReport: "&03 00-01 05-0f x*24",
	wire.TypeUPFunctionSelectionFlags: "&01", wire.TypeMaximumPacketLossRate: "00 | 03 00-02 x 00-02 x", wire.TypeAPNRateControlStatus: "x*20",
	wire.TypeExtendedTraceInformation: "P x*3 09 00*9 02 00*2 00-05 0c 00*12 04 x*4", wire.TypeAdditionalRRMPolicyIndex: "x*4",
	wire.TypeServicesAuthorized: "00-01*2", wire.TypePC5QoSFlow: "01 15-17 x*8 00-08", wire.TypeSGiPtPTunnelAddress: "01 x*4 | 05 x*6",
	wire.TypeGroupID: "l*4", wire.TypePSCellID: "P &0f x*4", wire.TypeUPSecurityPolicy: "00-02", wire.TypeNFInstanceID: nfID,
	wire.TypePGWFQDN: hostName, wire.TypeTimerInSeconds: "x*3", wire.TypeURI: "'http://example.org/' l*3",
}

// invalidShapes are values that the standard plainly rules out.
var invalidShapes = map[wire.IEType]string{
	wire.TypeIMSI: "d*3 aa-ae d*3 f | d*9", wire.TypeMSISDN: "d*2 ff d*2", wire.TypeMEI: "d*7 | d*3 aa-ae d*4",
	wire.TypeCause: "00 00", wire.TypeAPN: "09-3f l*8", wire.TypeFQDN: "04-3f l*3", wire.TypeIPAddress: "x*5 | x*3",
	wire.TypePAA: "00 x*4 | 06-07 x*4", wire.TypePDNType: "00 | 06-07", wire.TypeRATType: "00", wire.TypeFTEID: "00-29 x*8",
	wire.TypeFQCSID: "31 x*6", wire.TypeUCI: "P &07 x*3 80",
}

// uliShapes has a shape for each set of identities.
func uliShapes() string {
	parts := []string{"P x*4", "P x*4", "P x*3 ff", "P x*2", "P x/f0 x*3", "P x*2", "P x/f0 x*2", "P &1f/60 x*2"}
	shapes := []string{"18 " + parts[3] + " " + parts[4], "80 P 80-83/7c x*2"}
	for flags := 1; flags < 0xc0; flags++ {
		s := fmt.Sprintf("%02x", flags)
		for i, part := range parts {
			if flags>>i&1 != 0 {
				s += " " + part
			}
		}
		shapes = append(shapes, s)
	}
	return strings.Join(shapes, " | ")
}
