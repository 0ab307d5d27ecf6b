package cli

import (
	"errors"
	"time"

	"github.com/roamcheck/roamcheck/support/report"
	"github.com/roamcheck/roamcheck/support/spec"
)

// record is what a run or a check has come to, however far it got.
type record struct {
	report.Run
	cases   []spec.Case
	results []spec.Result
	// files go into the folder beside the reports.
	files     []spec.File
	isWritten bool
}

// reportTo writes the reports even if the work has not begun, so that none of earlier work stands for this. It writes none without a folder.
func (r *record) reportTo(folder report.Folder, work func() error) error {
	if folder == "" {
		return work()
	}
	if err := folder.Prepare(); err != nil {
		return err
	}
	began := time.Now()
	err := work()
	if r.Date = began; err != nil {
		r.Troubles = append(r.Troubles, report.Trouble{Status: report.ExitError, Text: err.Error()})
	}
	failed := folder.Write(r.Run, r.results, r.files...)
	r.isWritten = failed == nil
	return errors.Join(err, failed)
}
