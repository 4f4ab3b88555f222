package perl

import (
	"unicode/utf8"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/perl/opening"
	"github.com/kleene/kleene/internal/perl/product"
	"github.com/kleene/kleene/internal/prefilter"
)

// This file passes over the text in which no match can begin.

// A filter is a way to do that. It has at most one of its fields; with neither, the DFA reads every byte.
type filter struct {
	opening *opening.Filter
	factor  factorFinder // for the pattern's outline
}

// A factorFinder is a prefilter.Prefilter, or what stands for one in tests.
type factorFinder interface {
	Next(text []byte, from int, work *int) prefilter.Hit
	Rewind(text []byte, floor, at int) int
}

const (
	// Choosing a filter takes as long as the DFA does on some 500 KB, so none is chosen for much less.
	rentBytes = 256 << 10

	sampleBytes  = 16 << 10
	samplePieces = 32
)

// What the parts of a search cost, in nanoseconds.
const (
	dfaByteCost    = 1.5
	restartCost    = 20 // leaving the DFA and starting it again
	factorByteCost = 0.07
	factorCallCost = 30
)

// learn adopts the pattern's filter if it has one. Otherwise, once there has been enough text, it samples
// that and chooses one.
func (s *Searcher) learn(text []byte) {
	s.rent = max(s.rent-len(text), 0)
	if s.rent == 0 {
		s.addToSample(text)
	}
	if len(s.sample) >= sampleBytes {
		s.choosing.Do(func() { s.chosen.Store(new(s.chooseFilter(s.sample))) })
	}
	if chosen := s.chosen.Load(); chosen != nil {
		s.filter = *chosen
		s.sample = nil
		s.learning = false
	}
}

func (s *Searcher) addToSample(text []byte) {
	if len(text) < sampleBytes {
		s.sample = append(s.sample, text...)
		return
	}
	for i := range samplePieces {
		s.sample = append(s.sample, text[i*(len(text)/samplePieces):][:sampleBytes/samplePieces]...)
	}
}

func (p *pattern) chooseFilter(sample []byte) (best filter) {
	least := dfaByteCost * float64(len(sample))
	if f := opening.New(p.program, sample); f != nil {
		cost, runs := f.Cost(sample)
		cost += restartCost * float64(runs)
		if cost < least {
			best, least = filter{opening: f}, cost
		}
	}
	if f := prefilter.New(p.outline, sample, prefilter.Any); f != nil && factorCost(f, sample) < least {
		best = filter{factor: f}
	}
	return best
}

func factorCost(f factorFinder, sample []byte) float64 {
	work, reread := 0, 0
	for from := 0; from < len(sample); {
		hit := f.Next(sample, from, &work).At
		if hit < 0 {
			break
		}
		work += factorCallCost + restartCost
		reread += hit - f.Rewind(sample, from, hit)
		from = hit + 1
	}
	return float64(work) + 2*dfaByteCost*float64(reread) + factorByteCost*float64(len(sample))
}

// A filter is rested when it has skipped too little of late. These are in bytes that the DFA reads in the same time.
const (
	skipCost    = 6 // the least that a call costs
	collectCost = 4 // an offset that passes in vain, among those that are tried together
	skipDebt    = 1 << 11
	skipSavings = 1 << 15
	skipRest    = 32 * skipDebt

	// shortestSkip is the least text worth a call.
	shortestSkip = 16
)

// searchSkipping runs the DFA wherever the filter cannot rule a match out.
func (s *Searcher) searchSkipping(d *product.DFA, slots []int) product.Result {
	text := s.text
	for from := s.series.At; ; {
		begin, pause, mode := from, len(text), product.Anywhere
		switch {
		case s.unfiltered > 0:
			pause = from + s.unfiltered
		case len(text)-from < shortestSkip:
		case s.filter.opening != nil:
			begin, pause, mode = s.skipToOpening(from)
		default:
			begin, pause, mode = s.skipToFactor(from)
		}
		s.skipCredit = min(s.skipCredit+begin-from, skipSavings)
		if begin > len(text) {
			return product.Result{Outcome: product.NoMatch}
		}
		result := d.Search(text, begin, mode, pause, slots)
		if s.unfiltered > 0 {
			s.unfiltered -= result.Stop - from
		} else if mode == product.UntilIdle {
			s.chargeSkip(result.Outcome)
		}
		if result.Outcome != product.Idle {
			return result
		}
		from = result.Stop
	}
}

// chargeSkip counts a call of the filter. After a match the DFA must start again anyway, so that costs less.
func (s *Searcher) chargeSkip(outcome product.Outcome) {
	if outcome == product.Idle {
		s.creditSkip(-2 * skipCost)
	} else {
		s.creditSkip(-skipCost)
	}
}

func (s *Searcher) creditSkip(bytes int) {
	s.skipCredit = min(s.skipCredit+bytes, skipSavings)
	if s.skipCredit < -skipDebt {
		s.skipCredit = 0
		s.unfiltered = skipRest
	}
}

// skipToOpening returns the start of a character, from from on, before which no match begins, and how the DFA
// is to search from there. That start is beyond the text if there is no match.
func (s *Searcher) skipToOpening(from int) (begin, pause int, mode product.Mode) {
	at, final := s.filter.opening.Next(&s.cursor, s.text, from)
	begin = at
	if at < len(s.text) && !utf8.RuneStart(s.text[at]) {
		begin = s.startOfChar(from, at)
	}
	if final {
		return begin, len(s.text), product.Anywhere
	}
	return begin, at, product.UntilIdle
}

// startOfChar returns the start of a character that lies from floor, which is one, to at, and near at.
func (s *Searcher) startOfChar(floor, at int) int {
	if s.program.Encoding == syntax.Bytes {
		return at
	}
	for back := at; back > at-utf8.UTFMax; back-- {
		if back == floor || utf8.RuneStart(s.text[back]) {
			return back
		}
	}
	return at // too far from any lead byte to be part of a character
}

// skipToFactor is skipToOpening by the prefilter.
func (s *Searcher) skipToFactor(from int) (begin, pause int, mode product.Mode) {
	text := s.text
	floor := s.back(from, s.lead.Max)
	work := 0
	hit := s.filter.factor.Next(text, floor, &work).At
	s.skipCredit -= work + skipCost
	if hit < 0 {
		return len(text) + 1, 0, product.Anywhere
	}
	begin = s.filter.factor.Rewind(text, floor, hit)
	for i := 0; i < s.lead.Min && begin <= len(text); i++ {
		begin += s.widthAt(begin)
	}
	// The hit may lie in a look-behind, so the DFA must not pause before the match has begun.
	return max(begin, from), hit + s.lead.Max, product.UntilIdle
}
