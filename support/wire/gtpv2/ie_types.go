package gtpv2

// The IE types of TS 29.274 table 8.1-1.
const (
	TypeIMSI                           IEType = 1
	TypeCause                          IEType = 2
	TypeRecovery                       IEType = 3
	TypeSTNSR                          IEType = 51
	TypeSRVCCCause                     IEType = 56
	TypeAPN                            IEType = 71
	TypeAMBR                           IEType = 72
	TypeEBI                            IEType = 73
	TypeIPAddress                      IEType = 74
	TypeMEI                            IEType = 75
	TypeMSISDN                         IEType = 76
	TypeIndication                     IEType = 77
	TypePCO                            IEType = 78
	TypePAA                            IEType = 79
	TypeBearerQoS                      IEType = 80
	TypeFlowQoS                        IEType = 81
	TypeRATType                        IEType = 82
	TypeServingNetwork                 IEType = 83
	TypeTFT                            IEType = 84
	TypeTAD                            IEType = 85
	TypeULI                            IEType = 86
	TypeFTEID                          IEType = 87
	TypeTMSI                           IEType = 88
	TypeGlobalCNID                     IEType = 89
	TypeS103PDF                        IEType = 90
	TypeS1UDF                          IEType = 91
	TypeDelayValue                     IEType = 92
	TypeBearerContext                  IEType = 93
	TypeChargingID                     IEType = 94
	TypeChargingCharacteristics        IEType = 95
	TypeTraceInformation               IEType = 96
	TypeBearerFlags                    IEType = 97
	TypePDNType                        IEType = 99
	TypePTI                            IEType = 100
	TypeMMContextGSMTriplets           IEType = 103
	TypeMMContextUMTSCipherQuintuplets IEType = 104
	TypeMMContextGSMCipherQuintuplets  IEType = 105
	TypeMMContextUMTSQuintuplets       IEType = 106
	TypeMMContextEPS                   IEType = 107
	TypeMMContextUMTSQuadruplets       IEType = 108
	TypePDNConnection                  IEType = 109
	TypePDUNumbers                     IEType = 110
	TypePTMSI                          IEType = 111
	TypePTMSISignature                 IEType = 112
	TypeHopCounter                     IEType = 113
	TypeUETimeZone                     IEType = 114
	TypeTraceReference                 IEType = 115
	TypeCompleteRequestMessage         IEType = 116
	TypeGUTI                           IEType = 117
	TypeFContainer                     IEType = 118
	TypeFCause                         IEType = 119
	TypePLMNID                         IEType = 120
	TypeTargetIdentification           IEType = 121
	TypePacketFlowID                   IEType = 123
	TypeRABContext                     IEType = 124
	TypeSourceRNCPDCPContextInfo       IEType = 125
	TypePortNumber                     IEType = 126
	TypeAPNRestriction                 IEType = 127
	TypeSelectionMode                  IEType = 128
	TypeSourceIdentification           IEType = 129
	TypeChangeReportingAction          IEType = 131
	TypeFQCSID                         IEType = 132
	TypeChannelNeeded                  IEType = 133
	TypeEMLPPPriority                  IEType = 134
	TypeNodeType                       IEType = 135
	TypeFQDN                           IEType = 136
	TypeTI                             IEType = 137
	TypeMBMSSessionDuration            IEType = 138
	TypeMBMSServiceArea                IEType = 139
	TypeMBMSSessionIdentifier          IEType = 140
	TypeMBMSFlowIdentifier             IEType = 141
	TypeMBMSIPMulticastDistribution    IEType = 142
	TypeMBMSDistributionAcknowledge    IEType = 143
	TypeRFSPIndex                      IEType = 144
	TypeUCI                            IEType = 145
	TypeCSGInformationReportingAction  IEType = 146
	TypeCSGID                          IEType = 147
	TypeCMI                            IEType = 148
	TypeServiceIndicator               IEType = 149
	TypeDetachType                     IEType = 150
	TypeLDN                            IEType = 151
	TypeNodeFeatures                   IEType = 152
	TypeMBMSTimeToDataTransfer         IEType = 153
	TypeThrottling                     IEType = 154
	TypeARP                            IEType = 155
	TypeEPCTimer                       IEType = 156
	TypeSignallingPriorityIndication   IEType = 157
	TypeTMGI                           IEType = 158
	TypeSRVCCMMContext                 IEType = 159
	TypeSRVCCFlags                     IEType = 160
	TypeMDTConfiguration               IEType = 162
	TypeAPCO                           IEType = 163
	TypeMBMSAbsoluteTime               IEType = 164
	TypeHeNBInformationReporting       IEType = 165
	TypeIP4CP                          IEType = 166
	TypeChangeToReportFlags            IEType = 167
	TypeActionIndication               IEType = 168
	TypeTWANIdentifier                 IEType = 169
	TypeULITimestamp                   IEType = 170
	TypeMBMSFlags                      IEType = 171
	TypeRANNASCause                    IEType = 172
	TypeCNOperatorSelectionEntity      IEType = 173
	TypeTWMI                           IEType = 174
	TypeNodeNumber                     IEType = 175
	TypeNodeIdentifier                 IEType = 176
	TypePRAAction                      IEType = 177
	TypePRAInformation                 IEType = 178
	TypeTWANIdentifierTimestamp        IEType = 179
	TypeOverloadControl                IEType = 180
	TypeLoadControl                    IEType = 181
	TypeMetric                         IEType = 182
	TypeSequenceNumber                 IEType = 183
	TypeAPNRelativeCapacity            IEType = 184
	TypeWLANOffloadability             IEType = 185
	TypePagingAndServiceInformation    IEType = 186
	TypeIntegerNumber                  IEType = 187
	TypeMillisecondTimeStamp           IEType = 188
	TypeMonitoringEventInformation     IEType = 189
	TypeECGIList                       IEType = 190
	TypeRemoteUEContext                IEType = 191
	TypeRemoteUserID                   IEType = 192
	TypeRemoteUEIPInformation          IEType = 193
	TypeCIoTSupport                    IEType = 194
	TypeSCEFPDNConnection              IEType = 195
	TypeHeaderCompression              IEType = 196
	TypeEPCO                           IEType = 197
	TypeServingPLMNRateControl         IEType = 198
	TypeCounter                        IEType = 199
	TypeMappedUEUsageType              IEType = 200
	TypeSecondaryRATUsageReport        IEType = 201
	TypeUPFunctionSelectionFlags       IEType = 202
	TypeMaximumPacketLossRate          IEType = 203
	TypeAPNRateControlStatus           IEType = 204
	TypeExtendedTraceInformation       IEType = 205
	TypeMonitoringEventExtension       IEType = 206
	TypeAdditionalRRMPolicyIndex       IEType = 207
	TypeV2XContext                     IEType = 208
	TypePC5QoSParameters               IEType = 209
	TypeServicesAuthorized             IEType = 210
	TypeBitRate                        IEType = 211
	TypePC5QoSFlow                     IEType = 212
	TypeSGiPtPTunnelAddress            IEType = 213
	TypePGWChangeInfo                  IEType = 214
	TypePGWFQDN                        IEType = 215
	TypeGroupID                        IEType = 216
	TypePSCellID                       IEType = 217
	TypeUPSecurityPolicy               IEType = 218
	TypeAlternativeIMSI                IEType = 219
	TypeNFInstanceID                   IEType = 220
	TypeTimerInSeconds                 IEType = 221
	TypeMDTConfigurationNR             IEType = 222
	TypeURI                            IEType = 223
	TypeExtension                      IEType = 254
	TypePrivateExtension               IEType = 255
)

