//go:build unix

package wholefile_test

import (
	"io"
	"os"
	"path/filepath"
	"testing"

	. "github.com/onsi/gomega"

	"github.com/roamcheck/roamcheck/internal/helper/wholefile"
)

func TestAFileIsReplacedThroughItsLink(t *testing.T) {
	g, dir := NewWithT(t), t.TempDir()
	file, link := filepath.Join(dir, "file"), filepath.Join(dir, "link")
	g.Expect(os.WriteFile(file, []byte("old"), 0o600)).To(Succeed())
	g.Expect(os.Symlink("file", link)).To(Succeed())
	reader, err := os.Open(file)
	g.Expect(err).NotTo(HaveOccurred())

	g.Expect(wholefile.Write(link, []byte("new"))).To(Succeed())
	g.Expect(io.ReadAll(reader)).To(BeEquivalentTo("old"), "the old file was never cut short")
	g.Expect(reader.Close()).To(Succeed())
	g.Expect(os.ReadFile(file)).To(BeEquivalentTo("new"))
	g.Expect(os.Stat(file)).To(HaveField("Mode()", os.FileMode(0o600)))
	g.Expect(os.Readlink(link)).To(Equal("file"))
	g.Expect(os.ReadDir(dir)).To(HaveLen(2))
}

func TestAnErrorNamesTheFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "no", "file")
	NewWithT(t).Expect(wholefile.Write(path, nil)).To(MatchError("write " + path + ": no such file or directory"))
}
