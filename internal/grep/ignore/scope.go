package ignore

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"

	"github.com/kleene/kleene/internal/grep/input"
)

// The names that matter in each directory.
const (
	GitDir   = ".git"
	FileName = ".gitignore"
)

// A Scope is the rules in force in one directory.
type Scope struct {
	path     string // from the top of the work tree, with a slash after each name
	layer    *layer
	foldCase bool
}

// A layer is one file's rules, over those that they override.
type layer struct {
	List
	depth int // the length of the path of the directory that they are for
	under *layer
}

// Ignores reports whether git ignores the directory's child.
func (s *Scope) Ignores(name string, isDir bool) bool {
	if name == GitDir {
		return true
	}
	if s.layer == nil {
		return false
	}
	path := s.path + name
	if s.foldCase {
		path = lower(path)
	}
	for l := s.layer; l != nil; l = l.under {
		if ignored, decided := l.decide(path[l.depth:], isDir); decided {
			return ignored
		}
	}
	return false
}

// Below returns the scope of a subdirectory, before its own rules are loaded.
func (s Scope) Below(name string) Scope {
	s.path += name + "/"
	return s
}

// Load adds the rules in a file, if it exists. An error names the file.
func (s *Scope) Load(name string) error {
	text, err := readText(name)
	if list := Parse(text, s.foldCase); len(list) > 0 {
		s.layer = &layer{list, len(s.path), s.layer}
	}
	return err
}

// readText returns "" for what is not a regular file, so that no FIFO can keep the walk waiting.
func readText(name string) (string, error) {
	info, err := os.Stat(name)
	if errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR) || err == nil && !info.Mode().IsRegular() {
		return "", nil
	}
	file, err := os.Open(name)
	if err != nil {
		return "", err
	}
	defer file.Close()
	return input.ReadText(file, input.Decoding{})
}

// Top returns the scope at the top of a work tree: the user's rules, then the repository's.
func Top(dir string) (Scope, error) {
	repository := commonDir(dir)
	c := readConfig(repository)
	s := Scope{foldCase: c.ignoreCase}
	var errs [2]error
	if name := c.excludesFile; name != "" {
		errs[0] = s.Load(from(dir, name))
	}
	errs[1] = s.Load(from(repository, filepath.Join("info", "exclude")))
	return s, errors.Join(errs[:]...)
}

// commonDir returns the repository of a work tree, which may be a submodule or a linked one.
func commonDir(top string) string {
	follow := func(dir, file, label string) string {
		text, _ := readText(file) // what cannot be read points nowhere
		target, ok := strings.CutPrefix(strings.TrimRight(text, "\r\n"), label)
		if !ok || target == "" {
			return ""
		}
		return from(dir, target)
	}
	dir := from(top, GitDir)
	dir = cmp.Or(follow(top, dir, "gitdir: "), dir)
	return cmp.Or(follow(dir, from(dir, "commondir"), ""), dir)
}

// Inherited returns the scope that dir gets from the directories above it in its work tree.
// Outside any work tree, dir is taken for the top of one.
func Inherited(dir string) (Scope, error) {
	real, err := realPath(dir)
	if err != nil {
		return Scope{}, err
	}
	top := real
	for {
		if _, err := os.Lstat(filepath.Join(top, GitDir)); err == nil {
			break
		}
		above := filepath.Dir(top)
		if above == top {
			return Top(real)
		}
		top = above
	}
	s, err := Top(top)
	for name := range strings.FieldsFuncSeq(real[len(top):], func(r rune) bool { return r == filepath.Separator }) {
		file := filepath.Join(top, FileName)
		if info, missing := os.Lstat(file); missing == nil && info.Mode().IsRegular() {
			err = errors.Join(err, s.Load(file))
		}
		s, top = s.Below(name), filepath.Join(top, name)
	}
	return s, err
}
