// Package search finds the selected lines of a source, on many threads, and delivers them in order.
//
// What it delivers does not depend on the number of threads or the size of a chunk.
package search

import (
	"bytes"
	"cmp"
	"fmt"
	"strings"
	"sync/atomic"

	"github.com/kleene/kleene/internal/grep/input"
	"github.com/kleene/kleene/matcher"
)

// A Goal is what a search must find out.
type Goal uint8

// The goals.
const (
	Lines Goal = iota // the selected lines, for a Sink
	Count             // how many lines are selected
	Any               // whether a line is selected
)

// Binary is a way to treat binary data, which starts at the line with the first NUL,
// or at the start of the source if that NUL is in its first HeadSize bytes.
type Binary uint8

// The ways to treat binary data.
const (
	BinaryReport Binary = iota // search it, with NUL ending lines, but deliver none of it
	BinaryText                 // NUL is a character like any other
	BinarySkip                 // stop at it, and say that nothing was selected
)

const (
	defaultChunkSize = 240 << 10 // stays in the second-level cache, and leaves room in an arena's slot for its last line
	defaultHeadSize  = 96 << 10  // GNU grep's first buffer
)

// Options configure a Searcher.
type Options struct {
	Goal         Goal
	Binary       Binary
	MaxCount     int64  // stop after this many selected lines; negative for no limit
	LineNumbers  bool   // the sink reads Block.Line and Block.Numbers
	Matches      bool   // the sink wants the matches inside selected lines
	Rewrites     bool   // the sink asks the query for them itself
	Context      bool   // the sink wants unselected lines too
	CountMatches bool   // fill in Result.Matches; not for Goal Any
	Buffered     bool   // as in GNU grep, binary data starts with the buffer of HeadSize bytes that holds a NUL
	WholeRuns    bool   // if the query spans lines, adjacent selected lines must come in one span
	Replace      []byte // if the query spans lines, the template for Block.Replacements; nil for none
	Threads      int    // for one source; 0 means 1
	ChunkSize    int    // 0 for the default
	HeadSize     int    // 0 for the default
}

// A Block is consecutive whole lines, and which of them are selected.
// Only the last line of a source may lack its terminator.
type Block struct {
	Text   []byte
	Offset int64 // of Text in the source
	Line   int64 // the number of Text's first line, from 1

	// Selected is in order. Each span is one line or, if the query is inverted or spans lines, a run of lines.
	Selected []matcher.Span
	// Numbers has, for each span of Selected, how many lines of Text come before it.
	Numbers []int
	// If Located, Matches has the nonempty matches in the selected lines, in order.
	// Otherwise Query.Matches finds them.
	Matches []matcher.Span
	Located bool
	// If the query spans lines, Matches has empty matches too, and Replacements what each expands to.
	Replacements [][]byte
}

// A Sink receives a source's blocks in order, one at a time, on any goroutine.
// Without Options.Context it gets only those with selected lines.
type Sink interface {
	// Print must not keep the block. An error ends the search.
	Print(*Block) error
	// Pending reports whether the sink still wants lines that follow the last selected one.
	Pending() bool
}

// A Result sums up the search of one source.
type Result struct {
	Selected    int64 // lines, or matches if the query spans lines and is not inverted; for Goal Any, 0 or 1
	Lines       int64 // selected, if Matches was asked for
	Unmatched   bool  // all the source was searched, and no line of it matches
	Matches     int64 // in those lines, if asked for; a binary line counts for one
	BinaryMatch bool  // Goal Lines withheld a selected line because it is binary
	Limited     bool  // the search stopped at Options.MaxCount
	Resume      int64 // if Limited, the offset after the last selected line; -1 if that is binary
	Torn        bool  // the source failed while the sink was printing a line
	Exhausted   bool  // the source was read to its end
	Searched    int64 // bytes
	BinaryAt    int64 // the offset of the first NUL, or -1; for BinaryText, only if lines are numbered; a plain count may miss it
	Misread     bool  // the query needs UTF-8, and the source is evidently in a legacy encoding
}

// A Searcher searches one source at a time, and reuses its memory for the next.
type Searcher struct {
	Options
	query   *Query
	source  *input.Source // that is being searched
	layout  input.Layout
	workers []*worker
	arena   input.Arena
	tally   tally
	judging atomic.Bool // the source's encoding matters, and is not yet known
}

