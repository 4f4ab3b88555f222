package analysis

import (
	"errors"
	"sort"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/dfa"
	"github.com/kleene/kleene/internal/clip"
	"github.com/kleene/kleene/internal/lexgen/spec"
)

// This file finds the rule to name when the DFA passes a limit. Each search has a budget
// in units of weight, so that a refusal costs little more than the construction that failed.
const (
	aloneBudget = 2_000_000
	strawBudget = 20_000_000
	maxFailures = 4 // of lastStraw's tries
)

// weight is about the work that it took to build d.
func weight(d *dfa.DFA) (sum int64) {
	for _, subset := range d.Subsets {
		sum += int64((1 + len(subset)) * d.Alphabet.Len())
	}
	return sum
}

// tryAlone builds rules one at a time, and returns the heaviest that it met. One rule
// is usually to blame for an explosion, and alone it explodes at less cost.
func tryAlone(s *spec.Spec) (heaviest *spec.Rule, err error) {
	var spent, most int64
	for i, r := range s.Rules {
		if r.Pattern == nil || r.Pattern.Head.Op == syntax.OpLiteral && r.Pattern.Trail == nil || spent > aloneBudget {
			continue
		}
		d, err := determinize(s, compile.Thompson, nil, whole(r.Pattern))
		if err != nil {
			return nil, s.Source.Errorf(r.Offset, "rule %s is too complex: %v", clip.Text(r.Text), err)
		}
		w := weight(d)
		if spent += w; w > most {
			heaviest, most = &s.Rules[i], w
		}
	}
	return heaviest, nil
}

// blame places the error of building all the rules together.
func blame(s *spec.Spec, heaviest *spec.Rule, err error) error {
	if costly(err) && heaviest != nil {
		return s.Source.Errorf(heaviest.Offset, "rule %s is too complex together with the others: %v", clip.Text(heaviest.Text), err)
	}
	r := lastStraw(s)
	return s.Source.Errorf(r.Offset, "rule %s is too complex together with those before it: %v", clip.Text(r.Text), err)
}

// costly reports whether a construction failed in a way that is too slow to repeat.
func costly(err error) bool {
	limit, ok := errors.AsType[*dfa.LimitError](err)
	return ok && (limit.Memory || limit.Work)
}

// lastStraw returns the first rule with which the DFA is too large, or a later one if the budget
// runs out. It tries short lists of rules first, since a failure costs more the more rules there are.
func lastStraw(s *spec.Spec) spec.Rule {
	left := int64(strawBudget)
	fails := func(last int) bool {
		if left <= 0 {
			return false
		}
		d, _, err := subsets(s, s.Rules[:last+1])
		switch {
		case err == nil:
			left -= weight(d)
		case costly(err):
			left = 0
		default:
			left -= strawBudget / maxFailures
		}
		return err != nil
	}
	low, high := 0, 1
	for high < len(s.Rules)-1 && !fails(high) {
		low, high = high+1, 2*high+1
	}
	high = min(high, len(s.Rules)-1)
	return s.Rules[low+sort.Search(high-low, func(i int) bool { return fails(low + i) })]
}
