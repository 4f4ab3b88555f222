package walk

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/kleene/kleene/internal/grep/ignore"
	"github.com/kleene/kleene/internal/grep/input"
)

// Skips says which kinds of rule have passed over something.
type Skips struct{ Hidden, Ignored, Unchosen bool }

// admits applies the rules to a directory's child, in ripgrep's order: a glob has the last word, and
// a hidden name is let through by any rule that includes it.
func (w *Walker) admits(d *directory, name string, isDir bool) bool {
	if w.Ignore.Everywhere && name == ignore.GitDir {
		return false
	}
	if w.Globs != nil {
		if verdict := w.Globs.Judge(d.relative, name, isDir); verdict != ignore.Unmentioned {
			w.Skipped.Unchosen = w.Skipped.Unchosen || verdict == ignore.Ignored
			return verdict == ignore.Included
		}
	}
	verdict := d.scope.Judge(name, isDir)
	switch {
	case verdict == ignore.Ignored:
		w.Skipped.Ignored = true
	case !isDir && !w.Types.admits(name):
		w.Skipped.Unchosen = true
	case !w.SkipHidden || name[0] != '.' || verdict == ignore.Included || !isDir && w.Types.chooses():
		return true
	default:
		w.Skipped.Hidden = true
	}
	return false
}

// relativePath returns the path that globs see for a directory: from the working directory if it is inside that.
func relativePath(parent *directory, name, prefix string) string {
	if parent != nil {
		return parent.relative + name + "/"
	}
	if filepath.IsAbs(prefix) {
		working, _ := os.Getwd()
		prefix = strings.TrimPrefix(prefix, prefixOf(working))
	}
	path := strings.Trim(filepath.ToSlash(filepath.Clean(prefix)), "/")
	if path == "." || path == "" {
		return ""
	}
	return path + "/"
}

// loadScope finds the rules in force in d, and leaves any trouble in e, which names d.
func (w *Walker) loadScope(d, parent *directory, name string, e *Entry) {
	if parent == nil {
		d.scope, e.Err = ignore.Inherited(e.Name, w.Ignore)
	} else {
		d.scope = parent.scope.Below(name)
	}
	files := make([]child, 0, 4)
	for _, c := range d.children {
		name := c.path[len(d.prefix):]
		if name[0] != '.' {
			continue
		}
		if name == ignore.GitDir && parent != nil {
			e.Err = d.scope.MeetGitDir(e.Name)
		} else if _, ok := ignore.FileNamed(name); ok {
			files = append(files, c)
		}
	}
	for _, c := range files {
		if err := w.loadFile(d, c); e.Err == nil {
			e.Err = err
		}
	}
	if e.Err == nil {
		return
	}
	if bad, ok := errors.AsType[*fs.PathError](e.Err); ok {
		e.Name, e.Err = bad.Path, bad
	} else if bad, ok := errors.AsType[*ignore.LineError](e.Err); ok {
		e.Name, e.Err = fmt.Sprintf("%s:%d", bad.File, bad.Line), bad
	}
}

// loadFile adds the rules of one of d's ignore files to its scope.
func (w *Walker) loadFile(d *directory, c child) error {
	name := c.path[len(d.prefix):]
	file, _ := ignore.FileNamed(name)
	switch {
	case !d.scope.Reads(file) || c.kind == kindLink && file == ignore.Gitignore: // git follows no link to it
		return nil
	case c.kind != kindFile:
		return d.scope.Load(file, c.path)
	}
	path := input.Path{Name: c.path}
	d.locate(&path, name)
	text, err := w.opener.ReadText(path)
	if err != nil {
		return err
	}
	if cause := misreading(text); cause != "" {
		w.misread = append(w.misread, c.path+": "+cause)
	}
	return d.scope.Add(file, c.path, text)
}

// misreading returns why an ignore file's rules evidently are not read as they were meant, or "".
func misreading(text string) string {
	if strings.Contains(text, "\x00") && input.GuessUTF16(text) != "" {
		return "looks like UTF-16 with no byte-order mark, so its rules are misread; save it as UTF-8"
	}
	line := strings.Trim(text, "\r\n")
	line = strings.ReplaceAll(line, "[\r]", "") // the usual rule for macOS's Icon files
	if !strings.Contains(line, "\n") && strings.Contains(line, "\r") {
		return "read as one line, since CR alone ends none; save it with LF or CRLF"
	}
	return ""
}
