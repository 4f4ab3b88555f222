package main

import (
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kleene/kleene/bench/internal/corpus"
)

var projectWorkloads = []struct {
	name string
	args []string
}{
	{"project, literal", []string{"-n", "ErrClosedPipe"}},
	{"project, for an editor", []string{"--vimgrep", "-S", `func new\w+\(`}},
	{"project, globs", []string{"-l", "-g", "*.{go,s}", "-g", "!*_test.go", "unsafe.Pointer"}},
	{"project, multiline", []string{"--multiline", "-c", `err != nil \{\n\s+panic`}},
	{"project, only the names", []string{"--files"}},
}

// project times fgrep --project beside ripgrep with its defaults, in a tree that is full of ignore files.
func (s *suite) project() error {
	version, err := exec.Command("rg", "--version").Output()
	if err != nil {
		fmt.Println("Skipped: ripgrep is not installed.")
		return nil
	}
	first, _, _ := strings.Cut(string(version), "\n")
	tree := filepath.Join(s.dir, "project")
	files, rules, err := growProject(tree)
	if err != nil {
		return err
	}
	fmt.Printf("%s; %d files, and %d ignore files.\n\n", first, files, rules)
	header("workload", "fgrep, ms", "ripgrep", "speed-up")
	for _, w := range projectWorkloads {
		if !strings.Contains(w.name, s.only) {
			continue
		}
		ours := slices.Concat([]string{s.fgrep, "--project"}, w.args, []string{tree})
		theirs := slices.Concat([]string{"rg", "--no-config"}, w.args, []string{tree})
		if err := s.agree(ours, theirs); err != nil {
			return fmt.Errorf("%s: %w", w.name, err)
		}
		medians, err := s.race(s.runs, ours, theirs)
		if err != nil {
			return err
		}
		row(w.name, millis(medians[0]), millis(medians[1]), times(medians[1].Seconds()/medians[0].Seconds()))
	}
	return nil
}

// agree checks that two commands print the same lines, in any order.
func (s *suite) agree(ours, theirs []string) error {
	var answers [2]uint64
	for i, argv := range [][]string{ours, theirs} {
		_, err := s.time(argv)
		if err == nil {
			answers[i], err = s.answer(false)
		}
		if err != nil {
			return err
		}
	}
	if answers[0] != answers[1] {
		return errors.New("the answers differ")
	}
	return nil
}

// growProject copies the Go installation's source, and gives about half of its folders an ignore file.
func growProject(tree string) (files, rules int, err error) {
	source, err := corpus.SourceDir()
	if err != nil {
		return 0, 0, err
	}
	if err := os.CopyFS(tree, os.DirFS(source)); err != nil {
		return 0, 0, err
	}
	r := rand.New(rand.NewPCG(2, 3))
	err = filepath.WalkDir(tree, func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case !entry.IsDir() && entry.Name()[0] != '.':
			files++
		case entry.IsDir() && (path == tree || r.IntN(2) == 0):
			rules++
			name := []string{".gitignore", ".gitignore", ".gitignore", ".ignore"}[r.IntN(4)]
			return os.WriteFile(filepath.Join(path, name), ignoreFile(r), 0o666)
		}
		return nil
	})
	return files, rules, errors.Join(err, os.Mkdir(filepath.Join(tree, ".git"), 0o777))
}

// ignoreFile returns rules of the forms that people write. As in real projects, few of them match anything.
func ignoreFile(r *rand.Rand) (text []byte) {
	forms := []string{"*.%s", "*.%s", "%s/", "/%s", "%s", "%s.*", "*.%s.[oa]", "**/%s/*.tmp", "docs/%s/**", "!%s.keep", "*%s*.bak", "# %s"}
	words := strings.Fields("build dist out cache tmp coverage target bin obj gen lock swp pyc class min orig local env prof dump")
	for range 5 + r.IntN(30) {
		text = fmt.Appendf(text, forms[r.IntN(len(forms))]+"\n", words[r.IntN(len(words))]+[]string{"", "s", "2", "-old"}[r.IntN(4)])
	}
	if r.IntN(8) == 0 {
		text = append(text, []string{"testdata/\n", "*_test.go\n!example_test.go\n", "z*.go\n"}[r.IntN(3)]...)
	}
	return text
}
