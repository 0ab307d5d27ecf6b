// Package decompress reads a stream that may be compressed, whatever its file is called.
package decompress

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"regexp"

	"github.com/klauspost/compress/zstd"
	"github.com/pierrec/lz4/v4"
	"github.com/ulikunitz/xz"
	"github.com/ulikunitz/xz/lzma"
)

// maxWindow is the most of its output that a stream may refer back to. It is what zstd --long and xz -9 need, and more.
const maxWindow = 1 << 28

var formats = []struct {
	name, magic string
	open        func(*bufio.Reader) (io.Reader, error)
}{
	{"gzip", "\x1f\x8b", func(in *bufio.Reader) (io.Reader, error) { return gzip.NewReader(in) }},
	{"zstd", "\x28\xb5\x2f\xfd", openZstd},
	{"zstd", "\x50\x2a\x4d\x18", openZstd}, // pzstd begins with a frame that is to be skipped.
	{"lz4", "\x04\x22\x4d\x18", openLZ4},
	{"lz4", "\x02\x21\x4c\x18", openLZ4},
	{"xz", "\xfd7zX", openXZ},
	{"bzip2", "BZh", func(in *bufio.Reader) (io.Reader, error) { return bzip2.NewReader(in), nil }},
}

// Reader undoes one layer of gzip, zstd, lz4, xz or bzip2. It passes any other stream on as it is.
func Reader(r io.Reader) (io.Reader, error) {
	in := bufio.NewReaderSize(r, 1<<16)
	start, _ := in.Peek(4) // A shorter stream is not compressed.
	for _, f := range formats {
		if bytes.HasPrefix(start, []byte(f.magic)) {
			out, err := f.open(in)
			if err != nil {
				return nil, fmt.Errorf("not a whole %s file: %w", f.name, err)
			}
			return named{out, f.name}, nil
		}
	}
	return in, nil
}

// named says in an error which format is damaged.
type named struct {
	io.Reader
	format string
}

func (n named) Read(p []byte) (int, error) {
	size, err := n.Reader.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = fmt.Errorf("not a whole %s file: %w", n.format, err)
	}
	return size, err
}

// openZstd decodes in the caller's goroutine, so there is nothing to close.
func openZstd(in *bufio.Reader) (io.Reader, error) {
	return zstd.NewReader(in, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxWindow), zstd.WithDecoderMaxMemory(maxWindow))
}

func openLZ4(in *bufio.Reader) (io.Reader, error) { return lz4.NewReader(in), nil }

// lzma2 is the filter in the header of the first block, with the size of its dictionary.
var lzma2 = regexp.MustCompile(`\x21\x01([\x00-\x28])`)

// openXZ looks at the window first, since the library sets aside whatever the file asks for.
func openXZ(in *bufio.Reader) (io.Reader, error) {
	const streamHeader, blockHeader = 12, 24
	start, _ := in.Peek(streamHeader + blockHeader) // The library reports a stream that is too short.
	if m := lzma2.FindSubmatch(start[min(len(start), streamHeader):]); m != nil {
		if size, _ := lzma.DecodeDictCap(m[1][0]); size > maxWindow {
			return nil, fmt.Errorf("its dictionary has %d MiB, and the limit is %d", size>>20, maxWindow>>20)
		}
	}
	return xz.NewReader(in)
}
