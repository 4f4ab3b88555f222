package main

import (
	"embed"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

//go:embed testdata
var sources embed.FS

// A workshop is a folder to build in. It keeps its first error, and does nothing after it.
type workshop struct {
	dir string
	err error
}

func (w *workshop) write(name, text string) {
	if w.err == nil {
		w.err = os.WriteFile(filepath.Join(w.dir, name), []byte(text), 0o600)
	}
}

func (w *workshop) source(name string) string {
	text, err := sources.ReadFile("testdata/" + name)
	if w.err == nil {
		w.err = err
	}
	return string(text)
}

func (w *workshop) run(dir string, command ...string) string {
	if w.err != nil {
		return ""
	}
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Dir, cmd.Stderr = dir, os.Stderr
	out, err := cmd.Output()
	if err != nil {
		w.err = fmt.Errorf("%s: %w", command[0], err)
	}
	return string(out)
}

func installed(program, versionPrefix string) bool {
	version, err := exec.Command(program, "--version").Output()
	found := err == nil && strings.HasPrefix(string(version), versionPrefix)
	if !found {
		fmt.Fprintf(os.Stderr, "lex: %s is not installed\n", program)
	}
	return found
}

// buildDriver builds the program that has every scanner in Go, and returns its path.
func (w *workshop) buildDriver(withRe2go bool) string {
	generator, driver := filepath.Join(w.dir, "generator.exe"), filepath.Join(w.dir, "driver.exe")
	w.run(".", "go", "build", "-o", generator, "github.com/kleene/kleene/cmd/flex")
	w.write("go.mod", "module driver\n\ngo 1.24\n")
	w.write("driver.go", w.source("driver.go"))
	w.write("kinds.go", w.source("kinds.go"))
	specs := map[string]string{"computed": strings.ReplaceAll(w.source("go.l"), "return ", "return 0 + ")} // so each action must be run
	for _, name := range []string{"go", "query", "config", "reject", "prefixes"} {
		specs[name] = w.source(name + ".l")
	}
	for name, text := range specs {
		w.write(name+".l", text)
		prefix := strings.ToUpper(name[:1]) + name[1:] // go is a keyword
		w.run(w.dir, generator, "-P", prefix, "-o", name+".yy.go", name+".l")
	}
	if withRe2go {
		for _, name := range []string{"go", "query", "config"} {
			w.write(name+".re", w.source(name+".re"))
			w.run(w.dir, "re2go", "-o", name+".re.go", name+".re")
		}
	}
	w.run(w.dir, "go", "build", "-o", driver)
	return driver
}

// buildC builds flex's scanner for a spec, and returns its path.
func (w *workshop) buildC(spec string, flags ...string) string {
	const head = "%option noyywrap\n%{\nenum { END, COMMENT, KEYWORD, NAME, NUMBER, QUOTED, OPERATOR };\nstatic unsigned tally;\n%}\n"
	program := filepath.Join(w.dir, spec+strings.Join(flags, "")+".exe")
	w.write("c.l", head+w.source(spec+".l")+"%%\n"+w.source("driver.c"))
	w.run(w.dir, slices.Concat([]string{"flex", "-8"}, flags, []string{"c.l"})...)
	w.run(w.dir, "cc", "-O2", "-w", "-o", program, "lex.yy.c")
	return program
}
