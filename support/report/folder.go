package report

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/roamcheck/roamcheck/internal/helper/wholefile"
	"github.com/roamcheck/roamcheck/support/spec"
)

// Folder is where a run leaves its files.
type Folder string

// Prepare makes the folder, and finds out before a run whether it can be written. It replaces the reports of an
// earlier run with ones that say that this run has not finished, and these stay if it is killed.
func (f Folder) Prepare() error {
	unfinished := Run{Date: time.Now(), Troubles: []Trouble{{ExitError, "the run has not finished: it is still going on, or was killed"}}}
	if err := f.Write(unfinished, nil); err != nil {
		first, _, _ := strings.Cut(err.Error(), "\n")
		return fmt.Errorf("--out: %s", first)
	}
	return nil
}

// Write writes every report and capture that it can.
func (f Folder) Write(run Run, results []spec.Result, dissectors ...spec.File) error {
	var captureErr error
	for _, r := range results {
		if name := capturePath(r); name != "" {
			captureErr = cmp.Or(captureErr, f.write(name, func(w io.Writer) error { return WriteCapture(w, r) }))
		}
		if name := secondCapturePath(r); name != "" {
			captureErr = cmp.Or(captureErr, f.write(name, func(w io.Writer) error { return WriteCapture(w, *r.Again) }))
		}
	}
	for _, d := range dissectors {
		captureErr = cmp.Or(captureErr, f.write(d.Name, func(w io.Writer) error { _, err := io.WriteString(w, d.Text); return err }))
	}
	err := errors.Join(
		captureErr,
		f.write("report.json", func(w io.Writer) error { return run.WriteJSON(w, results) }),
		f.write("report.html", func(w io.Writer) error { return run.WriteHTML(w, results) }),
	)
	if err != nil { // These two are what a CI job shows, so they come last, and tell of the others.
		run.Troubles = append(slices.Clip(run.Troubles), Trouble{ExitError, err.Error()})
	}
	return errors.Join(err,
		f.write("summary.md", func(w io.Writer) error { return run.WriteSummary(w, results) }),
		f.write("junit.xml", func(w io.Writer) error { return run.WriteJUnit(w, results) }),
	)
}

func (f Folder) write(name string, fill func(io.Writer) error) error {
	path := filepath.Join(string(f), name)
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	var content bytes.Buffer
	if err := fill(&content); err != nil {
		return err
	}
	return wholefile.Write(path, content.Bytes())
}
