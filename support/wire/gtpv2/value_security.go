package gtpv2

// Secret is key material. It is left out of a value's text and JSON, so that those can be logged. [IE.Keys] shows it.
type Secret []byte

func (Secret) String() string { return "(hidden)" }

// MMContext is the mobility and security state of a UE, in any of its six forms (clause 8.38). A field that the form lacks is zero.
type MMContext struct {
	SecurityMode SecurityMode `json:"security_mode"`
	// KSI is the CKSN in the forms with a GSM key.
	KSI uint8 `json:"ksi"`
	// GPRSCipher and GPRSIntegrity number the algorithms GEA and GIA. The latter is nil unless the context tells.
	GPRSCipher         uint8  `json:"gprs_cipher,omitzero"`
	GPRSIntegrity      *uint8 `json:"gprs_integrity,omitzero"`
	UserPlaneIntegrity bool   `json:"user_plane_integrity,omitzero"`
	// NAS is that of an EPS context.
	NAS *NASSecurity `json:"nas,omitzero"`

	Kc          Secret       `json:"-"`
	CK          Secret       `json:"-"`
	IK          Secret       `json:"-"`
	KASME       Secret       `json:"-"`
	Triplets    []Triplet    `json:"triplets,omitempty"`
	Quadruplets []Quadruplet `json:"quadruplets,omitempty"`
	Quintuplets []Quintuplet `json:"quintuplets,omitempty"`

	DRX                 Octets   `json:"drx,omitempty"`
	NextHop             *NextHop `json:"next_hop,omitzero"`
	SubscribedAMBR      *AMBR    `json:"subscribed_ambr,omitzero"`
	UsedAMBR            *AMBR    `json:"used_ambr,omitzero"`
	UENetworkCapability Octets   `json:"ue_network_capability,omitempty"`
	MSNetworkCapability Octets   `json:"ms_network_capability,omitempty"`
	MEI                 string   `json:"mei,omitempty"`
	// Restrictions is nil in a context of an early release, which ends before it.
	Restrictions *AccessRestrictions `json:"restrictions,omitzero"`
	// Old is the security context that a handover has not yet replaced.
	Old *OldSecurity `json:"old,omitzero"`
	// Rest is the fields from the voice domain preference on. HasIOVCounter says that they include that counter.
	Rest          Octets `json:"rest,omitempty"`
	HasIOVCounter bool   `json:"has_iov_counter,omitzero"`
}

// The six forms of an [MMContext], each of which is an IE type.
type (
	// MMContextGSMTriplets has a GSM key and triplets.
	MMContextGSMTriplets struct{ MMContext }
	// MMContextUMTSCipherQuintuplets has UMTS keys, a cipher and quintuplets.
	MMContextUMTSCipherQuintuplets struct{ MMContext }
	// MMContextGSMCipherQuintuplets has a GSM key, a cipher and quintuplets.
	MMContextGSMCipherQuintuplets struct{ MMContext }
	// MMContextUMTSQuintuplets has UMTS keys and quintuplets.
	MMContextUMTSQuintuplets struct{ MMContext }
	// MMContextEPS has an EPS security context, quadruplets and quintuplets.
	MMContextEPS struct{ MMContext }
	// MMContextUMTSQuadruplets has UMTS keys, quadruplets and quintuplets.
	MMContextUMTSQuadruplets struct{ MMContext }
)

// SecurityMode says which keys and vectors an [MMContext] has.
type SecurityMode uint8

func (m SecurityMode) String() string {
	return enumerated(m, "GSM key and triplets", "UMTS key, cipher and quintuplets", "GSM key, cipher and quintuplets",
		"UMTS key and quintuplets", "EPS security context and quadruplets", "UMTS key, quadruplets and quintuplets")
}

// NASSecurity is the algorithms and the counts of an EPS security context.
type NASSecurity struct {
	Integrity     NASIntegrity `json:"integrity"`
	Cipher        NASCipher    `json:"cipher"`
	DownlinkCount uint32       `json:"downlink_count"`
	UplinkCount   uint32       `json:"uplink_count"`
}

// NASIntegrity is an integrity algorithm of EPS.
type NASIntegrity uint8

func (a NASIntegrity) String() string {
	return enumerated(a, "none", "128-EIA1", "128-EIA2", "128-EIA3", "EIA4", "EIA5", "EIA6", "EIA7")
}

// NASCipher is a ciphering algorithm of EPS.
type NASCipher uint8

