package main

import (
	"bytes"
	"hash/crc32"
	"io"

	"github.com/kleene/kleene/bench/internal/corpus"
	"github.com/kleene/kleene/bench/internal/peer"
	"github.com/kleene/kleene/matcher"
)

// library is what the workloads call of either regexp or matcher.
type library interface {
	Match([]byte) bool
	MatchReader(io.RuneReader) bool
	FindAllIndex([]byte, int) [][]int
	FindSubmatchIndex([]byte) []int
	FindReaderSubmatchIndex(io.RuneReader) []int
	FindAllSubmatchIndex([]byte, int) [][]int
	ReplaceAll(src, repl []byte) []byte
}

// A use asks the same of each part of a text, and sums up the answers so that they can be compared.
type use struct {
	byLine bool // otherwise the text is one part
	call   func(re library, part []byte) int

	// The C engines allocate nothing, so beside them matcher gets the calls that do not either.
	// Both fields are empty if those engines have no such call.
	question peer.Question
	lean     func(re *matcher.Regexp, part []byte) int
}

var (
	findAll = use{
		call:     func(re library, text []byte) int { return sum(re.FindAllIndex(text, -1)...) },
		question: peer.Spans,
		lean: func(re *matcher.Regexp, text []byte) (total int) {
			for start, end := range re.AllIndex(text) {
				total += start + end + 2
			}
			return total
		},
	}
	findAllGroups = use{
		call:     func(re library, text []byte) int { return sum(re.FindAllSubmatchIndex(text, -1)...) },
		question: peer.Groups,
		lean: func(re *matcher.Regexp, text []byte) (total int) {
			for offsets := range re.AllSubmatchIndex(text) {
				total += sum(offsets)
			}
			return total
		},
	}
	replaceAll = use{
		call: func(re library, text []byte) int {
			return int(crc32.ChecksumIEEE(re.ReplaceAll(text, []byte("peer=$1.x"))))
		},
	}
	matchLines = use{
		byLine:   true,
		call:     func(re library, line []byte) int { return oneIf(re.Match(line)) },
		question: peer.Test,
		lean:     func(re *matcher.Regexp, line []byte) int { return oneIf(re.Match(line)) },
	}
	captureLines = use{
		byLine:   true,
		call:     func(re library, line []byte) int { return sum(re.FindSubmatchIndex(line)) },
		question: peer.FirstGroups,
		lean: func(re *matcher.Regexp, line []byte) int {
			var room [16]int
			return sum(re.AppendSubmatchIndex(room[:0], line))
		},
	}
)

func sum(matches ...[]int) (total int) {
	for _, offsets := range matches {
		for _, offset := range offsets {
			total += offset + 1
		}
	}
	return total
}

func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

// onEach returns a function that sums a call's answers for some texts.
func onEach[R library](re R, call func(R, []byte) int, texts [][]byte) func() int {
	return func() (total int) {
		for _, text := range texts {
			total += call(re, text)
		}
		return total
	}
}

const libraryText = 2 << 20

// input returns the workload's text, and the parts that its use asks about.
func (w libraryWorkload) input() (text []byte, parts [][]byte, err error) {
	text, err = corpus.Text(w.text, libraryText)
	if w.use.byLine {
		return text, splitLines(text), err
	}
	return text, [][]byte{text}, err
}

func splitLines(text []byte) [][]byte {
	return bytes.Split(bytes.TrimSuffix(text, []byte("\n")), []byte("\n"))
}
