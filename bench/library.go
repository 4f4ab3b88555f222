package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"time"

	"golang.org/x/exp/mmap"

	"github.com/kleene/kleene/bench/internal/corpus"
	"github.com/kleene/kleene/matcher"
)

const (
	libraryText = 2 << 20
	scannerText = 16 // megabytes at most, since package regexp takes seconds for them
)

// fastest returns the best time of at least two runs, and the answer.
func fastest(run func() int) (best time.Duration, answer int) {
	for n, begin := 0, time.Now(); n < 2 || time.Since(begin) < 200*time.Millisecond; n++ {
		start := time.Now()
		answer = run()
		if elapsed := time.Since(start); n == 0 || elapsed < best {
			best = elapsed
		}
	}
	return best, answer
}

// duel prints a row for package regexp's way and ours of getting one answer.
func duel(name string, size int, theirs, ours func() int) (ratio float64, err error) {
	theirTime, want := fastest(theirs)
	ourTime, got := fastest(ours)
	if got != want {
		return 0, fmt.Errorf("%s: matcher's answer is %d and regexp's is %d", name, got, want)
	}
	speed := func(d time.Duration) string { return digits(float64(size) / 1e6 / d.Seconds()) }
	ratio = theirTime.Seconds() / ourTime.Seconds()
	row(name, speed(theirTime), speed(ourTime), times(ratio))
	return ratio, nil
}

// library times the same calls of both libraries on texts in memory.
func (s *suite) library() error {
	header("workload", "regexp, MB/s", "matcher, MB/s", "speed-up")
	var ratios []float64
	for _, w := range libraryWorkloads {
		if !strings.Contains(w.name, s.only) {
			continue
		}
		text, err := corpus.Text(w.text, libraryText)
		if err != nil {
			return err
		}
		lines, std, re := bytes.Split(text, []byte("\n")), regexp.MustCompile(w.pattern), matcher.MustCompile(w.pattern)
		ratio, err := duel(w.name, len(text), func() int { return w.use(std, text, lines) }, func() int { return w.use(re, text, lines) })
		if err != nil {
			return err
		}
		ratios, s.bars = append(ratios, ratio), append(s.bars, bar{"matcher over regexp", w.name, ratio})
	}
	if len(ratios) > 0 {
		fmt.Printf("\nGeometric mean: %s. Worst: %s.\n", times(geometricMean(ratios)), times(slices.Min(ratios)))
	}
	return nil
}

// scanned names the library's workloads whose patterns the line scanner gets.
var scanned = []string{"literal", "any case", "few literals", "inner literal", "class run", "classes", "no rare byte", "many DFA states"}

// scanner counts the matching lines of memory-mapped files on one thread.
func (s *suite) scanner() error {
	header("workload", "regexp, MB/s", "line scanner, MB/s", "speed-up")
	for _, w := range libraryWorkloads {
		if !slices.Contains(scanned, w.name) || !strings.Contains(w.name, s.only) {
			continue
		}
		path, err := s.file(w.text, min(s.megabytes, scannerText))
		if err != nil {
			return err
		}
		file, err := mmap.Open(path)
		if err != nil {
			return err
		}
		std, lines := regexp.MustCompile(w.pattern), matcher.MustCompile(w.pattern).NewLineSearcher(matcher.LineOptions{})
		eachLine := func(text []byte) (count int) {
			for line := range bytes.Lines(text) {
				if std.Match(line[:len(line)-1]) {
					count++
				}
			}
			return count
		}
		_, err = duel(w.name, file.Len(), func() int { return countIn(file, eachLine) }, func() int { return countIn(file, lines.Count) })
		if err := errors.Join(err, file.Close()); err != nil {
			return err
		}
	}
	return nil
}

// countIn sums a count over blocks of whole lines, none of which is as long as a block.
func countIn(file io.ReaderAt, count func([]byte) int) (total int) {
	block := make([]byte, 256<<10)
	for offset := int64(0); ; {
		n, _ := file.ReadAt(block, offset)
		if n = bytes.LastIndexByte(block[:n], '\n') + 1; n == 0 {
			return total
		}
		total, offset = total+count(block[:n]), offset+int64(n)
	}
}
