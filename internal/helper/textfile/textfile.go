// Package textfile reads small text files as people and their editors save them.
package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// MaxSize is the largest file that is read, in octets.
const MaxSize = 1 << 20

// Error is a mistake in a file. Line is 0 where no one line is at fault.
type Error struct {
	File  string
	Line  int
	Cause string
}

func (e *Error) Error() string {
	if e.Line == 0 {
		return e.File + ": " + e.Cause
	}
	return fmt.Sprintf("%s:%d: %s", e.File, e.Line, e.Cause)
}

// Read returns a file's octets. It stops one octet past [MaxSize], which is
// enough for [Decode] to refuse it.
func Read(path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	data, err := io.ReadAll(io.LimitReader(f, MaxSize+1))
	return data, errors.Join(err, f.Close())
}

// tidy gives every line the same ending, and undoes what word processors and
// web pages do to spaces.
var tidy = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n", "\u00a0", " ", "\ufeff", "", "\u200b", "")

// Decode turns UTF-8, UTF-16 or UTF-32 with any line ending into UTF-8 with
// line feeds. Octets of a legacy code page become U+FFFD, so that they do no
// harm in a comment and show up anywhere else.
func Decode(name string, data []byte) (string, error) {
	if len(data) > MaxSize {
		return "", &Error{File: name, Cause: "the file is larger than the limit of 1 MiB"}
	}
	decoded, err := encodingOf(data).NewDecoder().Bytes(data)
	if err != nil {
		return "", &Error{File: name, Cause: "the file is not text: " + err.Error()}
	}
	text := strings.TrimSuffix(tidy.Replace(string(decoded)), "\x1a") // the end-of-file mark of DOS
	if i := strings.IndexByte(text, 0); i >= 0 {
		return "", &Error{File: name, Line: 1 + strings.Count(text[:i], "\n"), Cause: "a NUL octet; this is not a text file"}
	}
	return text, nil
}

func encodingOf(data []byte) encoding.Encoding {
	begins := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	// Without a byte order mark, an ASCII first character still gives UTF-16 away.
	wide := len(data) >= 2 && (data[0] == 0) != (data[1] == 0)
	switch {
	case begins("\xff\xfe\x00\x00"), begins("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case begins("\xff\xfe"), wide && data[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case begins("\xfe\xff"), wide:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	default:
		return unicode.UTF8
	}
}

// IsText tells from its first octets whether a file is text, in any encoding that [Decode] reads.
func IsText(start []byte) bool {
	const enough = 256
	decoded, _ := encodingOf(start).NewDecoder().Bytes(start[:min(len(start), enough)]) // It replaces what it cannot read.
	return !bytes.ContainsFunc(decoded, func(r rune) bool { return r < ' ' && !strings.ContainsRune("\t\n\v\f\r\x1a\x1b", r) })
}
