// Package wholefile writes a file whole or not at all. Unlike renameio it works on Windows, and does not wait for the disk,
// which for the thousands of captures of a run would take longer than the run.
package wholefile

import (
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
)

// Write replaces a file, and keeps its permissions and any link to it. What cannot be replaced is written in place: a
// device, a pipe, a file that is mounted by itself, or one in a folder that takes no new file.
func Write(path string, content []byte) error {
	info, absent := os.Stat(path)
	if _, err := os.Readlink(path); (absent == nil && !info.Mode().IsRegular()) || (absent != nil && err == nil) {
		return os.WriteFile(path, content, 0o644)
	}
	target := path
	if linked, err := filepath.EvalSymlinks(path); err == nil {
		target = linked
	}
	draft := filepath.Join(filepath.Dir(target), ".roamcheck-"+rand.Text()[:8])
	err := os.WriteFile(draft, content, 0o644)
	if err == nil && absent == nil {
		_ = os.Chmod(draft, info.Mode().Perm()) // Some file systems have no permissions.
	}
	if err == nil {
		err = os.Rename(draft, target)
	}
	if err == nil {
		return nil
	}
	_ = os.Remove(draft) // It may not have been made.
	if absent == nil && (errors.Is(err, fs.ErrPermission) || errors.Is(err, syscall.EBUSY) || errors.Is(err, syscall.EROFS)) {
		return os.WriteFile(path, content, 0o644)
	}
	return &fs.PathError{Op: "write", Path: path, Err: errors.Unwrap(err)}
}
