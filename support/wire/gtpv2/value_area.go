package gtpv2

// This file has the values that say where a UE is beyond its ULI, or where its presence is to be reported.

// PRAAction asks for reports on whether a UE is in a presence reporting area (clause 8.108).
type PRAAction struct {
	Inactive bool         `json:"inactive,omitzero"`
	Action   ReportAction `json:"action"`
	// ID is nil only if the action needs none.
	ID *uint32 `json:"id,omitzero"`
	// Elements are the tracking areas, cells and eNodeBs that make the area up, with their counts. A predefined area has none.
	Elements Octets `json:"elements,omitempty"`
}

// ReportAction is what a [PRAAction] asks for.
type ReportAction uint8

func (a ReportAction) String() string { return enumerated(a, "", "start", "stop", "modify") }

func (p *PRAAction) layout(c *cursor) {
	c.spare(4)
	c.flags(&p.Inactive)
	field(c, &p.Action, 3)
	optional(c, &p.ID, c.goesOn(p.ID != nil), func(id *uint32, c *cursor) { field(c, id, 24) })
	opaque(c, &p.Elements, toEnd)
}

// PRAInformation says whether a UE is in a presence reporting area (clause 8.109). Where the first is a set, its members follow.
type PRAInformation struct {
	Areas []PRAStatus `json:"areas"`
}

// PRAStatus is one area of a [PRAInformation].
type PRAStatus struct {
	ID       uint32 `json:"id"`
	Inactive bool   `json:"inactive,omitzero"`
	Outside  bool   `json:"outside,omitzero"`
	Inside   bool   `json:"inside,omitzero"`
}

func (p *PRAInformation) layout(c *cursor) {
	for i, more := 0, c.goesOn(len(p.Areas) > 0); more; i++ {
		a := nth(c, &p.Areas, i)
		field(c, &a.ID, 24)
		c.spare(4)
		c.flags(&a.Inactive)
		more = c.has(i+1 < len(p.Areas))
		c.flags(&a.Outside, &a.Inside)
	}
}

// ECGIList is the cells of an MBMS session (clause 8.121).
type ECGIList struct {
	Cells []Place `json:"cells"`
}

func (l *ECGIList) layout(c *cursor) {
	list(c, &l.Cells, c.count(len(l.Cells), 16), func(p *Place, c *cursor) {
		c.plmn(&p.PLMN)
		c.spare(4)
		field(c, &p.ID, 28)
	})
}

// PSCellID is the NR cell of a UE in dual connectivity (clause 8.148).
type PSCellID struct {
	Network PLMN   `json:"network"`
	Cell    uint64 `json:"cell"`
}

func (p *PSCellID) layout(c *cursor) {
	c.plmn(&p.Network)
	c.spare(4)
	field(c, &p.Cell, 36)
}

// TWANIdentifier is where a UE is on a WLAN (clause 8.100). A part that it lacks is nil.
type TWANIdentifier struct {
	SSID         string  `json:"ssid"`
	BSSID        Octets  `json:"bssid,omitempty"`
	CivicAddress *Octets `json:"civic_address,omitzero"`
	Network      *PLMN   `json:"network,omitzero"`
	Operator     *string `json:"operator,omitzero"`
	Line         *Line   `json:"line,omitzero"`
}

// Line is the logical access of a [TWANIdentifier].
type Line struct {
	// RelayType is 0 if Relay is an address, and 1 if it is an FQDN.
	RelayType uint8  `json:"relay_type"`
	Relay     Octets `json:"relay"`
	Circuit   Octets `json:"circuit"`
}

func (t *TWANIdentifier) layout(c *cursor) {
	c.spare(3)
	line, operator, network := c.has(t.Line != nil), c.has(t.Operator != nil), c.has(t.Network != nil)
	civic, bssid := c.has(t.CivicAddress != nil), c.has(t.BSSID != nil)
	if c.characters(&t.SSID); bssid {
		opaque(c, &t.BSSID, 6)
	}
	optional(c, &t.CivicAddress, civic, func(o *Octets, c *cursor) { opaque(c, o, afterLength) })
	optional(c, &t.Network, network, func(p *PLMN, c *cursor) { c.plmn(p) })
	optional(c, &t.Operator, operator, func(s *string, c *cursor) { c.characters(s) })
	optional(c, &t.Line, line, func(l *Line, c *cursor) {
		field(c, &l.RelayType, 8)
		opaque(c, &l.Relay, afterLength)
		opaque(c, &l.Circuit, afterLength)
	})
}

var areaCodecs = []typedCodec{
	laidOut((*PRAAction).layout), laidOut((*PRAInformation).layout), laidOut((*ECGIList).layout), laidOut((*PSCellID).layout), laidOut((*TWANIdentifier).layout),
}

// Type implements [Value].
func (PRAAction) Type() IEType { return TypePRAAction }

// Type implements [Value].
func (PRAInformation) Type() IEType { return TypePRAInformation }

// Type implements [Value].
func (ECGIList) Type() IEType { return TypeECGIList }

// Type implements [Value].
func (PSCellID) Type() IEType { return TypePSCellID }

// Type implements [Value].
func (TWANIdentifier) Type() IEType { return TypeTWANIdentifier }
