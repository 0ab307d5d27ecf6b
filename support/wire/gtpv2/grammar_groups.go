package gtpv2

// The contents of the grouped IEs that many messages share.
var (
	loadByAPN = []Slot{
		must(TypeSequenceNumber, 0, "Load Control Sequence Number"),
		must(TypeMetric, 0, "Load Metric"),
		condOpt(TypeAPNRelativeCapacity, 0, "List of APN and Relative Capacity").list(),
	}
	load = []Slot{
		must(TypeSequenceNumber, 0, "Load Control Sequence Number"),
		must(TypeMetric, 0, "Load Metric"),
	}
	overload = []Slot{
		must(TypeSequenceNumber, 0, "Overload Control Sequence Number"),
		must(TypeMetric, 0, "Overload Reduction Metric"),
		must(TypeEPCTimer, 0, "Period of Validity"),
	}
	overloadByAPN = []Slot{
		must(TypeSequenceNumber, 0, "Overload Control Sequence Number"),
		must(TypeMetric, 0, "Overload Reduction Metric"),
		must(TypeEPCTimer, 0, "Period of Validity"),
		condOpt(TypeAPN, 0, "").list(),
	}
	pgwSet = []Slot{
		cond(TypePGWFQDN, 0, "PGW Set FQDN"),
		cond(TypeIPAddress, 0, "Alternative PGW-C/SMF IP Address").list(),
		cond(TypePGWFQDN, 1, "Alternative PGW-C/SMF FQDN").list(),
		opt(TypeGroupID, 0, ""),
	}
	pgwChange = []Slot{
		opt(TypePGWFQDN, 0, "PGW Set FQDN"),
		opt(TypeIPAddress, 0, "Alternative PGW-C/SMF IP Address").list(),
		opt(TypePGWFQDN, 1, "Alternative PGW-C/SMF FQDN").list(),
		cond(TypeIPAddress, 1, "New PGW-C/SMF IP Address"),
		opt(TypeIPAddress, 3, "New SGW-C IP Address"),
		cond(TypeFQCSID, 0, "PGW-C/SMF FQ-CSID").list(),
		cond(TypeGroupID, 0, "").list(),
		cond(TypeIPAddress, 2, "PGW Control Plane IP Address").list(),
		opt(TypeGroupID, 1, "New Group Id"),
	}
	pgwSetInContext = []Slot{
		condOpt(TypePGWFQDN, 0, "PGW Set FQDN"),
		condOpt(TypeIPAddress, 0, "Alternative PGW-C/SMF IP Address").list(),
		condOpt(TypePGWFQDN, 1, "Alternative PGW-C/SMF FQDN").list(),
		condOpt(TypeGroupID, 0, ""),
	}
	remoteUEConnected = []Slot{
		must(TypeRemoteUserID, 0, ""),
		must(TypeRemoteUEIPInformation, 0, ""),
	}
	remoteUEDisconnected = []Slot{
		must(TypeRemoteUserID, 0, ""),
	}
	scefPDN = []Slot{
		must(TypeAPN, 0, ""),
		must(TypeEBI, 0, "Default EPS Bearer ID"),
		must(TypeNodeIdentifier, 0, "SCEF ID"),
	}
)
