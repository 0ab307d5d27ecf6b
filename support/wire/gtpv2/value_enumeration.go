package gtpv2

// The values that are one octet, whose numbers or bits have names.
type (
	// CSGInformationReportingAction says in which closed and hybrid cells to report a UE (clause 8.76).
	CSGInformationReportingAction uint8
	// CMI says whether a UE is a member of a closed subscriber group (clause 8.79).
	CMI uint8
	// ServiceIndicator is the circuit-switched service that a UE is paged for (clause 8.80).
	ServiceIndicator uint8
	// DetachType is what a UE detaches from (clause 8.81).
	DetachType uint8
	// SRVCCFlags is what a UE can do in a voice handover (clause 8.91).
	SRVCCFlags uint8
	// HeNBInformationReporting starts or stops the reports of a home eNodeB's address (clause 8.96).
	HeNBInformationReporting uint8
	// ChangeToReportFlags are the changes that a PGW has not yet heard of (clause 8.98).
	ChangeToReportFlags uint8
	// ActionIndication is what the other node of a UE with ISR has to do (clause 8.99).
	ActionIndication uint8
	// MBMSFlags are the flags of an MBMS session's start and stop (clause 8.102).
	MBMSFlags uint8
	// MBMSDistributionAcknowledge says which RNCs take IP multicast (clause 8.74).
	MBMSDistributionAcknowledge uint8
	// CNOperatorSelectionEntity says who has selected the serving network (clause 8.104).
	CNOperatorSelectionEntity uint8
	// TWMI is the mode of a trusted WLAN (clause 8.105).
	TWMI uint8
	// WLANOffloadability says from which access a UE may move traffic to a WLAN (clause 8.116).
	WLANOffloadability uint8
	// CIoTSupport is the optimisations for small devices that a node supports (clause 8.125).
	CIoTSupport uint8
	// UPFunctionSelectionFlags guide the choice of a user plane (clause 8.133).
	UPFunctionSelectionFlags uint8
	// UPSecurityPolicy says whether user data needs integrity protection (clause 8.149).
	UPSecurityPolicy uint8
)

var enumerationCodecs = []typedCodec{
	number[CSGInformationReportingAction](1, 3, nil),
	number[CMI](1, 1, nil),
	number[ServiceIndicator](1, 8, nil),
	number[DetachType](1, 8, nil),
	number[SRVCCFlags](1, 2, nil),
	number[HeNBInformationReporting](1, 1, nil),
	number[ChangeToReportFlags](1, 2, nil),
	number[ActionIndication](1, 3, nil),
	number[MBMSFlags](1, 2, nil),
	number[MBMSDistributionAcknowledge](1, 2, nil),
	number[CNOperatorSelectionEntity](1, 2, nil),
	number[TWMI](1, 2, nil),
	number[WLANOffloadability](1, 2, nil),
	number[CIoTSupport](1, 4, nil),
	number[UPFunctionSelectionFlags](1, 1, nil),
	number[UPSecurityPolicy](1, 2, nil),
}

func (c CSGInformationReportingAction) String() string {
	return flagged(c, "UCICSG", "UCISHC", "UCIUHC")
}

func (c CMI) String() string { return enumerated(c, "member", "no member") }

func (s ServiceIndicator) String() string { return enumerated(s, "", "CS call", "SMS") }

func (d DetachType) String() string { return enumerated(d, "reserved", "PS", "combined PS/CS") }

func (s SRVCCFlags) String() string { return flagged(s, "ICS", "VF") }

func (h HeNBInformationReporting) String() string { return enumerated(h, "stop", "start") }

func (c ChangeToReportFlags) String() string { return flagged(c, "SNCR", "TZCR") }

func (a ActionIndication) String() string {
	return enumerated(a, "no action", "deactivation", "paging", "paging stop")
}

func (m MBMSFlags) String() string { return flagged(m, "MSRI", "LMRI") }

func (m MBMSDistributionAcknowledge) String() string { return enumerated(m, "none", "all", "some") }

func (c CNOperatorSelectionEntity) String() string { return enumerated(c, "the UE", "the network") }

func (t TWMI) String() string { return flagged(t, "SCM", "MCM") }

func (w WLANOffloadability) String() string { return flagged(w, "UTRAN", "E-UTRAN") }

func (c CIoTSupport) String() string { return flagged(c, "SGNIPDN", "SCNIPDN", "AWOPDN", "IHCSI") }

func (u UPFunctionSelectionFlags) String() string { return flagged(u, "DCNR") }

func (u UPSecurityPolicy) String() string {
	return enumerated(u, "not needed", "preferred", "required")
}

func (s SelectionMode) String() string {
	return enumerated(s, "subscription verified", "from the MS, not verified", "from the network, not verified")
}

func (a APNRestriction) String() string {
	return enumerated(a, "none", "Public-1", "Public-2", "Private-1", "Private-2")
}

func (c ChangeReportingAction) String() string {
	return enumerated(c, "stop", "CGI/SAI", "RAI", "TAI", "ECGI", "CGI/SAI and RAI", "TAI and ECGI", "eNodeB ID", "TAI and eNodeB ID")
}

func (n NodeType) String() string { return enumerated(n, "MME", "SGSN") }

func (b BearerFlags) String() string { return flagged(b, "PPC", "VB", "Vind", "ASI") }

func (n NodeFeatures) String() string {
	return flagged(n, "PRN", "MABR", "NTSR", "CIOT", "S1UN", "ETH", "MTEDT", "PSSET")
}

func (s SignallingPriorityIndication) String() string { return flagged(s, "LAPI") }

// Type implements [Value].
func (CSGInformationReportingAction) Type() IEType { return TypeCSGInformationReportingAction }

// Type implements [Value].
func (CMI) Type() IEType { return TypeCMI }

// Type implements [Value].
func (ServiceIndicator) Type() IEType { return TypeServiceIndicator }

// Type implements [Value].
func (DetachType) Type() IEType { return TypeDetachType }

// Type implements [Value].
func (SRVCCFlags) Type() IEType { return TypeSRVCCFlags }

// Type implements [Value].
func (HeNBInformationReporting) Type() IEType { return TypeHeNBInformationReporting }

// Type implements [Value].
func (ChangeToReportFlags) Type() IEType { return TypeChangeToReportFlags }

// Type implements [Value].
func (ActionIndication) Type() IEType { return TypeActionIndication }

// Type implements [Value].
func (MBMSFlags) Type() IEType { return TypeMBMSFlags }

// Type implements [Value].
func (MBMSDistributionAcknowledge) Type() IEType { return TypeMBMSDistributionAcknowledge }

// Type implements [Value].
func (CNOperatorSelectionEntity) Type() IEType { return TypeCNOperatorSelectionEntity }

// Type implements [Value].
func (TWMI) Type() IEType { return TypeTWMI }

// Type implements [Value].
func (WLANOffloadability) Type() IEType { return TypeWLANOffloadability }

// Type implements [Value].
func (CIoTSupport) Type() IEType { return TypeCIoTSupport }

// Type implements [Value].
func (UPFunctionSelectionFlags) Type() IEType { return TypeUPFunctionSelectionFlags }

// Type implements [Value].
func (UPSecurityPolicy) Type() IEType { return TypeUPSecurityPolicy }
