package gtpv2

import (
	"fmt"
	"reflect"
	"strconv"
	"strings"
)

// This file puts typed values into words.

type unsigned interface {
	~uint8 | ~uint16 | ~uint32 | ~uint64
}

func decimal[N unsigned](n N) string { return strconv.FormatUint(uint64(n), 10) }

// beside is a number with its name, if it has one.
func beside[N unsigned](n N, name string) string {
	if name == "" {
		return decimal(n)
	}
	return decimal(n) + " (" + name + ")"
}

// enumerated takes the names of the numbers from 0.
func enumerated[N ~uint8](n N, names ...string) string {
	if int(n) >= len(names) {
		return decimal(n)
	}
	return beside(n, names[n])
}

// flagged takes the names of the bits from the lowest.
func flagged[N ~uint8](n N, names ...string) string {
	var set []string
	for i, name := range names {
		if n>>i&1 != 0 {
			set = append(set, name)
		}
	}
	return beside(n, strings.Join(set, " "))
}

// worded is a value that has more to say to a reader than its String or its fields do.
type worded interface{ words() string }

func inWords(v Value) string { return (&speller{forReader: true}).spell(v) }

// exactly is the same text only for values that mean the same.
func exactly(v Value) string { return new(speller).spell(v) }

// speller writes a struct as its fields, under their names in JSON, and leaves out what JSON does.
type speller struct {
	strings.Builder
	forReader bool
}

func (s *speller) spell(v Value) string {
	s.value(reflect.ValueOf(v), true)
	return s.String()
}

func (s *speller) value(v reflect.Value, isOutermost bool) {
	if v.Kind() == reflect.Pointer {
		v = v.Elem()
	}
	if w, ok := reflect.TypeAssert[worded](v); ok && s.forReader {
		s.WriteString(w.words())
		return
	}
	if text, ok := reflect.TypeAssert[fmt.Stringer](v); ok && (s.forReader || v.Type() != reflect.TypeFor[Secret]()) {
		s.WriteString(text.String())
		return
	}
	switch kind := v.Kind(); {
	case v.CanUint():
		s.WriteString(decimal(v.Uint()))
	case kind == reflect.String && !isOutermost:
		s.WriteString(strconv.QuoteToASCII(v.String()))
	case kind == reflect.Slice:
		s.WriteByte('[')
		for i := range v.Len() {
			if i > 0 {
				s.WriteString(", ")
			}
			s.value(v.Index(i), false)
		}
		s.WriteByte(']')
	case kind == reflect.Struct && isOutermost:
		s.fields(v, "")
	case kind == reflect.Struct:
		s.WriteByte('(')
		s.fields(v, "")
		s.WriteByte(')')
	default:
		_, _ = fmt.Fprint(s, v) // A builder takes all.
	}
}

func (s *speller) fields(v reflect.Value, gap string) string {
	for f, value := range v.Fields() {
		name, option, _ := strings.Cut(f.Tag.Get("json"), ",")
		isEmpty := value.IsZero() || (value.Kind() == reflect.Slice && value.Len() == 0)
		switch {
		case f.Anonymous && name == "":
			gap = s.fields(value, gap)
		case (name == "-" && s.forReader) || (isEmpty && (option != "" || name == "-")):
		default:
			s.WriteString(gap + name + "=")
			s.value(value, false)
			gap = " "
		}
	}
	return gap
}

// keysIn lists each Secret that a value holds, under its path.
func keysIn(v reflect.Value, path string) (keys []string) {
	switch secret, isSecret := reflect.TypeAssert[Secret](v); {
	case isSecret && len(secret) > 0:
		return []string{path[1:] + "=" + Octets(secret).String()}
	case v.Kind() == reflect.Pointer && !v.IsNil():
		return keysIn(v.Elem(), path)
	case v.Kind() == reflect.Slice && v.Type().Elem().Kind() == reflect.Struct:
		for i := range v.Len() {
			keys = append(keys, keysIn(v.Index(i), path+"."+strconv.Itoa(i+1))...)
		}
	case v.Kind() == reflect.Struct:
		for f, value := range v.Fields() {
			name, _, _ := strings.Cut(f.Tag.Get("json"), ",")
			if name == "-" {
				name = strings.ToLower(f.Name)
			}
			keys = append(keys, keysIn(value, strings.TrimSuffix(path+"."+name, "."))...)
		}
	}
	return keys
}
