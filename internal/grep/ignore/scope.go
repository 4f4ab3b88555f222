package ignore

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"

	"github.com/kleene/kleene/internal/grep/input"
)

// GitDir is the name that marks the top of a work tree.
const GitDir = ".git"

// A File is a kind of ignore file. The rules of an earlier kind override those of a later, however far up they are.
type File uint8

// The kinds of ignore file.
const (
	Rgignore File = iota
	Ignore
	Gitignore
	numFiles
)

var fileNames = [numFiles]string{".rgignore", ".ignore", ".gitignore"}

// FileNamed returns the kind of ignore file that has a name, if any has.
func FileNamed(name string) (File, bool) {
	for kind, known := range fileNames {
		if name == known {
			return File(kind), true
		}
	}
	return 0, false
}

// Sources say which rules apply.
type Sources struct {
	Project    bool // .ignore and .rgignore files, and git's rules inside a work tree
	Everywhere bool // git's rules, outside a work tree too
}

// A Scope is the rules in force in one directory.
type Scope struct {
	sources Sources
	path    string // from the root, with a slash after each name
	layers  [numFiles]*layer

	inTree       bool // git's rules apply
	inRepository bool // the tree is one that git would accept
	foldCase     bool // of git's rules
}

// A layer is one file's rules, over those that they override.
type layer struct {
	*List
	depth int // the length of the path of the directory that they are for
	under *layer
}

// Judge returns what the rules say of the directory's child.
func (s *Scope) Judge(name string, isDir bool) Verdict {
	for _, l := range s.layers {
		for ; l != nil; l = l.under {
			if verdict := l.decide(s.path[l.depth:], name, isDir); verdict != Unmentioned {
				return verdict
			}
		}
	}
	return Unmentioned
}

// Below returns the scope of a subdirectory, before its own rules are added.
func (s Scope) Below(name string) Scope {
	s.path += name + "/"
	return s
}

// Reads reports whether a kind of ignore file counts here.
func (s *Scope) Reads(kind File) bool {
	if kind == Gitignore {
		return s.inTree
	}
	return s.sources.Project
}

// Add adds the rules of the ignore file that has this name and text.
func (s *Scope) Add(kind File, name, text string) (err error) {
	var list *List
	if kind == Gitignore {
		list = Parse(text, s.foldCase)
	} else {
		list, err = parseWithBraces(text, name)
	}
	if len(list.rules) > 0 {
		s.layers[kind] = &layer{list, len(s.path), s.layers[kind]}
	}
	return err
}

// Load adds the rules in a file, if it exists. An error names the file.
func (s *Scope) Load(kind File, name string) error {
	text, err := readText(name)
	if err != nil {
		return err
	}
	return s.Add(kind, name, text)
}

// readText returns "" for what is not a regular file, so that no FIFO can keep the walk waiting.
func readText(name string) (string, error) {
	info, err := os.Stat(name)
	if errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR) || err == nil && !info.Mode().IsRegular() {
		return "", nil
	}
	return (&input.Opener{First: 4096, Access: input.Copied}).ReadText(input.Path{Name: name})
}

// MeetGitDir starts git's rules afresh in the scope's directory, which has a child named GitDir.
// Inside a repository, as in git, only another repository does that.
func (s *Scope) MeetGitDir(dir string) error {
	r := openRepository(dir, from(dir, GitDir))
	if s.inRepository && !r.sound {
		return nil
	}
	return s.enterTree(dir, r, readConfig(r))
}

// enterTree puts the rules for the top of a work tree in place of git's others: the user's, then the repository's.
func (s *Scope) enterTree(top string, r repository, c *config) (err error) {
	s.layers[Gitignore] = nil
	s.inTree = true
	s.inRepository = r.sound
	s.foldCase = c.ignoreCase
	if c.excludesFile != "" {
		err = s.Load(Gitignore, from(top, c.excludesFile))
	}
	return errors.Join(err, s.Load(Gitignore, from(r.common, filepath.Join("info", "exclude"))))
}

// Inherited returns the scope of an operand, with the rules from above it but not yet its own.
func Inherited(dir string, sources Sources) (Scope, error) {
	s := Scope{sources: sources}
	real, err := realPath(dir)
	if err != nil {
		return s, err
	}
	tree, found := discover(real)
	if !found && sources.Everywhere {
		r := openRepository(real, from(real, GitDir))
		tree = workTree{real, r, readConfig(r)}
	}
	root := filepath.VolumeName(real) + string(filepath.Separator)
	here := root
	for name := range strings.FieldsFuncSeq(real[len(root):], func(r rune) bool { return r == filepath.Separator }) {
		if here == tree.top {
			err = errors.Join(err, s.enterTree(here, tree.repository, tree.config))
		}
		err = errors.Join(err, s.loadAbove(here))
		s = s.Below(name)
		here = filepath.Join(here, name)
	}
	if here == tree.top {
		err = errors.Join(err, s.enterTree(here, tree.repository, tree.config))
	}
	return s, err
}

// loadAbove adds the ignore files of a directory that is not walked.
func (s *Scope) loadAbove(dir string) (err error) {
	for kind := range numFiles {
		if !s.Reads(kind) {
			continue
		}
		name := filepath.Join(dir, fileNames[kind])
		info, missing := os.Lstat(name)
		if missing == nil && (info.Mode().IsRegular() || kind != Gitignore) { // git follows no link to its ignore file
			err = errors.Join(err, s.Load(kind, name))
		}
	}
	return err
}
