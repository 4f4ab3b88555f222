// Command bench measures Kleene beside its peers, checks that their answers are equal, and prints
// the tables of docs/performance.md. Run it from the project's root on an idle machine.
package main

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kleene/kleene/bench/internal/corpus"
)

const fgrepPackage = "github.com/kleene/kleene/cmd/fgrep"

// A suite holds the settings and the files made so far.
type suite struct {
	dir       string
	megabytes int
	only      string
	runs      int
	fgrep     string
	profile   string
	bars      []bar
}

var sections = []struct {
	name string
	run  func(*suite) error
}{
	{"grep", (*suite).grep},
	{"project", (*suite).project},
	{"input", (*suite).input},
	{"startup", (*suite).startup},
	{"pgo", (*suite).pgo},
	{"scanner", (*suite).scanner},
	{"library", (*suite).library},
	{"engines", (*suite).engines},
	{"perl", (*suite).perl},
	{"short", (*suite).short},
	{"cold", (*suite).cold},
	{"goroutines", (*suite).goroutines},
	{"minimal", (*suite).minimal},
}

func main() {
	var s suite
	flag.IntVar(&s.megabytes, "mb", 128, "size of the files that the commands search")
	flag.IntVar(&s.runs, "runs", 7, "runs of each command, of which the median counts")
	flag.StringVar(&s.only, "only", "", "run only the workloads whose name contains this")
	flag.StringVar(&s.profile, "profile", "", "keep the profile that pgo makes in this `file`, for go build -pgo")
	chart := flag.String("chart", "", "draw the speed-ups of grep, library and engines in this SVG `file`")
	flag.Usage = func() {
		fmt.Fprintln(os.Stderr, "usage: go run ./bench [flags] [section...]\nsections:", strings.Join(sectionNames(), " "))
		flag.PrintDefaults()
	}
	flag.Parse()
	if err := s.run(flag.Args(), *chart); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func sectionNames() (names []string) {
	for _, section := range sections {
		names = append(names, section.name)
	}
	return names
}

func (s *suite) run(names []string, chart string) (err error) {
	known := sectionNames()
	for _, name := range names {
		if !slices.Contains(known, name) {
			return fmt.Errorf("no section %q; there are %s", name, strings.Join(known, ", "))
		}
	}
	if s.megabytes < 1 || s.runs < 1 {
		return fmt.Errorf("-mb and -runs must be at least 1")
	}
	if s.dir, err = os.MkdirTemp("", "kleene-bench"); err != nil {
		return err
	}
	defer os.RemoveAll(s.dir)
	if s.fgrep, err = s.build("fgrep", fgrepPackage); err != nil {
		return err
	}
	for _, section := range sections {
		if len(names) == 0 || slices.Contains(names, section.name) {
			fmt.Printf("\n### %s\n\n", section.name)
			if err := section.run(s); err != nil {
				return err
			}
		}
	}
	if chart != "" {
		return os.WriteFile(chart, drawChart(s.bars), 0o666)
	}
	return nil
}

// file returns the path of a text, which it writes on first use.
func (s *suite) file(kind corpus.Kind, megabytes int) (string, error) {
	path := filepath.Join(s.dir, fmt.Sprintf("%s-%d.txt", kind, megabytes))
	if _, err := os.Stat(path); err == nil {
		return path, nil
	}
	text, err := corpus.Text(kind, megabytes<<20)
	if err != nil {
		return "", err
	}
	return path, writeFile(path, text, len(text))
}

// writeFile writes in pieces of a given size, and waits for the disk so that nothing runs behind the timings.
func writeFile(path string, text []byte, piece int) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	defer file.Close()
	for part := range slices.Chunk(text, piece) {
		if _, err := file.Write(part); err != nil {
			return err
		}
	}
	return file.Sync()
}
