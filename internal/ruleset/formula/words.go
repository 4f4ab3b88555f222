package formula

import (
	"slices"
	"strings"

	"github.com/kleene/kleene/internal/ruleset/literal"
)

// words is a set of literals, which may hold the empty one. Its list is never changed.
type words struct {
	list    []literal.Literal
	rate    float64 // the sum of the literals' rates
	longest int
}

// emptyWord tells nothing: every text starts with it.
var emptyWord = words{list: []literal.Literal{""}, rate: 1}

const (
	// rareRate is a rate that is not worth more literals to lower.
	rareRate = 1e-6
	// fewWords may always be spelt out, so that colou?r needs no confirming.
	fewWords = 4
	// maxProduct bounds the literals that two sets may multiply to.
	maxProduct = 64
	// minGain is the factor by which a product must lower the rate.
	minGain = 4
)

func oneWord(l literal.Literal) words {
	return words{list: []literal.Literal{l}, rate: l.Rate(), longest: l.Len()}
}

// add takes in other. Only the maker of w's list may call it.
func (w *words) add(other words) {
	w.list = append(w.list, other.list...)
	w.rate += other.rate
	w.longest = max(w.longest, other.longest)
}

func (w words) isEmptyWord() bool { return w.longest == 0 }

// worthJoining reports whether the product with next filters better than the two would apart.
func (w words) worthJoining(next words) bool {
	count := len(w.list) * len(next.list)
	best := min(w.rate, next.rate)
	switch {
	case count <= fewWords:
		return true
	case len(w.list) == 1:
		return w.rate > rareRate
	case len(next.list) == 1:
		return next.rate > rareRate
	}
	return count <= maxProduct && best > rareRate && w.rate*next.rate*minGain < best
}

func (w words) times(next words) words {
	switch {
	case w.isEmptyWord():
		return next
	case next.isEmptyWord():
		return w
	}
	list := make([]literal.Literal, 0, len(w.list)*len(next.list))
	for _, first := range w.list {
		for _, second := range next.list {
			list = append(list, first+second)
		}
	}
	return words{list: list, rate: w.rate * next.rate, longest: w.longest + next.longest}
}

// distinct returns the literals in order, each once.
func (w words) distinct() []literal.Literal {
	if len(w.list) == 1 {
		return w.list
	}
	list := slices.Clone(w.list)
	slices.Sort(list)
	return slices.Compact(list)
}

// shortest is distinct without the literals that begin with another, and so occur only where it does.
func (w words) shortest() []literal.Literal {
	list := w.distinct()
	kept := 1
	for _, l := range list[1:] {
		if !strings.HasPrefix(string(l), string(list[kept-1])) {
			list[kept] = l
			kept++
		}
	}
	return list[:kept]
}
