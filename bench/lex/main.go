// Command lex times a generated scanner for Go beside those of flex and re2go, where they are
// installed, and beside go/scanner. It checks that all find the same tokens, and prints a table.
package main

import (
	"bytes"
	"embed"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kleene/kleene/bench/internal/corpus"
)

//go:embed testdata
var sources embed.FS

const kinds = "COMMENT KEYWORD NAME NUMBER QUOTED OPERATOR"

// An entrant is a command that prints its time and its checksum.
type entrant struct {
	name    string
	command []string
	seconds []float64
}

func main() {
	megabytes := flag.Int("mb", 32, "size of the text")
	runs := flag.Int("runs", 7, "runs of each scanner, of which the median counts")
	flag.Parse()
	if err := run(*megabytes<<20, max(*runs, 1)); err != nil {
		fmt.Fprintln(os.Stderr, "lex:", err)
		os.Exit(1)
	}
}

func run(size, runs int) error {
	dir, err := os.MkdirTemp("", "lex")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	text, err := goSource(size)
	if err != nil {
		return err
	}
	w := &workshop{dir: dir}
	w.write("text", string(text))
	field := w.build()
	sums := map[uint32][]string{}
	for range runs {
		for _, e := range field {
			var seconds float64
			var sum uint32
			if _, err := fmt.Sscan(w.run(dir, e.command...), &seconds, &sum); err != nil && w.err == nil {
				w.err = err
			}
			e.seconds, sums[sum] = append(e.seconds, seconds), append(sums[sum], e.name)
		}
		if w.err != nil {
			return w.err
		}
		if len(sums) > 1 {
			return fmt.Errorf("the scanners disagree: %v", sums)
		}
	}
	speed := func(e *entrant) float64 {
		return float64(len(text)) / 1e6 / slices.Sorted(slices.Values(e.seconds))[runs/2]
	}
	best := 0.0
	for _, e := range field {
		if !strings.HasPrefix(e.name, "Kleene") {
			best = max(best, speed(e))
		}
	}
	fmt.Println("| scanner | MB/s | × the fastest peer |\n|---|--:|--:|")
	for _, e := range field {
		fmt.Printf("| %s | %.0f | %.2f |\n", e.name, speed(e), speed(e)/best)
	}
	return nil
}

// goSource joins whole files of the Go installation. It leaves out those with
// bytes that go/scanner drops or that re2go's scanner takes for the end.
func goSource(size int) ([]byte, error) {
	root, err := corpus.SourceDir()
	if err != nil {
		return nil, err
	}
	var text []byte
	source := os.DirFS(root)
	err = fs.WalkDir(source, ".", func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case len(text) >= size:
			return fs.SkipAll
		case entry.IsDir() && (entry.Name() == "testdata" || path == "cmd"):
			return fs.SkipDir
		case entry.IsDir() || filepath.Ext(path) != ".go":
			return nil
		}
		file, err := fs.ReadFile(source, path)
		if len(file) < 200_000 && !bytes.ContainsAny(file, "\r\x00\uFEFF") { // larger files are tables
			text = append(append(text, file...), '\n')
		}
		return err
	})
	return text, err
}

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

func (w *workshop) build() []*entrant {
	rules, names := w.source("rules.l"), strings.Fields(kinds)
	generator, driver := filepath.Join(w.dir, "generator.exe"), filepath.Join(w.dir, "driver.exe")
	w.run(".", "go", "build", "-o", generator, "github.com/kleene/kleene/cmd/flex")
	w.write("go.mod", "module driver\n\ngo 1.23\n")
	w.write("driver.go", w.source("driver.go"))
	w.write("constant.l", "%{\nconst (\n_ = iota\n"+strings.Join(names, "\n")+"\n)\n%}\n"+rules)
	w.write("computed.l", strings.ReplaceAll(rules, "return ", "return 0 + ")) // so each action must be run
	w.run(w.dir, generator, "-o", "constant.go", "constant.l")
	w.run(w.dir, generator, "-o", "computed.go", "-P", "computed", "computed.l")
	inGo := func(name, key string) *entrant { return &entrant{name: name, command: []string{driver, "text", key}} }
	field := []*entrant{
		inGo("Kleene", "slice"),
		inGo("Kleene, streaming", "stream"),
		inGo("Kleene, actions that compute their results", "computed"),
		inGo("go/scanner", "go/scanner"),
	}
	if installed("re2go", "re2") {
		w.write("rules.re", w.source("rules.re"))
		w.run(w.dir, "re2go", "-o", "re.go", "rules.re")
		field = append(field, inGo("re2go", "re2go"))
	}
	w.run(w.dir, "go", "build", "-o", driver)

	if installed("flex", "flex 2") && installed("cc", "") {
		w.write("c.l", "%option noyywrap\n%{\nenum { END, "+strings.Join(names, ", ")+" };\n%}\n"+rules+"%%\n"+w.source("driver.c"))
		for i, flags := range [][]string{nil, {"-Cf"}} {
			program := filepath.Join(w.dir, fmt.Sprint("flex", i, ".exe"))
			w.run(w.dir, slices.Concat([]string{"flex", "-8"}, flags, []string{"c.l"})...)
			w.run(w.dir, "cc", "-O2", "-w", "-o", program, "lex.yy.c")
			field = append(field, &entrant{name: strings.Join(append([]string{"flex"}, flags...), " "), command: []string{program, "text"}})
		}
	}
	return field
}
