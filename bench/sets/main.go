// Command sets times matcher.Set beside Hyperscan, where that is installed, and beside a loop over
// package regexp. It checks that all give the same answers, and prints tables of docs/performance.md.
package main

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"math"
	"os"
	"regexp"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/kleene/kleene/bench/internal/peer"
	"github.com/kleene/kleene/matcher"
)

type workload struct {
	title string
	rules []string
	text  []byte
}

// A result is the best time for a text, and the sum of the matching rules' numbers, counted from 1.
type result struct {
	seconds  float64
	checksum int
}

const (
	blockSize  = 16 << 10
	packetSize = 1460
	// regexpBytes is as much of a text as the loop over regexp is given, since it takes a thousand times longer.
	regexpBytes = 2 * blockSize
)

func main() {
	kilobytes := flag.Int("kb", 1024, "size of each text")
	only := flag.String("only", "", "run only the workloads whose name contains this")
	rules := flag.String("rules", "", "time the patterns in this `file`, one a line, in place of the built-in workloads")
	text := flag.String("text", "", "the `file` that -rules searches")
	flag.Parse()
	workloads, err := choose(*kilobytes<<10, *only, *rules, *text)
	if err == nil {
		err = run(workloads)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "sets:", err)
		os.Exit(1)
	}
}

func choose(size int, only, rulesPath, textPath string) (workloads []workload, err error) {
	if rulesPath != "" || textPath != "" {
		w, err := load(rulesPath, textPath)
		return []workload{w}, err
	}
	if size <= 0 {
		return nil, errors.New("-kb must be at least 1")
	}
	for _, k := range kinds {
		if !strings.Contains(k.title, only) {
			continue
		}
		w, err := k.workload(size)
		if err != nil {
			return nil, err
		}
		workloads = append(workloads, w)
	}
	if len(workloads) == 0 {
		return nil, fmt.Errorf("no workload's name contains %q", only)
	}
	return workloads, nil
}

func load(rulesPath, textPath string) (w workload, err error) {
	if rulesPath == "" || textPath == "" {
		return w, errors.New("-rules and -text go together")
	}
	rules, err := os.ReadFile(rulesPath)
	if err != nil {
		return w, err
	}
	if !utf8.Valid(rules) || bytes.IndexByte(rules, 0) >= 0 {
		return w, fmt.Errorf("%s: the rules are not in UTF-8", rulesPath)
	}
	w.title = rulesPath
	w.rules = strings.FieldsFunc(strings.TrimPrefix(string(rules), "\ufeff"), func(r rune) bool { return r == '\n' || r == '\r' })
	w.text, err = os.ReadFile(textPath)
	if err == nil && len(w.text) == 0 {
		err = fmt.Errorf("%s is empty", textPath)
	}
	return w, err
}

func run(workloads []workload) error {
	dir, err := os.MkdirTemp("", "sets")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	hyperscan, err := peer.Hyperscan.Build(dir)
	if err != nil {
		fmt.Fprintln(os.Stderr, "sets:", err)
	}
	fmt.Println("| rules | count | texts | `Set`, MB/s | × Hyperscan | × `regexp` loop | `Stream`, MB/s |\n|---|--:|---|--:|--:|--:|--:|")
	for _, w := range workloads {
		for _, block := range []int{peer.Lines, blockSize} {
			if err := printRow(w, block, hyperscan); err != nil {
				return fmt.Errorf("%s: %w", w.title, err)
			}
		}
	}
	fmt.Println("\n| rules | `CompileSet`, ms | with the first search | `regexp.Compile` of each | idle `Stream`, bytes |\n|---|--:|--:|--:|--:|")
	for _, w := range workloads {
		if err := printCosts(w); err != nil {
			return fmt.Errorf("%s: %w", w.title, err)
		}
	}
	return nil
}

// printRow measures a workload cut into blocks of some size, or into lines. The driver may be nil.
func printRow(w workload, block int, hyperscan *peer.Driver) error {
	set, err := matcher.CompileSet(w.rules...)
	if err != nil {
		return err
	}
	parts := cut(w.text, block)
	ours := measure(parts, set.AppendMatches)
	streamed := measure(parts, byStream(set))
	few := cut(w.text[:min(len(w.text), regexpBytes)], block)
	loop := measure(few, byRegexp(w.rules))
	if streamed.checksum != ours.checksum || loop.checksum != checksum(few, set.AppendMatches) {
		return errors.New("the answers of Set, Stream and regexp differ")
	}
	overPeer := "–"
	if hyperscan != nil {
		seconds, err := hyperscan.Seconds(peer.Job{Patterns: w.rules, Question: peer.Test, Text: w.text, Block: block}, ours.checksum)
		switch {
		case peer.HasNoTime(err):
			overPeer = err.Error()
		case err != nil:
			return err
		default:
			overPeer = fmt.Sprintf("%.2f", seconds/ours.seconds)
		}
	}
	speed := func(r result, size int) float64 { return float64(size) / 1e6 / r.seconds }
	texts := "lines"
	if block > 0 {
		texts = fmt.Sprintf("%d KB", block>>10)
	}
	fmt.Printf("| %s | %d | %s | %.0f | %s | %.0f | %.0f |\n", w.title, len(w.rules), texts, speed(ours, len(w.text)), overPeer,
		speed(ours, len(w.text))/speed(loop, min(len(w.text), regexpBytes)), speed(streamed, len(w.text)))
	return nil
}

func cut(text []byte, block int) [][]byte {
	if block > 0 {
		return slices.Collect(slices.Chunk(text, block))
	}
	return bytes.Split(bytes.TrimSuffix(text, []byte("\n")), []byte("\n"))
}

// An engine appends the rules that match a text.
type engine func(dst []int, text []byte) []int

func byRegexp(rules []string) engine {
	each := make([]*regexp.Regexp, len(rules))
	for i, rule := range rules {
		each[i] = regexp.MustCompile(rule)
	}
	return func(dst []int, text []byte) []int {
		for i, re := range each {
			if re.Match(text) {
				dst = append(dst, i)
			}
		}
		return dst
	}
}

func byStream(set *matcher.Set) engine {
	stream := set.NewStream()
	return func(dst []int, text []byte) []int {
		stream.Reset()
		for piece := range slices.Chunk(text, packetSize) {
			stream.Write(piece) // which cannot fail in the Go dialect
		}
		return stream.AppendMatches(dst)
	}
}

func checksum(parts [][]byte, e engine) (sum int) {
	var found []int
	for _, part := range parts {
		found = e(found[:0], part)
		for _, rule := range found {
			sum += rule + 1
		}
	}
	return sum
}

// measure returns the best of the passes that begin within the time that the driver takes too.
func measure(parts [][]byte, e engine) result {
	best := result{seconds: math.Inf(1)}
	for begin := time.Now(); time.Since(begin) < 300*time.Millisecond; {
		start := time.Now()
		best.checksum = checksum(parts, e)
		best.seconds = min(best.seconds, time.Since(start).Seconds())
	}
	return best
}