// New returns a Searcher for the query.
func New(query *Query, o Options) *Searcher {
	o.ChunkSize = cmp.Or(o.ChunkSize, defaultChunkSize)
	o.HeadSize = cmp.Or(o.HeadSize, defaultHeadSize)
	// Where binary data starts changes no count.
	o.Buffered = o.Buffered && query.span == nil && (o.Binary == BinarySkip || o.Binary == BinaryReport && o.Goal == Lines)
	if o.Buffered {
		o.ChunkSize = o.HeadSize
	}
	if o.Goal != Lines {
		o.LineNumbers, o.Matches, o.Context = false, false, false
		o.Rewrites = false
	}
	s := &Searcher{Options: o, query: query, layout: input.Layout{
		Size:       o.ChunkSize,
		First:      max(o.ChunkSize, o.HeadSize),
		Terminator: query.Terminator(),
	}}
	s.SetBinary(o.Binary)
	return s
}

// SetBinary changes Options.Binary for the sources that follow.
func (s *Searcher) SetBinary(b Binary) {
	if s.query.lines.NullData {
		b = BinaryText
	}
	s.Binary, s.layout.CutAtNUL = b, b != BinaryText
}

// Search searches source. Only Goal Lines uses sink.
// After an error, of the source or the sink, the result covers what came before it.
func (s *Searcher) Search(source *input.Source, sink Sink) (Result, error) {
	if s.MaxCount == 0 {
		return Result{Limited: true, BinaryAt: -1}, source.Unreadable()
	}
	s.judging.Store((s.query.seeksNonASCII || s.query.shunsNonASCII) && !source.Declared())
	t := &s.tally
	*t = tally{Result: Result{BinaryAt: -1}, searcher: s, sink: sink, line: 1}
	s.source = source
	switch {
	case s.query.span != nil:
		s.searchChunks(s.pieces(source))
	case s.inRanges(source):
		s.searchChunks(source.Chunks(s.layout), source.Size)
	default:
		w := s.worker(0)
		p := w.take()
		stream := input.NewStream(source, s.layout)
		for t.add(w.search(stream.Next(), p)) {
		}
		w.put(p)
	}
	t.finish()
	return t.Result, t.err
}

// First returns how many bytes the first chunk of a source covers.
func (s *Searcher) First() int { return s.layout.First }

// inRanges reports whether the source is worth reading out of order. Ranges also hold a huge line only once.
func (s *Searcher) inRanges(source *input.Source) bool {
	return source.At != nil && !s.EndsAtOnce(source) && (s.threads(source.Size) > 1 || source.Size > int64(32*s.layout.First) || source.MustMap())
}

// EndsAtOnce reports whether the source is already known to be binary, and to be skipped for that.
func (s *Searcher) EndsAtOnce(source *input.Source) bool {
	return s.Binary == BinarySkip && bytes.IndexByte(source.Sample(), 0) >= 0
}

// threads returns how many threads a source of that size can keep busy.
func (s *Searcher) threads(size int64) int {
	return int(max(1, min(int64(s.Threads), size/int64(2*s.ChunkSize))))
}

func (s *Searcher) worker(i int) *worker {
	for len(s.workers) <= i {
		s.workers = append(s.workers, &worker{Searcher: s})
	}
	return s.workers[i]
}

// Explain describes how source would be searched. It consumes none of it.
func (s *Searcher) Explain(source *input.Source) string {
	var sample []byte
	if source.At != nil {
		sample = (&input.Ranges{Layout: s.layout, At: source.At}).Read(0, new(input.Buffer)).Text
	}
	var text strings.Builder
	explain := func(title string, e *expression) {
		text.WriteString(title + strings.TrimSuffix(e.explain(s.query.lines, sample), "\n") + "\n")
		if e.refers() {
			text.WriteString("references:   the plan above reads each as its group's pattern, and a backtracker confirms what that selects\n")
		}
	}
	explain("", s.query.required[0])
	for _, e := range s.query.required[1:] {
		explain("and:\n", e)
	}
	if s.query.excluded != nil {
		explain("not:\n", s.query.excluded)
	}
	return text.String() + "input: " + s.explainInput(source) + "\n"
}

func (s *Searcher) explainInput(source *input.Source) string {
	how := "read"
	switch {
	case s.query.span != nil && s.query.span.cuttable:
		return "whole in memory, and cut for the threads where no match can cross"
	case s.query.span != nil:
		return "whole in memory, on one thread"
	case !s.inRanges(source):
		return "read in order, on one thread"
	case source.MustMap():
		how = "mapped"
	case source.MayMap():
		how = "read, or mapped if that measures faster,"
	}
	return fmt.Sprintf("%s in chunks of %d KiB; threads: %d", how, s.ChunkSize>>10, s.threads(source.Size))
}
