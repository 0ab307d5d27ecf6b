package gan

// Congestion is 0 in both kinds of cause.
const Congestion = 0

// The other values of [DiscoveryRejectCause].
const (
	DiscoveryUnspecified = 1
	DiscoveryIMSIBarred  = 2
)

// The other values of [RegisterRejectCause] that a GANC gives.
const (
	APBarred        = 1
	LocationBarred  = 2
	InvalidGANC     = 3
	LocationUnknown = 4
	IMSIBarred      = 5
	Unspecified     = 6
)
