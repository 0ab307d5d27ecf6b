package gtpv2

import (
	"slices"
	"strconv"
)

// IEType is the type of an information element. One from 256 up travels in an
// IE Type Extension (clause 8.2.1A).
type IEType uint16

// LengthClass is how an IE's length is defined (clause 8.1).
type LengthClass uint8

// The length classes. A type that the standard does not assign has none.
const (
	Fixed LengthClass = iota + 1
	Variable
	Extendable
	Grouped
)

// IEInfo is what table 8.1-1 says of an IE type.
type IEInfo struct {
	Name, Clause string
	Class        LengthClass
	// FixedOctets is 0 where there is no such number, or it depends on the content.
	FixedOctets int
}

// Info looks the type up. It is the zero IEInfo for an unassigned type.
func (t IEType) Info() IEInfo {
	if t > 255 {
		return IEInfo{}
	}
	return ieInfos[t]
}

// Known tells whether the standard assigns the type.
func (t IEType) Known() bool { return t.Info().Class != 0 }

func (t IEType) String() string {
	if t.Known() {
		return ieInfos[t].Name
	}
	return "IE " + strconv.Itoa(int(t))
}

// IETypes lists the assigned types.
func IETypes() []IEType {
	var types []IEType
	for t := range IEType(256) {
		if t.Known() {
			types = append(types, t)
		}
	}
	return types
}

// Key identifies an IE within a message or a group (clause 6.1.3).
type Key struct {
	Type     IEType `json:"type"`
	Instance uint8  `json:"instance"`
}

func (k Key) String() string {
	if k.Instance == 0 {
		return k.Type.String()
	}
	return k.Type.String() + "." + strconv.Itoa(int(k.Instance))
}

// IE is an information element.
type IE struct {
	Key
	// Spare is the four bits beside the instance. Only Monitoring Event
	// Information gives them a meaning.
	Spare uint8
	// BadLength marks a decoded IE whose Length does not fit the rest of its
	// message or group. Value is then what was there.
	BadLength bool
	// unfit marks an IE made of a value that its type cannot hold.
	unfit bool
	// Value is the content. In a decoded IE it points into the datagram.
	Value []byte
	// IEs are the contents of a grouped IE. If not nil, they are encoded in
	// place of Value.
	IEs IEs
}

// Group makes a grouped IE.
func Group(t IEType, ies ...IE) IE { return IE{Key: Key{Type: t}, IEs: append(IEs{}, ies...)} }

// Opaque makes an IE of any octets.
func Opaque(t IEType, value ...byte) IE { return IE{Key: Key{Type: t}, Value: value} }

// At returns the IE under another instance.
func (ie IE) At(instance uint8) IE { ie.Instance = instance; return ie }

// IEs are the contents of a message or of a grouped IE.
type IEs []IE

// Find returns the first IE of a type and instance, which is the one that
// counts where no list is defined (clause 7.7.10).
func (ies IEs) Find(t IEType, instance uint8) (IE, bool) {
	if i := ies.index(Key{t, instance}); i >= 0 {
		return ies[i], true
	}
	return IE{}, false
}

func (ies IEs) index(k Key) int {
	for i := range ies {
		if ies[i].Key == k {
			return i
		}
	}
	return -1
}

// All returns the members of a list, in order.
func (ies IEs) All(t IEType, instance uint8) IEs {
	return slices.DeleteFunc(slices.Clone(ies), func(ie IE) bool { return ie.Key != Key{t, instance} })
}

// Without returns a copy that lacks the IEs of some keys.
func (ies IEs) Without(keys ...Key) IEs {
	return slices.DeleteFunc(append(IEs{}, ies...), func(ie IE) bool { return slices.Contains(keys, ie.Key) })
}

// With returns a copy in which each given IE has taken the place of the first
// with its key, or else has been added.
func (ies IEs) With(others ...IE) IEs {
	out := append(IEs{}, ies...)
	for _, other := range others {
		if i := out.index(other.Key); i >= 0 {
			out[i] = other
		} else {
			out = append(out, other)
		}
	}
	return out
}
