package ignore

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// A repository is where git keeps what it knows of a work tree.
type repository struct {
	own    string // with HEAD: a linked work tree has its own
	common string // with the configuration and info/exclude
	head   string // the name of the reference that HEAD is, or "" if it is detached
	sound  bool   // git would accept it
}

// openRepository looks at gitDir, which is a repository or a file that names one from dir.
func openRepository(dir, gitDir string) repository {
	follow := func(dir, file, label string) string {
		text, _ := readText(file) // what cannot be read points nowhere
		target, ok := strings.CutPrefix(strings.TrimRight(text, "\r\n"), label)
		if !ok || target == "" {
			return ""
		}
		return from(dir, target)
	}
	r := repository{own: cmp.Or(follow(dir, gitDir, "gitdir: "), gitDir)}
	r.common = cmp.Or(follow(r.own, from(r.own, "commondir"), ""), r.own)
	r.inspect()
	return r
}

// inspect makes git's three tests: of HEAD, and for the folders of objects and of references.
func (r *repository) inspect() {
	const shortestID = 40
	text, err := os.Readlink(from(r.own, "HEAD"))
	isReference := err == nil
	if !isReference {
		text, _ = readText(from(r.own, "HEAD"))
		text, isReference = strings.CutPrefix(text, "ref:")
	}
	text = strings.TrimSpace(text)
	r.head = ""
	if isReference && strings.HasPrefix(text, "refs/") {
		r.head = text
	}
	isDetached := len(text) >= shortestID && strings.Trim(text[:shortestID], "0123456789abcdefABCDEF") == ""
	objects := cmp.Or(os.Getenv("GIT_OBJECT_DIRECTORY"), from(r.common, "objects"))
	r.sound = (r.head != "" || isDetached) && isDirectory(objects) && isDirectory(from(r.common, "refs"))
}

func isDirectory(name string) bool {
	info, err := os.Stat(name)
	return err == nil && info.IsDir()
}

// A workTree is a directory, given by its real path, and what git goes by there.
type workTree struct {
	top string
	repository
	config *config
}

// discover finds the work tree that a real path is in, as git does.
// Failing that, it takes the nearest directory with any GitDir at all for the top of one.
func discover(real string) (tree workTree, found bool) {
	if gitDir := os.Getenv("GIT_DIR"); gitDir != "" {
		r := openRepository(filepath.Dir(gitDir), gitDir)
		if common := os.Getenv("GIT_COMMON_DIR"); common != "" {
			r.common = common
			r.inspect()
		}
		if tree, ok := r.treeAround(real, "."); ok && r.sound {
			return tree, true
		}
	}
	ceilings := ceilings()
	for dir := real; ; dir = filepath.Dir(dir) {
		gitDir := filepath.Join(dir, GitDir)
		if _, err := os.Lstat(gitDir); err == nil {
			r := openRepository(dir, gitDir)
			if r.sound {
				if tree, ok := r.treeAround(real, dir); ok {
					return tree, true
				}
			}
			if !found {
				tree, found = workTree{dir, r, readConfig(r)}, true
			}
		}
		if above := filepath.Dir(dir); above == dir || slices.Contains(ceilings, above) {
			return tree, found
		}
	}
}

// treeAround returns the repository's work tree, if a real path is in it. Its top is usual, unless git is told otherwise.
func (r repository) treeAround(real, usual string) (workTree, bool) {
	c := readConfig(r)
	top := usual
	if c.workTree != "" {
		top = from(r.own, c.workTree)
	}
	top, err := realPath(cmp.Or(os.Getenv("GIT_WORK_TREE"), top))
	if err != nil {
		return workTree{}, false
	}
	below, err := filepath.Rel(top, real)
	return workTree{top, r, c}, err == nil && filepath.IsLocal(below)
}

// ceilings returns the directories that git does not go up into.
func ceilings() (dirs []string) {
	for _, dir := range filepath.SplitList(os.Getenv("GIT_CEILING_DIRECTORIES")) {
		if real, err := filepath.EvalSymlinks(dir); err == nil && filepath.IsAbs(dir) {
			dirs = append(dirs, real)
		}
	}
	return dirs
}