var ieInfos = [256]IEInfo{
	TypeIMSI:                           {"IMSI", "8.3", Variable, 0},
	TypeCause:                          {"Cause", "8.4", Variable, 0},
	TypeRecovery:                       {"Recovery", "8.5", Variable, 0},
	TypeSTNSR:                          {"STN-SR", "TS 29.280", Variable, 0},
	TypeSRVCCCause:                     {"SRVCC Cause", "TS 29.280", Variable, 0},
	TypeAPN:                            {"APN", "8.6", Variable, 0},
	TypeAMBR:                           {"AMBR", "8.7", Fixed, 8},
	TypeEBI:                            {"EBI", "8.8", Extendable, 1},
	TypeIPAddress:                      {"IP Address", "8.9", Variable, 0},
	TypeMEI:                            {"MEI", "8.10", Variable, 0},
	TypeMSISDN:                         {"MSISDN", "8.11", Variable, 0},
	TypeIndication:                     {"Indication", "8.12", Extendable, 2},
	TypePCO:                            {"PCO", "8.13", Variable, 0},
	TypePAA:                            {"PAA", "8.14", Variable, 0},
	TypeBearerQoS:                      {"Bearer QoS", "8.15", Extendable, 22},
	TypeFlowQoS:                        {"Flow QoS", "8.16", Extendable, 21},
	TypeRATType:                        {"RAT Type", "8.17", Extendable, 1},
	TypeServingNetwork:                 {"Serving Network", "8.18", Extendable, 3},
	TypeTFT:                            {"Bearer TFT", "8.19", Variable, 0},
	TypeTAD:                            {"TAD", "8.20", Variable, 0},
	TypeULI:                            {"ULI", "8.21", Extendable, 0},
	TypeFTEID:                          {"F-TEID", "8.22", Extendable, 0},
	TypeTMSI:                           {"TMSI", "8.23", Variable, 0},
	TypeGlobalCNID:                     {"Global CN-Id", "8.24", Variable, 0},
	TypeS103PDF:                        {"S103PDF", "8.25", Variable, 0},
	TypeS1UDF:                          {"S1UDF", "8.26", Variable, 0},
	TypeDelayValue:                     {"Delay Value", "8.27", Extendable, 1},
	TypeBearerContext:                  {"Bearer Context", "8.28", Grouped, 0},
	TypeChargingID:                     {"Charging ID", "8.29", Extendable, 4},
	TypeChargingCharacteristics:        {"Charging Characteristics", "8.30", Extendable, 2},
	TypeTraceInformation:               {"Trace Information", "8.31", Variable, 0},
	TypeBearerFlags:                    {"Bearer Flags", "8.32", Extendable, 1},
	TypePDNType:                        {"PDN Type", "8.34", Extendable, 1},
	TypePTI:                            {"PTI", "8.35", Extendable, 1},
	TypeMMContextGSMTriplets:           {"MM Context (GSM key, triplets)", "8.38", Extendable, 0},
	TypeMMContextUMTSCipherQuintuplets: {"MM Context (UMTS key, cipher, quintuplets)", "8.38", Extendable, 0},
	TypeMMContextGSMCipherQuintuplets:  {"MM Context (GSM key, cipher, quintuplets)", "8.38", Extendable, 0},
	TypeMMContextUMTSQuintuplets:       {"MM Context (UMTS key, quintuplets)", "8.38", Extendable, 0},
	TypeMMContextEPS:                   {"MM Context (EPS)", "8.38", Extendable, 0},
	TypeMMContextUMTSQuadruplets:       {"MM Context (UMTS key, quadruplets)", "8.38", Extendable, 0},
	TypePDNConnection:                  {"PDN Connection", "8.39", Grouped, 0},
	TypePDUNumbers:                     {"PDU Numbers", "8.40", Extendable, 9},
	TypePTMSI:                          {"P-TMSI", "8.41", Variable, 0},
	TypePTMSISignature:                 {"P-TMSI Signature", "8.42", Variable, 0},
	TypeHopCounter:                     {"Hop Counter", "8.43", Extendable, 1},
	TypeUETimeZone:                     {"UE Time Zone", "8.44", Extendable, 2},
	TypeTraceReference:                 {"Trace Reference", "8.45", Fixed, 6},
	TypeCompleteRequestMessage:         {"Complete Request Message", "8.46", Variable, 0},
	TypeGUTI:                           {"GUTI", "8.47", Variable, 0},
	TypeFContainer:                     {"F-Container", "8.48", Variable, 0},
	TypeFCause:                         {"F-Cause", "8.49", Variable, 0},
	TypePLMNID:                         {"PLMN ID", "8.50", Variable, 0},
	TypeTargetIdentification:           {"Target Identification", "8.51", Variable, 0},
	TypePacketFlowID:                   {"Packet Flow ID", "8.53", Variable, 0},
	TypeRABContext:                     {"RAB Context", "8.54", Fixed, 9},
	TypeSourceRNCPDCPContextInfo:       {"Source RNC PDCP Context Info", "8.55", Variable, 0},
	TypePortNumber:                     {"Port Number", "8.56", Extendable, 2},
	TypeAPNRestriction:                 {"APN Restriction", "8.57", Extendable, 1},
	TypeSelectionMode:                  {"Selection Mode", "8.58", Extendable, 1},
	TypeSourceIdentification:           {"Source Identification", "8.59", Variable, 0},
	TypeChangeReportingAction:          {"Change Reporting Action", "8.61", Variable, 0},
	TypeFQCSID:                         {"FQ-CSID", "8.62", Extendable, 0},
	TypeChannelNeeded:                  {"Channel Needed", "8.63", Variable, 0},
	TypeEMLPPPriority:                  {"eMLPP Priority", "8.64", Variable, 0},
	TypeNodeType:                       {"Node Type", "8.65", Extendable, 1},
	TypeFQDN:                           {"FQDN", "8.66", Variable, 0},
	TypeTI:                             {"TI", "8.68", Variable, 0},
	TypeMBMSSessionDuration:            {"MBMS Session Duration", "8.69", Extendable, 3},
	TypeMBMSServiceArea:                {"MBMS Service Area", "8.70", Variable, 0},
	TypeMBMSSessionIdentifier:          {"MBMS Session Identifier", "8.71", Extendable, 1},
	TypeMBMSFlowIdentifier:             {"MBMS Flow Identifier", "8.72", Extendable, 2},
	TypeMBMSIPMulticastDistribution:    {"MBMS IP Multicast Distribution", "8.73", Extendable, 0},
	TypeMBMSDistributionAcknowledge:    {"MBMS Distribution Acknowledge", "8.74", Extendable, 1},
	TypeRFSPIndex:                      {"RFSP Index", "8.77", Fixed, 2},
	TypeUCI:                            {"UCI", "8.75", Extendable, 8},
	TypeCSGInformationReportingAction:  {"CSG Information Reporting Action", "8.76", Extendable, 1},
	TypeCSGID:                          {"CSG ID", "8.78", Extendable, 4},
	TypeCMI:                            {"CMI", "8.79", Extendable, 1},
	TypeServiceIndicator:               {"Service Indicator", "8.80", Fixed, 1},
	TypeDetachType:                     {"Detach Type", "8.81", Fixed, 1},
	TypeLDN:                            {"LDN", "8.82", Variable, 0},
	TypeNodeFeatures:                   {"Node Features", "8.83", Extendable, 1},
	TypeMBMSTimeToDataTransfer:         {"MBMS Time to Data Transfer", "8.84", Extendable, 1},
	TypeThrottling:                     {"Throttling", "8.85", Extendable, 2},
	TypeARP:                            {"ARP", "8.86", Extendable, 1},
	TypeEPCTimer:                       {"EPC Timer", "8.87", Extendable, 1},
	TypeSignallingPriorityIndication:   {"Signalling Priority Indication", "8.88", Extendable, 1},
	TypeTMGI:                           {"TMGI", "8.89", Extendable, 6},
	TypeSRVCCMMContext:                 {"Additional MM Context for SRVCC", "8.90", Extendable, 0},
	TypeSRVCCFlags:                     {"Additional Flags for SRVCC", "8.91", Extendable, 1},
	TypeMDTConfiguration:               {"MDT Configuration", "8.93", Extendable, 0},
	TypeAPCO:                           {"APCO", "8.94", Extendable, 0},
	TypeMBMSAbsoluteTime:               {"Absolute Time of MBMS Data Transfer", "8.95", Extendable, 8},
	TypeHeNBInformationReporting:       {"H(e)NB Information Reporting", "8.96", Extendable, 1},
	TypeIP4CP:                          {"IP4CP", "8.97", Extendable, 5},
	TypeChangeToReportFlags:            {"Change to Report Flags", "8.98", Extendable, 1},
	TypeActionIndication:               {"Action Indication", "8.99", Extendable, 1},
	TypeTWANIdentifier:                 {"TWAN Identifier", "8.100", Extendable, 0},
	TypeULITimestamp:                   {"ULI Timestamp", "8.101", Extendable, 4},
	TypeMBMSFlags:                      {"MBMS Flags", "8.102", Extendable, 1},
	TypeRANNASCause:                    {"RAN/NAS Cause", "8.103", Extendable, 0},
	TypeCNOperatorSelectionEntity:      {"CN Operator Selection Entity", "8.104", Extendable, 1},
	TypeTWMI:                           {"TWMI", "8.105", Extendable, 1},
	TypeNodeNumber:                     {"Node Number", "8.106", Extendable, 0},
	TypeNodeIdentifier:                 {"Node Identifier", "8.107", Extendable, 0},
	TypePRAAction:                      {"Presence Reporting Area Action", "8.108", Extendable, 0},
	TypePRAInformation:                 {"Presence Reporting Area Information", "8.109", Extendable, 4},
	TypeTWANIdentifierTimestamp:        {"TWAN Identifier Timestamp", "8.110", Extendable, 4},
	TypeOverloadControl:                {"Overload Control Information", "8.111", Grouped, 0},
	TypeLoadControl:                    {"Load Control Information", "8.112", Grouped, 0},
	TypeMetric:                         {"Metric", "8.113", Fixed, 1},
	TypeSequenceNumber:                 {"Sequence Number", "8.114", Fixed, 4},
	TypeAPNRelativeCapacity:            {"APN and Relative Capacity", "8.115", Extendable, 0},
	TypeWLANOffloadability:             {"WLAN Offloadability Indication", "8.116", Extendable, 1},
	TypePagingAndServiceInformation:    {"Paging and Service Information", "8.117", Extendable, 0},
	TypeIntegerNumber:                  {"Integer Number", "8.118", Variable, 0},
	TypeMillisecondTimeStamp:           {"Millisecond Time Stamp", "8.119", Extendable, 6},
	TypeMonitoringEventInformation:     {"Monitoring Event Information", "8.120", Extendable, 0},
	TypeECGIList:                       {"ECGI List", "8.121", Extendable, 0},
	TypeRemoteUEContext:                {"Remote UE Context", "8.122", Grouped, 0},
	TypeRemoteUserID:                   {"Remote User ID", "8.123", Extendable, 0},
	TypeRemoteUEIPInformation:          {"Remote UE IP Information", "8.124", Variable, 0},
	TypeCIoTSupport:                    {"CIoT Optimizations Support Indication", "8.125", Extendable, 1},
	TypeSCEFPDNConnection:              {"SCEF PDN Connection", "8.126", Grouped, 0},
	TypeHeaderCompression:              {"Header Compression Configuration", "8.127", Extendable, 4},
	TypeEPCO:                           {"ePCO", "8.128", Variable, 0},
	TypeServingPLMNRateControl:         {"Serving PLMN Rate Control", "8.129", Extendable, 4},
	TypeCounter:                        {"Counter", "8.130", Extendable, 5},
	TypeMappedUEUsageType:              {"Mapped UE Usage Type", "8.131", Extendable, 2},
	TypeSecondaryRATUsageReport:        {"Secondary RAT Usage Data Report", "8.132", Extendable, 27},
	TypeUPFunctionSelectionFlags:       {"UP Function Selection Indication Flags", "8.133", Extendable, 1},
	TypeMaximumPacketLossRate:          {"Maximum Packet Loss Rate", "8.134", Extendable, 1},
	TypeAPNRateControlStatus:           {"APN Rate Control Status", "8.135", Extendable, 20},
	TypeExtendedTraceInformation:       {"Extended Trace Information", "8.136", Extendable, 0},
	TypeMonitoringEventExtension:       {"Monitoring Event Extension Information", "8.137", Extendable, 0},
	TypeAdditionalRRMPolicyIndex:       {"Additional RRM Policy Index", "8.138", Fixed, 4},
	TypeV2XContext:                     {"V2X Context", "8.139", Grouped, 0},
	TypePC5QoSParameters:               {"PC5 QoS Parameters", "8.140", Grouped, 0},
	TypeServicesAuthorized:             {"Services Authorized", "8.141", Extendable, 2},
	TypeBitRate:                        {"Bit Rate", "8.142", Extendable, 4},
	TypePC5QoSFlow:                     {"PC5 QoS Flow", "8.143", Extendable, 11},
	TypeSGiPtPTunnelAddress:            {"SGi PtP Tunnel Address", "8.144", Extendable, 1},
	TypePGWChangeInfo:                  {"PGW Change Info", "8.145", Grouped, 0},
	TypePGWFQDN:                        {"PGW FQDN", "8.146", Extendable, 0},
	TypeGroupID:                        {"Group Id", "8.147", Variable, 0},
	TypePSCellID:                       {"PSCell ID", "8.148", Fixed, 8},
	TypeUPSecurityPolicy:               {"UP Security Policy", "8.149", Extendable, 1},
	TypeAlternativeIMSI:                {"Alternative IMSI", "8.150", Variable, 0},
	TypeNFInstanceID:                   {"NF Instance ID", "8.151", Fixed, 36},
	TypeTimerInSeconds:                 {"Timer in Seconds", "8.152", Extendable, 3},
	TypeMDTConfigurationNR:             {"MDT Configuration NR", "8.153", Extendable, 0},
	TypeURI:                            {"URI", "8.154", Variable, 0},
	TypeExtension:                      {"IE Type Extension", "8.2.1A", Variable, 0},
	TypePrivateExtension:               {"Private Extension", "8.67", Variable, 0},
}
