// Command lex times generated scanners beside those of flex and re2go, where they are
// installed, and beside go/scanner. It checks that all find the same tokens, and prints a table.
package main

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
)

// A workload is a row of the table.
type workload struct {
	title    string
	text     string // the input's name
	kleene   string // the scanner's name in the driver
	re2go    string // the same, or ""
	flex     string // the name of a spec that is C too, or ""
	standard bool   // go/scanner finds the same tokens, and flex can use full tables
}

var workloads = []workload{
	{title: "Go source", text: "go", kleene: "go", re2go: "re2go-go", flex: "go", standard: true},
	{title: "Go source, as a stream", text: "go", kleene: "go-stream", re2go: "re2go-go"},
	{title: "Go source, computed results", text: "go", kleene: "computed", re2go: "re2go-go"},
	{title: "Go source, a lexer for each line", text: "go", kleene: "go-lines", re2go: "re2go-go-lines"},
	{title: "queries, a lexer for each", text: "query", kleene: "query", re2go: "re2go-query"},
	{title: "configuration with string states", text: "config", kleene: "config", re2go: "re2go-config"},
	{title: "configuration, as a stream", text: "config", kleene: "config-stream", re2go: "re2go-config"},
	{title: "words, some after `REJECT`", text: "go", kleene: "reject", flex: "reject"},
	{title: "`REJECT` at nearly every letter", text: "go", kleene: "prefixes", flex: "prefixes"},
}

var columns = []string{"Kleene", "re2go", "flex -Cf", "flex", "go/scanner"}

func main() {
	megabytes := flag.Int("mb", 32, "size of each text")
	runs := flag.Int("runs", 7, "runs of each scanner, of which the median counts")
	keep := flag.String("keep", "", "build in this folder and keep it, as for profiling")
	flag.Parse()
	if err := run(*megabytes<<20, max(*runs, 1), *keep); err != nil {
		fmt.Fprintln(os.Stderr, "lex:", err)
		os.Exit(1)
	}
}

func run(size, runs int, dir string) (err error) {
	if dir == "" {
		if dir, err = os.MkdirTemp("", "lex"); err != nil {
			return err
		}
		defer os.RemoveAll(dir)
	}
	inputs, err := texts(size)
	if err != nil {
		return err
	}
	w := &workshop{dir: dir}
	for name, text := range inputs {
		w.write(name+".txt", string(text))
	}
	hasRe2go := installed("re2go", "re2")
	hasFlex := installed("flex", "flex 2") && installed("cc", "")
	driver := w.buildDriver(hasRe2go)

	fmt.Printf("| MB/s | %s | × the fastest peer |\n|---|%s\n", strings.Join(columns, " | "), strings.Repeat("--:|", len(columns)+1))
	for _, load := range workloads {
		text := load.text + ".txt"
		field := map[string][]string{"Kleene": {driver, text, load.kleene}}
		if load.re2go != "" && hasRe2go {
			field["re2go"] = []string{driver, text, load.re2go}
		}
		if load.flex != "" && hasFlex {
			field["flex"] = []string{w.buildC(load.flex), text}
		}
		if load.standard && hasFlex {
			field["flex -Cf"] = []string{w.buildC(load.flex, "-Cf"), text}
		}
		if load.standard {
			field["go/scanner"] = []string{driver, text, "go/scanner"}
		}
		seconds, err := race(w, field, runs)
		if err != nil {
			return fmt.Errorf("%s: %w", load.title, err)
		}
		printRow(load.title, len(inputs[load.text]), seconds)
	}
	return nil
}

// race runs the commands in turn, each of which prints its time and its checksum, and returns their median times.
func race(w *workshop, field map[string][]string, runs int) (map[string]float64, error) {
	times := map[string][]float64{}
	sums := map[uint32][]string{}
	for range runs {
		for name, command := range field {
			output := w.run(w.dir, command...)
			if w.err != nil {
				return nil, w.err
			}
			var seconds float64
			var sum uint32
			if _, err := fmt.Sscan(output, &seconds, &sum); err != nil {
				return nil, err
			}
			times[name] = append(times[name], seconds)
			sums[sum] = append(sums[sum], name)
		}
		if len(sums) > 1 {
			return nil, fmt.Errorf("the scanners disagree: %v", sums)
		}
	}
	medians := map[string]float64{}
	for name, list := range times {
		slices.Sort(list)
		medians[name] = list[runs/2]
	}
	return medians, nil
}

func printRow(title string, size int, seconds map[string]float64) {
	cells := []string{title}
	var peers []float64
	for _, name := range columns {
		time, ran := seconds[name]
		if !ran {
			cells = append(cells, "")
			continue
		}
		cells = append(cells, fmt.Sprintf("%.0f", float64(size)/1e6/time))
		if name != "Kleene" {
			peers = append(peers, time)
		}
	}
	ratio := ""
	if len(peers) > 0 {
		ratio = fmt.Sprintf("%.2f", slices.Min(peers)/seconds["Kleene"])
	}
	fmt.Printf("| %s | %s |\n", strings.Join(cells, " | "), ratio)
}