func (a NASCipher) String() string {
	return enumerated(a, "none", "128-EEA1", "128-EEA2", "128-EEA3", "EEA4", "EEA5", "EEA6", "EEA7")
}

// AccessRestrictions are the radio access technologies that a subscriber may not use.
type AccessRestrictions uint8

func (r AccessRestrictions) String() string {
	return flagged(r, "UNA", "GENA", "GANA", "INA", "ENA", "HNNA", "NBNA", "ECNA")
}

// NextHop is a key for the next eNodeB, with its chaining count.
type NextHop struct {
	NH  Secret `json:"-"`
	NCC uint8  `json:"ncc"`
}

// OldSecurity is an EPS security context that is being replaced. NH may be nil.
type OldSecurity struct {
	RLOS  bool   `json:"rlos,omitzero"`
	KSI   uint8  `json:"ksi"`
	NCC   uint8  `json:"ncc"`
	KASME Secret `json:"-"`
	NH    Secret `json:"-"`
}

// Triplet is an authentication vector of GSM.
type Triplet struct {
	RAND Octets `json:"rand"`
	SRES Secret `json:"-"`
	Kc   Secret `json:"-"`
}

// Quintuplet is an authentication vector of UMTS.
type Quintuplet struct {
	RAND Octets `json:"rand"`
	XRES Secret `json:"-"`
	CK   Secret `json:"-"`
	IK   Secret `json:"-"`
	AUTN Octets `json:"autn"`
}

// Quadruplet is an authentication vector of EPS.
type Quadruplet struct {
	RAND  Octets `json:"rand"`
	XRES  Secret `json:"-"`
	AUTN  Octets `json:"autn"`
	KASME Secret `json:"-"`
}

func (t *Triplet) layout(c *cursor) {
	opaque(c, &t.RAND, 16)
	opaque(c, &t.SRES, 4)
	opaque(c, &t.Kc, 8)
}

func (q *Quintuplet) layout(c *cursor) {
	opaque(c, &q.RAND, 16)
	opaque(c, &q.XRES, afterLength)
	opaque(c, &q.CK, 16)
	opaque(c, &q.IK, 16)
	opaque(c, &q.AUTN, afterLength)
}

func (q *Quadruplet) layout(c *cursor) {
	opaque(c, &q.RAND, 16)
	opaque(c, &q.XRES, afterLength)
	opaque(c, &q.AUTN, afterLength)
	opaque(c, &q.KASME, 32)
}

// mmFlags are what the first three octets of an MM Context say of the rest.
type mmFlags struct {
	drx, nextHop, subscribed, used, old bool
	triplets, quadruplets, quintuplets  int
}

func (m *MMContext) layout(c *cursor, form IEType) {
	var f mmFlags
	field(c, &m.SecurityMode, 3)
	if form == TypeMMContextEPS {
		f.nextHop = c.has(m.NextHop != nil)
	} else {
		c.spare(1)
	}
	f.drx = c.has(m.DRX != nil)
	field(c, &m.KSI, 3)
	switch form {
	case TypeMMContextEPS:
		m.epsKeys(c, &f)
	case TypeMMContextGSMTriplets, TypeMMContextGSMCipherQuintuplets:
		m.gsmKey(c, &f, form)
	default:
		m.umtsKeys(c, &f, form)
	}
	list(c, &m.Triplets, f.triplets, (*Triplet).layout)
	list(c, &m.Quadruplets, f.quadruplets, (*Quadruplet).layout)
	list(c, &m.Quintuplets, f.quintuplets, (*Quintuplet).layout)
	if f.drx {
		opaque(c, &m.DRX, 2)
	}
	optional(c, &m.NextHop, f.nextHop, func(h *NextHop, c *cursor) {
		opaque(c, &h.NH, 32)
		c.spare(5)
		field(c, &h.NCC, 3)
	})
	optional(c, &m.SubscribedAMBR, f.subscribed, (*AMBR).layout)
	optional(c, &m.UsedAMBR, f.used, (*AMBR).layout)
	opaque(c, &m.UENetworkCapability, afterLength)
	opaque(c, &m.MSNetworkCapability, afterLength)
	c.digits(&m.MEI, afterLength)
	optional(c, &m.Restrictions, c.goesOn(m.Restrictions != nil), func(r *AccessRestrictions, c *cursor) { field(c, r, 8) })
	optional(c, &m.Old, f.old, (*OldSecurity).layout)
	opaque(c, &m.Rest, toEnd)
}

