package decompress_test

import (
	"bytes"
	"compress/gzip"
	"encoding/hex"
	"io"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"
	. "github.com/onsi/gomega"
	"github.com/pierrec/lz4/v4"
	"github.com/ulikunitz/xz"

	"github.com/roamcheck/roamcheck/internal/helper/decompress"
)

var text = strings.Repeat("Echo Request\n", 9)

func compressed() map[string][]byte {
	all := map[string][]byte{}
	for name, open := range map[string]func(io.Writer) io.WriteCloser{
		"gzip": func(w io.Writer) io.WriteCloser { return gzip.NewWriter(w) },
		"zstd": func(w io.Writer) io.WriteCloser { z, _ := zstd.NewWriter(w); return z },
		"lz4":  func(w io.Writer) io.WriteCloser { return lz4.NewWriter(w) },
		"xz":   func(w io.Writer) io.WriteCloser { z, _ := xz.WriterConfig{DictCap: 4096}.NewWriter(w); return z },
	} {
		var b bytes.Buffer
		w := open(&b)
		_, _ = io.WriteString(w, text)
		_ = w.Close()
		all[name] = b.Bytes()
	}
	all["bzip2"], _ = hex.DecodeString("425a68393141592653598a02aadb00000d578000104000020010000a40ae00200020a550069ea10340d0fa3d8de388e63a8c8f2351a464647e2ee48a70a121140555b6")
	return all
}

func read(input []byte) (string, error) {
	r, err := decompress.Reader(bytes.NewReader(input))
	if err != nil {
		return "", err
	}
	out, err := io.ReadAll(io.LimitReader(r, 1<<20))
	return string(out), err
}

func TestEachFormat(t *testing.T) {
	g := NewWithT(t)
	g.Expect(read([]byte(text))).To(Equal(text))
	for name, input := range compressed() {
		g.Expect(read(input)).To(Equal(text), name)
		g.Expect(read(append(input, input...))).To(Equal(text+text), "two files of %s in one", name)
		_, err := read(input[:len(input)*2/3])
		g.Expect(err).To(MatchError(ContainSubstring("not a whole " + name + " file")))
	}
}

func TestAHugeWindowIsRefused(t *testing.T) {
	g, input := NewWithT(t), compressed()["xz"]
	input[bytes.Index(input, []byte{0x21, 0x01})+2] = 40
	g.Expect(read(input)).Error().To(MatchError(ContainSubstring("the limit is 256")))
	g.Expect(read([]byte("\x28\xb5\x2f\xfd\x00\xa8\x01\x00\x00"))).Error().To(MatchError(ContainSubstring("size exceeded")))
}

func FuzzReader(f *testing.F) {
	for _, input := range compressed() {
		f.Add(input)
	}
	f.Fuzz(func(t *testing.T, input []byte) {
		if _, err := read(input); err != nil {
			NewWithT(t).Expect(err).To(MatchError(HavePrefix("not a whole")))
		}
	})
}
