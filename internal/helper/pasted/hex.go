package pasted

import (
	"encoding/base64"
	"encoding/hex"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// This file reads plain hex and base64, alone on a line or after the words of a log.

var (
	trailingComment = regexp.MustCompile(`/\*.*?\*/|//.*|#.*`)
	prefixes        = strings.NewReplacer(`\x`, " 0x", "0X", "0x")
)

func uncommented(text string) string {
	if !strings.ContainsAny(text, "/#") {
		return text
	}
	return trailingComment.ReplaceAllString(text, " ")
}

func isSeparator(r rune) bool {
	return unicode.IsSpace(r) || strings.ContainsRune(":,-;\"'`[]{}()>+\\", r)
}

func parseHex(text string) (octets []byte, err error) {
	for word := range strings.FieldsFuncSeq(prefixes.Replace(uncommented(text)), isSeparator) {
		if octets, err = appendWord(octets, word); err != nil {
			return nil, err
		}
	}
	return octets, nil
}

func appendWord(octets []byte, word string) ([]byte, error) {
	digits, prefixed := strings.CutPrefix(word, "0x")
	if prefixed && len(digits) == 1 {
		digits = "0" + digits
	}
	switch longer, err := hex.AppendDecode(octets, []byte(digits)); {
	case errors.Is(err, hex.ErrLength):
		return octets, fmt.Errorf("%.24q has an odd number of digits", word)
	case err != nil:
		return octets, fmt.Errorf("%.24q is not hex", word)
	default:
		return longer, nil
	}
}

var base64Word = regexp.MustCompile(`[A-Za-z0-9+/_-]{6,}={0,2}`)

func parseBase64(word string) []byte {
	alphabet := base64.RawStdEncoding
	if strings.ContainsAny(word, "-_") {
		alphabet = base64.RawURLEncoding
	}
	octets, err := alphabet.DecodeString(strings.TrimRight(word, "="))
	if err != nil {
		return nil
	}
	return octets
}

// readsBase64 takes a line of nothing else. Most words are valid base64, so it has to begin a packet or continue one.
func (r *Reader) readsBase64(text string) bool {
	word := strings.Trim(text, " \t\"',")
	octets := parseBase64(word)
	_, notHex := parseHex(word)
	continues := r.wrapped.notation == inBase64 && (r.isPadding(octets) || (len(r.wrapped.pieces) > 0 && !r.wrapped.isParted))
	isTaken := len(octets) > 0 && (continues || (notHex != nil && len(octets) >= 4 && r.Begins(octets)))
	if isTaken {
		r.piece(octets, inBase64)
	}
	return isTaken
}

// How many words in hex may stand before a packet in a log, and the fewest octets that are taken for one there.
const leadingWords, fewestInLog = 8, 8

// hasFields tells whether a line of hex is rather a table's or a list's: one of its words, but not all it has, is a whole packet.
func (r *Reader) hasFields(text string) bool {
	words := strings.FieldsFunc(text, isSeparator)
	return len(words) > 1 && len(r.wrapped.pieces) == 0 && strings.ContainsAny(text, "\t,;\"'") && slices.ContainsFunc(words, func(word string) bool {
		octets, _ := appendWord(nil, word)
		return len(octets) >= fewestInLog && r.isPacket(octets)
	})
}

// A quote or a remark in brackets ends a run of hex.
var runEnds = strings.NewReplacer(" (", " ? ", `"`, " ? ", "'", " ? ")

// isNearly tells whether octets among other words are a packet, if perhaps with a wrong Length.
func (r *Reader) isNearly(b []byte) bool {
	return len(b) >= fewestInLog && r.Begins(b) && r.Extent(b) > len(b)/2 && r.Extent(b) < 2*len(b)
}

// readsLog takes the packets among other words. One that ends the line may go on in the next.
func (r *Reader) readsLog(text string) (found bool) {
	words := strings.FieldsFunc(prefixes.Replace(runEnds.Replace(text)), func(c rune) bool { return isSeparator(c) || strings.ContainsRune("=<|", c) })
	for len(words) > 0 && words[len(words)-1] == "?" {
		words = words[:len(words)-1]
	}
	if from := r.wrapped.word; r.wrapped.continues(inLog) && !r.wrapped.isParted && from < len(words) {
		if octets, ends := runOfHex(words[from:]); from+len(ends)-1 == len(words) {
			r.piece(octets, inLog)
			return true
		}
	}
	for from := 0; from < len(words); from++ {
		octets, ends := runOfHex(words[from:])
		isLast := from+len(ends)-1 == len(words)
		if i := slices.IndexFunc(ends[:min(len(ends), leadingWords)], func(start int) bool {
			return r.isNearly(octets[start:]) || (isLast && len(octets)-start >= fewestInLog && r.Begins(octets[start:]))
		}); i >= 0 {
			found, r.wrapped.word = true, from+i
			r.takeRun(octets, ends[i:], isLast)
		}
		from += len(ends) - 1
	}
	for _, word := range base64Word.FindAllString(text, -1) {
		if octets := parseBase64(word); r.isNearly(octets) {
			found = true
			r.takeRun(octets, []int{0, len(octets)}, false)
		}
	}
	r.isEmbedded = r.isEmbedded || found
	return found
}

// takeRun takes each long word that begins a packet for one, and else all the words together.
func (r *Reader) takeRun(octets []byte, ends []int, mayGoOn bool) {
	start := ends[0]
	for i := 1; i < len(ends)-1; i++ {
		if r.isNearly(octets[ends[i]:ends[i+1]]) && ends[i]-ends[i-1] >= fewestInLog && r.isNearly(octets[start:ends[i]]) {
			r.alone(octets[start:ends[i]])
			start = ends[i]
		}
	}
	if mayGoOn {
		r.piece(octets[start:], inLog)
	} else {
		r.alone(octets[start:])
	}
}

func (r *Reader) alone(packet []byte) {
	r.endDump()
	r.unwrap(0)
	r.emit(r.line, packet)
}

// runOfHex reads words as long as they are hex. Word i has the octets from ends[i] to ends[i+1].
func runOfHex(words []string) (octets []byte, ends []int) {
	ends = []int{0}
	for _, word := range words {
		var err error
		if octets, err = appendWord(octets, word); err != nil {
			break
		}
		ends = append(ends, len(octets))
	}
	return octets, ends
}
