package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"slices"
	"strings"
	"time"

	"golang.org/x/exp/mmap"

	"github.com/kleene/kleene/internal/grep/input"
	"github.com/kleene/kleene/matcher"
)

const (
	scannerBlock = 256 << 10
	regexpSample = 8 << 20 // bytes of each file that package regexp gets, since it takes seconds for all
)

// scanned names the library's workloads whose patterns the line scanner gets.
var scanned = []string{"literal", "any case", "few literals", "inner literal", "class run", "classes", "no rare byte", "many DFA states"}

// scanner counts the matching lines of memory-mapped files on one thread, beside package regexp and beside only reading them.
func (s *suite) scanner() error {
	header("workload", "regexp, MB/s", "only reading", "scanner, copied from `x/exp/mmap`", "scanner, in place", "over regexp", "over reading")
	for _, w := range libraryWorkloads {
		if !slices.Contains(scanned, w.name) || !strings.Contains(w.name, s.only) {
			continue
		}
		path, err := s.file(w.text, s.megabytes)
		if err == nil {
			err = scanFile(w, path)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", w.name, err)
		}
	}
	return nil
}

// scanFile prints one row. The times include opening the file, mapping it and unmapping it.
func scanFile(w libraryWorkload, path string) error {
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	sample := text[:bytes.LastIndexByte(text[:min(len(text), regexpSample)], '\n')+1]
	std := regexp.MustCompile(w.pattern)
	lines := matcher.MustCompile(w.pattern).NewLineSearcher(matcher.LineOptions{})
	stdTime, want := fastest(func() (count int) {
		for line := range bytes.Lines(sample) {
			if std.Match(line[:len(line)-1]) {
				count++
			}
		}
		return count
	})
	if got := lines.Count(sample); got != want {
		return fmt.Errorf("the scanner counts %d lines and regexp %d", got, want)
	}

	timed := func(way func(path string, count counter) (int, error), count counter) (time.Duration, int) {
		return fastest(func() int {
			total, failure := way(path, count)
			err = errors.Join(err, failure)
			return total
		})
	}
	readTime, _ := timed(countRead, func([]byte) int { return 0 })
	copiedTime, copied := timed(countCopied, lines.Count)
	inPlaceTime, inPlace := timed(countInPlace, lines.Count)
	if err != nil {
		return err
	}
	if copied != inPlace {
		return fmt.Errorf("the scanner counts %d lines in copies and %d in place", copied, inPlace)
	}
	speed := func(text []byte, d time.Duration) float64 { return float64(len(text)) / 1e6 / d.Seconds() }
	theirs, reading, ours := speed(sample, stdTime), speed(text, readTime), speed(text, inPlaceTime)
	row(w.name, digits(theirs), digits(reading), digits(speed(text, copiedTime)), digits(ours), times(ours/theirs), times(ours/reading))
	return nil
}

// A counter counts some of the lines in a text.
type counter func(text []byte) int

func countRead(path string, count counter) (int, error) {
	file, err := os.Open(path)
	if err != nil {
		return 0, err
	}
	defer file.Close()
	return countBlocks(file, count)
}

func countCopied(path string, count counter) (int, error) {
	file, err := mmap.Open(path)
	if err != nil {
		return 0, err
	}
	defer file.Close()
	return countBlocks(file, count)
}

// countInPlace maps the file as fgrep does.
func countInPlace(path string, count counter) (int, error) {
	source, err := (&input.Opener{First: scannerBlock, Access: input.Mapped}).Open(input.Path{Name: path})
	if err != nil {
		return 0, err
	}
	defer source.Close()
	whole := source.Whole(input.Layout{Size: scannerBlock, First: scannerBlock, Terminator: '\n'})
	return count(whole.Text), whole.Err
}

// countBlocks sums a count over blocks of whole lines, none of which is as long as a block.
func countBlocks(file io.ReaderAt, count counter) (total int, err error) {
	block := make([]byte, scannerBlock)
	for offset := int64(0); ; {
		n, err := file.ReadAt(block, offset)
		if err != nil && err != io.EOF {
			return 0, err
		}
		n = bytes.LastIndexByte(block[:n], '\n') + 1
		if n == 0 {
			return total, nil
		}
		total += count(block[:n])
		offset += int64(n)
	}
}
