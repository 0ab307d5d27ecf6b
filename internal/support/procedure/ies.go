// Package procedure has what TS 29.274 says of the messages of one procedure together. The rows for a node and the rules
// for a capture both go by it.
package procedure

import (
	"slices"

	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// InContext ends the name of a field that lies in a Bearer Context.
const InContext = " of the Bearer Context"

// EBI is that of a message or a Bearer Context, or else 0.
func EBI(ies wire.IEs) wire.EBI { return wire.EBI(firstOctet(ies, wire.TypeEBI) & 0xf) }

func firstOctet(ies wire.IEs, t wire.IEType) byte {
	for i := range ies {
		if ie := &ies[i]; ie.Type == t && ie.Instance == 0 {
			if len(ie.Value) == 0 {
				break
			}
			return ie.Value[0]
		}
	}
	return 0
}

// IsContext tells whether an IE is a Bearer Context of instance 0.
func IsContext(ie wire.IE) bool { return ie.Key == wire.Key{Type: wire.TypeBearerContext} }

// Contexts lists the Bearer Contexts of instance 0.
func Contexts(ies wire.IEs) []wire.IEs { return appendContexts(nil, ies) }

func appendContexts(all []wire.IEs, ies wire.IEs) []wire.IEs {
	for i := range ies {
		if IsContext(ies[i]) {
			all = append(all, ies[i].IEs)
		}
	}
	return all
}

// HasIE tells whether there is one of a type and an instance.
func HasIE(ies wire.IEs, t wire.IEType, instance uint8) bool {
	for i := range ies {
		if ies[i].Key == (wire.Key{Type: t, Instance: instance}) {
			return true
		}
	}
	return false
}

// ContextOf returns the Bearer Context of a bearer, or nil.
func ContextOf(id wire.EBI, ies wire.IEs) wire.IEs {
	for i := range ies {
		if IsContext(ies[i]) && EBI(ies[i].IEs) == id {
			return ies[i].IEs
		}
	}
	return nil
}

// CauseIn is that of a message or a Bearer Context, or else 0.
func CauseIn(ies wire.IEs) wire.CauseValue { return wire.CauseValue(firstOctet(ies, wire.TypeCause)) }

// Named lists the bearers that a message names, in its EBIs and in its Bearer Contexts. A new bearer is named as 0.
func Named(ies wire.IEs) (ids []wire.EBI) {
	for _, ie := range ies {
		if ie.Type == wire.TypeEBI {
			ids = append(ids, EBI(wire.IEs{ie.At(0)}))
		} else if _, has := ie.IEs.Find(wire.TypeEBI, 0); has && ie.Type == wire.TypeBearerContext {
			ids = append(ids, EBI(ie.IEs))
		}
	}
	return ids
}

// Has tells whether a message's Indication has a flag.
func Has(ies wire.IEs, flag wire.Flag) bool {
	flags, given := wire.Get[wire.Indication](ies, 0)
	return given && flags.Has(flag)
}

// IsFromPGW tells whether a request is one that a PGW begins, or that a Command triggers.
func IsFromPGW(t wire.MessageType) bool {
	return t == wire.CreateBearerRequest || t == wire.UpdateBearerRequest || t == wire.DeleteBearerRequest
}

// Strays lists the bearers that a message names and that its procedure is not about. It passes over those that are
// marked for removal, which are at another instance.
func Strays(ies wire.IEs, asked []wire.EBI) (strays []wire.EBI) {
	for i, ie := range ies {
		if len(asked) > 0 && (ie.Type == wire.TypeEBI || IsContext(ie)) {
			strays = append(strays, slices.DeleteFunc(Named(ies[i:i+1]), func(id wire.EBI) bool { return slices.Contains(asked, id) })...)
		}
	}
	return strays
}