func (m *MMContext) gsmKey(c *cursor, f *mmFlags, form IEType) {
	if form == TypeMMContextGSMTriplets {
		f.triplets = c.count(len(m.Triplets), 3)
	} else {
		f.quintuplets = c.count(len(m.Quintuplets), 3)
	}
	c.spare(3)
	f.used, f.subscribed = c.has(m.UsedAMBR != nil), c.has(m.SubscribedAMBR != nil)
	c.spare(5)
	field(c, &m.GPRSCipher, 3)
	opaque(c, &m.Kc, 8)
}

func (m *MMContext) umtsKeys(c *cursor, f *mmFlags, form IEType) {
	f.quintuplets = c.count(len(m.Quintuplets), 3)
	integrity := false
	if form == TypeMMContextUMTSQuadruplets {
		f.quadruplets = c.count(len(m.Quadruplets), 3)
	} else {
		c.flags(&m.HasIOVCounter, &m.UserPlaneIntegrity)
		integrity = c.has(m.GPRSIntegrity != nil)
	}
	f.used, f.subscribed = c.has(m.UsedAMBR != nil), c.has(m.SubscribedAMBR != nil)
	if c.spare(2); form != TypeMMContextUMTSCipherQuintuplets {
		c.spare(3)
	}
	if optional(c, &m.GPRSIntegrity, integrity, func(n *uint8, c *cursor) { field(c, n, 3) }); !integrity {
		c.spare(3)
	}
	if form == TypeMMContextUMTSCipherQuintuplets {
		field(c, &m.GPRSCipher, 3)
	}
	opaque(c, &m.CK, 16)
	opaque(c, &m.IK, 16)
}

func (m *MMContext) epsKeys(c *cursor, f *mmFlags) {
	f.quintuplets, f.quadruplets = c.count(len(m.Quintuplets), 3), c.count(len(m.Quadruplets), 3)
	f.used, f.old, f.subscribed = c.has(m.UsedAMBR != nil), c.has(m.Old != nil), c.has(m.SubscribedAMBR != nil)
	optional(c, &m.NAS, true, func(n *NASSecurity, c *cursor) {
		field(c, &n.Integrity, 3)
		field(c, &n.Cipher, 4)
		field(c, &n.DownlinkCount, 24)
		field(c, &n.UplinkCount, 24)
	})
	opaque(c, &m.KASME, 32)
}

func (o *OldSecurity) layout(c *cursor) {
	nextHop := c.has(o.NH != nil)
	c.flags(&o.RLOS)
	field(c, &o.KSI, 3)
	field(c, &o.NCC, 3)
	opaque(c, &o.KASME, 32)
	if nextHop {
		opaque(c, &o.NH, 32)
	}
}

func (a *AMBR) layout(c *cursor) {
	field(c, &a.Uplink, 32)
	field(c, &a.Downlink, 32)
}

func mmContext[V interface {
	Value
	~struct{ MMContext }
}](context func(*V) *MMContext) typedCodec {
	form := V{}.Type()
	return laidOut(func(v *V, c *cursor) { context(v).layout(c, form) })
}

var securityCodecs = []typedCodec{
	mmContext(func(v *MMContextGSMTriplets) *MMContext { return &v.MMContext }),
	mmContext(func(v *MMContextUMTSCipherQuintuplets) *MMContext { return &v.MMContext }),
	mmContext(func(v *MMContextGSMCipherQuintuplets) *MMContext { return &v.MMContext }),
	mmContext(func(v *MMContextUMTSQuintuplets) *MMContext { return &v.MMContext }),
	mmContext(func(v *MMContextEPS) *MMContext { return &v.MMContext }),
	mmContext(func(v *MMContextUMTSQuadruplets) *MMContext { return &v.MMContext }),
}

// Type implements [Value].
func (MMContextGSMTriplets) Type() IEType { return TypeMMContextGSMTriplets }

// Type implements [Value].
func (MMContextUMTSCipherQuintuplets) Type() IEType { return TypeMMContextUMTSCipherQuintuplets }

// Type implements [Value].
func (MMContextGSMCipherQuintuplets) Type() IEType { return TypeMMContextGSMCipherQuintuplets }

// Type implements [Value].
func (MMContextUMTSQuintuplets) Type() IEType { return TypeMMContextUMTSQuintuplets }

// Type implements [Value].
func (MMContextEPS) Type() IEType { return TypeMMContextEPS }

// Type implements [Value].
func (MMContextUMTSQuadruplets) Type() IEType { return TypeMMContextUMTSQuadruplets }
