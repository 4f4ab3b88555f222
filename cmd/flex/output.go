package main

import (
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"go/build"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/kleene/kleene/internal/lexgen/emit"
	"github.com/kleene/kleene/internal/lexgen/gocode"
	"github.com/kleene/kleene/internal/lexgen/spec"
)

// target names the spec as seen from the output's folder, which is how the compiler reads //line.
// That also makes the output the same from any working folder.
func target(specPath, output string) emit.Target {
	folder, _ := filepath.Abs(filepath.Dir(output))
	if absolute, err := filepath.Abs(specPath); err == nil && specPath != stdinName {
		if relative, err := filepath.Rel(folder, absolute); err == nil {
			specPath = relative
		}
	}
	return emit.Target{Package: packageIn(folder, filepath.Base(output)), File: filepath.Base(output), SpecPath: filepath.ToSlash(specPath)}
}

// packageIn returns the package that a new file in the folder would belong to.
func packageIn(folder, output string) string {
	generating := ""
	if sameFile(folder, ".") {
		generating = os.Getenv("GOPACKAGE")
	}
	entries, _ := os.ReadDir(folder)
	for _, entry := range entries {
		name := entry.Name()
		if generating != "" || name == output || !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go") {
			continue
		}
		if built, _ := build.Default.MatchFile(folder, name); built {
			if file, err := parser.ParseFile(token.NewFileSet(), filepath.Join(folder, name), nil, parser.PackageClauseOnly); err == nil {
				return file.Name.Name
			}
		}
	}
	return cmp.Or(generating, "main")
}

// neighbours reads the Go files and grammars beside the output, so that their names can be compared with the scanner's.
func neighbours(where emit.Target, o *spec.Options) (files []gocode.File) {
	folder := filepath.Dir(o.Outfile)
	entries, _ := os.ReadDir(folder)
	for _, entry := range entries {
		name := entry.Name()
		path := filepath.Join(folder, name)
		isGo := filepath.Ext(name) == ".go"
		if !isGo && filepath.Ext(name) != ".y" || strings.ContainsAny(name[:1], "._") || sameFile(path, o.Outfile) {
			continue
		}
		if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || info.Size() > maxSpecSize {
			continue
		}
		data, err := os.ReadFile(path)
		text := string(data)
		if err != nil || o.Stdout && strings.HasPrefix(text, where.Banner()) { // the output may be about to replace it
			continue
		}
		built, _ := build.Default.MatchFile(folder, name)
		files = append(files, gocode.File{Path: path, Text: text, Excluded: isGo && !built})
	}
	return files
}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

// replaceFile gives a file new contents, or leaves it as it was. It follows links and keeps the mode.
func replaceFile(path string, data []byte) error {
	old, err := os.Stat(path)
	if err == nil && !old.Mode().IsRegular() {
		return os.WriteFile(path, data, 0o666)
	}
	final := path
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		final = resolved
	}
	draft := filepath.Join(filepath.Dir(final), ".flex-"+rand.Text())
	defer os.Remove(draft)
	err = os.WriteFile(draft, data, 0o666)
	if err == nil && old != nil {
		err = os.Chmod(draft, old.Mode().Perm())
	}
	if err == nil {
		err = os.Rename(draft, final)
	}
	if fault, ok := errors.AsType[*fs.PathError](err); ok {
		err = fault.Err // without the draft's name
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return nil
}
