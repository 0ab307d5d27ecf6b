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
func EBI(ies wire.IEs) wire.EBI {
	if ie, found := ies.Find(wire.TypeEBI, 0); found && len(ie.Value) > 0 {
		return wire.EBI(ie.Value[0] & 0xf)
	}
	return 0
}

// IsContext tells whether an IE is a Bearer Context of instance 0.
func IsContext(ie wire.IE) bool { return ie.Key == wire.Key{Type: wire.TypeBearerContext} }

// Contexts lists the Bearer Contexts of instance 0.
func Contexts(ies wire.IEs) (all []wire.IEs) {
	for _, ie := range ies {
		if IsContext(ie) {
			all = append(all, ie.IEs)
		}
	}
	return all
}

// ContextOf returns the Bearer Context of a bearer, or nil.
func ContextOf(id wire.EBI, ies wire.IEs) wire.IEs {
	if i := slices.IndexFunc(ies, func(ie wire.IE) bool { return IsContext(ie) && EBI(ie.IEs) == id }); i >= 0 {
		return ies[i].IEs
	}
	return nil
}

// CauseIn is that of a message or a Bearer Context, or else 0.
func CauseIn(ies wire.IEs) wire.CauseValue {
	if ie, found := ies.Find(wire.TypeCause, 0); found && len(ie.Value) > 0 {
		return wire.CauseValue(ie.Value[0])
	}
	return 0
}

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
