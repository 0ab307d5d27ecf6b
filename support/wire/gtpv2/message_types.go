package gtpv2

// The message types of TS 29.274 table 6.1-1.
const (
	EchoRequest                                MessageType = 1
	EchoResponse                               MessageType = 2
	VersionNotSupportedIndication              MessageType = 3
	CreateSessionRequest                       MessageType = 32
	CreateSessionResponse                      MessageType = 33
	ModifyBearerRequest                        MessageType = 34
	ModifyBearerResponse                       MessageType = 35
	DeleteSessionRequest                       MessageType = 36
	DeleteSessionResponse                      MessageType = 37
	ChangeNotificationRequest                  MessageType = 38
	ChangeNotificationResponse                 MessageType = 39
	RemoteUEReportNotification                 MessageType = 40
	RemoteUEReportAcknowledge                  MessageType = 41
	ModifyBearerCommand                        MessageType = 64
	ModifyBearerFailureIndication              MessageType = 65
	DeleteBearerCommand                        MessageType = 66
	DeleteBearerFailureIndication              MessageType = 67
	BearerResourceCommand                      MessageType = 68
	BearerResourceFailureIndication            MessageType = 69
	DownlinkDataNotificationFailureIndication  MessageType = 70
	TraceSessionActivation                     MessageType = 71
	TraceSessionDeactivation                   MessageType = 72
	StopPagingIndication                       MessageType = 73
	CreateBearerRequest                        MessageType = 95
	CreateBearerResponse                       MessageType = 96
	UpdateBearerRequest                        MessageType = 97
	UpdateBearerResponse                       MessageType = 98
	DeleteBearerRequest                        MessageType = 99
	DeleteBearerResponse                       MessageType = 100
	DeletePDNConnectionSetRequest              MessageType = 101
	DeletePDNConnectionSetResponse             MessageType = 102
	PGWDownlinkTriggeringNotification          MessageType = 103
	PGWDownlinkTriggeringAcknowledge           MessageType = 104
	IdentificationRequest                      MessageType = 128
	IdentificationResponse                     MessageType = 129
	ContextRequest                             MessageType = 130
	ContextResponse                            MessageType = 131
	ContextAcknowledge                         MessageType = 132
	ForwardRelocationRequest                   MessageType = 133
	ForwardRelocationResponse                  MessageType = 134
	ForwardRelocationCompleteNotification      MessageType = 135
	ForwardRelocationCompleteAcknowledge       MessageType = 136
	ForwardAccessContextNotification           MessageType = 137
	ForwardAccessContextAcknowledge            MessageType = 138
	RelocationCancelRequest                    MessageType = 139
	RelocationCancelResponse                   MessageType = 140
	ConfigurationTransferTunnel                MessageType = 141
	DetachNotification                         MessageType = 149
	DetachAcknowledge                          MessageType = 150
	CSPagingIndication                         MessageType = 151
	RANInformationRelay                        MessageType = 152
	AlertMMENotification                       MessageType = 153
	AlertMMEAcknowledge                        MessageType = 154
	UEActivityNotification                     MessageType = 155
	UEActivityAcknowledge                      MessageType = 156
	ISRStatusIndication                        MessageType = 157
	UERegistrationQueryRequest                 MessageType = 158
	UERegistrationQueryResponse                MessageType = 159
	CreateForwardingTunnelRequest              MessageType = 160
	CreateForwardingTunnelResponse             MessageType = 161
	SuspendNotification                        MessageType = 162
	SuspendAcknowledge                         MessageType = 163
	ResumeNotification                         MessageType = 164
	ResumeAcknowledge                          MessageType = 165
	CreateIndirectDataForwardingTunnelRequest  MessageType = 166
	CreateIndirectDataForwardingTunnelResponse MessageType = 167
	DeleteIndirectDataForwardingTunnelRequest  MessageType = 168
	DeleteIndirectDataForwardingTunnelResponse MessageType = 169
	ReleaseAccessBearersRequest                MessageType = 170
	ReleaseAccessBearersResponse               MessageType = 171
	DownlinkDataNotification                   MessageType = 176
	DownlinkDataNotificationAcknowledge        MessageType = 177
	PGWRestartNotification                     MessageType = 179
	PGWRestartNotificationAcknowledge          MessageType = 180
	UpdatePDNConnectionSetRequest              MessageType = 200
	UpdatePDNConnectionSetResponse             MessageType = 201
	ModifyAccessBearersRequest                 MessageType = 211
	ModifyAccessBearersResponse                MessageType = 212
	MBMSSessionStartRequest                    MessageType = 231
	MBMSSessionStartResponse                   MessageType = 232
	MBMSSessionUpdateRequest                   MessageType = 233
	MBMSSessionUpdateResponse                  MessageType = 234
	MBMSSessionStopRequest                     MessageType = 235
	MBMSSessionStopResponse                    MessageType = 236
)

// OtherInterface names the interface for which table 6.1-1 sets the type aside, and whose messages another
// specification defines: S101, S121 or Sv. It is empty for any other type.
func (t MessageType) OtherInterface() string {
	switch {
	case t >= 4 && t <= 16:
		return "S101"
	case t >= 17 && t <= 24:
		return "S121"
	case (t >= 25 && t <= 31) || (t >= 240 && t <= 247):
		return "Sv"
	}
	return ""
}

// svNames are those of TS 29.280, as Wireshark has them.
var svNames = map[MessageType]string{
	25: "PS to CS Request", 26: "PS to CS Response", 27: "PS to CS Complete Notification", 28: "PS to CS Complete Acknowledge",
	29: "PS to CS Cancel Notification", 30: "PS to CS Cancel Acknowledge",
	31: "CS to PS Request", 240: "CS to PS Response", 241: "CS to PS Complete Notification", 242: "CS to PS Complete Acknowledge",
	243: "CS to PS Cancel Notification", 244: "CS to PS Cancel Acknowledge",
}
