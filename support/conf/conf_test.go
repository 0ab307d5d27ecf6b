package conf_test

import (
	"net/netip"
	"strings"
	"testing"

	. "github.com/onsi/gomega"
	"golang.org/x/text/encoding/unicode"

	"github.com/roamcheck/roamcheck/support/conf"
)

type values struct {
	port    uint16
	on      bool
	gateway netip.Addr
}

func read(text string) (values, error) {
	f, err := conf.Parse("x.conf", []byte(text), "RegPort", "Gateway")
	if err != nil {
		return values{}, err
	}
	l := f.Required("Gateway")
	v := values{port: f.Port("RegPort"), gateway: l.Unicast("gateway"), on: l.Switch("switch")}
	return v, f.Err()
}

const plain = "# a comment\nGateway: 192.168.40.30, yes\n\nRegPort: 435 # another\n"

func utf16(order unicode.Endianness, mark unicode.BOMPolicy) string {
	text, _ := unicode.UTF16(order, mark).NewEncoder().String(plain)
	return text
}

func TestFilesAreReadAsPeopleSaveThem(t *testing.T) {
	for name, text := range map[string]string{
		"plain":             plain,
		"CRLF":              strings.ReplaceAll(plain, "\n", "\r\n"),
		"CR":                strings.ReplaceAll(plain, "\n", "\r"),
		"BOM":               "\ufeff" + plain,
		"UTF-16LE":          utf16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE":          utf16(unicode.BigEndian, unicode.UseBOM),
		"UTF-16 with none":  utf16(unicode.LittleEndian, unicode.IgnoreBOM),
		"tabs":              strings.ReplaceAll(plain, " ", "\t"),
		"no-break spaces":   strings.ReplaceAll(plain, " ", "\u00a0"),
		"upper case":        strings.ToUpper(plain),
		"no last newline":   strings.TrimSpace(plain),
		"a Latin-1 comment": "# J\xfcrgen\n" + plain,
	} {
		NewWithT(t).Expect(read(text)).To(Equal(values{435, true, netip.MustParseAddr("192.168.40.30")}), name)
	}
}

func TestMistakesGetFileLineAndCause(t *testing.T) {
	for text, message := range map[string]string{
		"":                                    "x.conf: the key Gateway is missing",
		"\nGatway: 1":                         `x.conf:2: unknown key "Gatway"; the nearest valid key is Gateway`,
		"Gateway 1":                           `x.conf:1: want "Key: value"`,
		"Gateway: 224.0.0.1, yes":             "x.conf:1: Gateway: the gateway must be the IPv4 address of a host",
		"Gateway: 10.0.0.1":                   "x.conf:1: Gateway: the switch is missing",
		"Gateway: 10.0.0.1, no, 3":            `x.conf:1: Gateway: the value "3" is one too many`,
		plain + "regport: 1":                  "x.conf:5: RegPort is already set on line 4",
		"Gateway: 10.0.0.1, no\nRegPort: 1e3": "x.conf:2: RegPort: the port must be a whole number from 1 to 65535",
		"ab\n\x00":                            "x.conf:2: a NUL octet",
		plain + strings.Repeat("#", 1<<20):    "x.conf: the file is larger than the limit of 1 MiB",
	} {
		_, err := read(text)
		NewWithT(t).Expect(err).To(MatchError(HavePrefix(message)))
	}
}
