package perl

import (
	"sync"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/prefilter"
)

// A skipper passes over text in which no match of a pattern's outline begins.
type skipper interface {
	// skip returns the start of a character, from from on, before which none begins, or false if none
	// begins at all. It need not be asked again before hit, which is the end of the text if it cannot help.
	skip(text []byte, from int) (begin, hit int, ok bool)
}

const (
	filterBytes = 16       // the least text worth a prefilter
	sampleBytes = 32 << 10 // the least text worth choosing one for
)

// filters are the prefilters of an outline, each built when first needed. Either may be nil.
type filters struct {
	outline          *syntax.Tree
	general, sampled struct {
		sync.Once
		*prefilter.Prefilter
	}
}

// forText returns the prefilter for any text, or if this one is long for texts like the first long one.
func (f *filters) forText(text []byte) *prefilter.Prefilter {
	if len(text) < sampleBytes {
		f.general.Do(func() { f.general.Prefilter = prefilter.New(f.outline, nil, prefilter.Any) })
		return f.general.Prefilter
	}
	f.sampled.Do(func() { f.sampled.Prefilter = prefilter.New(f.outline, text, prefilter.Any) })
	return f.sampled.Prefilter
}

// A filterSkipper skips with a prefilter for as long as that pays.
type filterSkipper struct {
	*filters
	credit  int // bytes skipped, less those that the DFA could have read in the time
	resting int // bytes to be left to the DFA
}

// These are in bytes that the DFA reads in the same time.
const (
	skipCost    = 12 // calling the prefilter, and starting the DFA again
	skipDebt    = 1 << 11
	skipSavings = 1 << 15
	skipRest    = 32 * skipDebt
)

func (f *filterSkipper) skip(text []byte, from int) (begin, hit int, ok bool) {
	if f.resting > 0 {
		length := min(f.resting, len(text)-from)
		f.resting -= length + 1
		return from, from + length, true
	}
	if len(text)-from < filterBytes {
		return from, len(text), true
	}
	filter := f.forText(text)
	if filter == nil {
		return from, len(text), true
	}
	work := skipCost
	hit, _ = filter.Next(text, from, &work)
	begin = len(text)
	if hit >= 0 {
		begin = filter.Rewind(text, from, hit)
	}
	f.credit = min(f.credit+begin-from-work, skipSavings)
	if f.credit < -skipDebt {
		f.credit = 0
		f.resting = skipRest
	}
	return begin, hit, hit >= 0
}
