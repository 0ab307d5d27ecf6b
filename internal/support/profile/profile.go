// Package profile reads profiles: the grammar of a product or an older release,
// written as its differences from the standard. docs/gtpv2-codec.md gives the format.
package profile

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/roamcheck/roamcheck/fixtures"
	"github.com/roamcheck/roamcheck/internal/helper/suggest"
	"github.com/roamcheck/roamcheck/internal/helper/yamlfile"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// The profiles that are built in.
const (
	Standard = "standard"
	Thesis   = "thesis"
)

// Format is the version of the file format. A file need not state it.
const Format = "1"

// Load returns the grammar of a built-in profile, or of a file.
func Load(nameOrPath string) (*wire.Grammar, error) {
	var root yamlfile.Value
	var err error
	switch nameOrPath {
	case Standard:
		return wire.Standard(), nil
	case Thesis:
		root, err = yamlfile.Parse("thesis.yaml", fixtures.ThesisProfile)
	default:
		root, err = yamlfile.Load(nameOrPath)
	}
	if err != nil {
		return nil, err
	}
	definitions := read(root)
	g, err := wire.NewGrammar(definitions)
	if err != nil {
		root.Fail(err.Error())
	}
	return g, root.Err()
}

func read(root yamlfile.Value) []wire.Definition {
	keys := root.Fields("format", "only", "messages", "without")
	keys["format"].CheckFormat(Format)
	definitions := wire.Standard().Definitions()
	edited := map[int]int{}
	for _, p := range keys["messages"].Pairs() {
		if i := findMessage(p.Value, p.Key, definitions); edited[i] > 0 {
			p.Fail(fmt.Sprint("already set on line ", edited[i]))
		} else if i >= 0 {
			edited[i] = p.Line()
			edit(&definitions[i], p.Fields("mandatory", "others"))
		}
	}
	without := map[wire.IEType]bool{}
	for _, v := range keys["without"].List() {
		without[parseKey(v, v.Text()).Type] = true
	}
	for i := range definitions {
		definitions[i].Slots = prune(definitions[i].Slots, nil, func(path []wire.Key) bool { return !without[path[len(path)-1].Type] })
	}
	if !keys["only"].Given() {
		return definitions
	}
	var kept []wire.Definition
	for _, v := range keys["only"].List() {
		if i := findMessage(v, v.Text(), definitions); i >= 0 {
			kept = append(kept, definitions[i])
		}
	}
	return kept
}

func findMessage(at yamlfile.Value, name string, definitions []wire.Definition) int {
	if at.Err() != nil { // Only the first mistake is told.
		return -1
	}
	names := make([]string, len(definitions))
	for i, d := range definitions {
		if names[i] = d.Name; alike(d.Name, name) || strconv.Itoa(int(d.Type)) == name {
			return i
		}
	}
	at.Fail(fmt.Sprintf("there is no message %.60q; the nearest is %s", name, suggest.Nearest(name, names)))
	return -1
}

var unspaced = strings.NewReplacer(" ", "", "-", "", "_", "", "\t", "")

func alike(a, b string) bool { return strings.EqualFold(unspaced.Replace(a), unspaced.Replace(b)) }

// edit applies a profile's lists to a message. The list "mandatory" replaces the standard's
// mandatory IEs, and "others" replaces the rest.
func edit(d *wire.Definition, lists map[string]yamlfile.Value) {
	if lists["mandatory"].Given() {
		demote(d.Slots)
	}
	var named [][]wire.Key
	for _, list := range []string{"mandatory", "others"} {
		for _, v := range lists[list].List() {
			path := parsePath(v)
			if slot := reach(v, &d.Slots, path); slot != nil && list == "mandatory" {
				slot.Presence = wire.Mandatory
			}
			named = append(named, path)
		}
	}
	if lists["others"].Given() {
		d.Slots = prune(d.Slots, nil, func(path []wire.Key) bool {
			return slices.ContainsFunc(named, func(n []wire.Key) bool { return len(n) >= len(path) && slices.Equal(n[:len(path)], path) })
		})
	}
}

func demote(slots []wire.Slot) {
	for i := range slots {
		slots[i].Presence = min(slots[i].Presence, wire.Conditional)
		demote(slots[i].Slots)
	}
}

func prune(slots []wire.Slot, path []wire.Key, keep func([]wire.Key) bool) (kept []wire.Slot) {
	for _, s := range slots {
		if here := append(slices.Clip(path), s.Key); keep(here) {
			s.Slots = prune(s.Slots, here, keep)
			kept = append(kept, s)
		}
	}
	return kept
}

// reach finds a slot, and adds it as optional if the standard does not have it.
func reach(at yamlfile.Value, slots *[]wire.Slot, path []wire.Key) (slot *wire.Slot) {
	for i, k := range path {
		if i < len(path)-1 && k.Type.Info().Class != wire.Grouped {
			at.Fail(k.Type.String() + " is not a grouped IE")
			return nil
		}
		if slot = wire.SlotFor(*slots, k); slot == nil {
			*slots = append(*slots, wire.Slot{Key: k})
			slot = &(*slots)[len(*slots)-1]
		}
		slots = &slot.Slots
	}
	return slot
}

func parsePath(v yamlfile.Value) (path []wire.Key) {
	for part := range strings.SplitSeq(strings.ReplaceAll(strings.ToUpper(v.Text()), "RAN/NAS", "RANNAS"), "/") {
		if path = append(path, parseKey(v, part)); len(path) > wire.MaxDepth+1 {
			v.Fail(fmt.Sprintf("groups nest at most %d deep", wire.MaxDepth))
			return nil
		}
	}
	return path
}

// parseKey reads a type's name or number, with ".INSTANCE" after it unless that is 0.
func parseKey(at yamlfile.Value, text string) wire.Key {
	if at.Err() != nil {
		return wire.Key{}
	}
	name, suffix, dotted := strings.Cut(strings.TrimSpace(text), ".")
	instance, err := strconv.ParseUint(suffix, 10, 4)
	if dotted && err != nil {
		at.Fail(fmt.Sprintf("the instance in %.60q must be from 0 to 15", text))
	}
	var names []string
	for _, t := range wire.IETypes() {
		names = append(names, t.String())
		if t != wire.TypeExtension && (alike(strings.ReplaceAll(t.String(), "/", ""), strings.ReplaceAll(name, "/", "")) || strconv.Itoa(int(t)) == name) {
			return wire.Key{Type: t, Instance: uint8(instance)}
		}
	}
	at.Fail(fmt.Sprintf("there is no IE %.60q; the nearest is %s", name, suggest.Nearest(name, names)))
	return wire.Key{}
}
