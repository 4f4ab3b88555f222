package analysis

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/dfa"
	"github.com/kleene/kleene/internal/clip"
	"github.com/kleene/kleene/internal/lexgen/spec"
)

// warnings checks the rules. matches lists those that match in each state of d, and d.Accepts
// the first of them, which can get their turn.
func warnings(s *spec.Spec, actions []Action, d *dfa.DFA, matches [][]int32) (list []*spec.Diagnostic) {
	entered := make([]bool, d.Len()) // by a character; an empty match loses to the default rule
	for _, to := range d.Next {
		entered[to] = true
	}
	wins, hiders := make([]bool, len(s.Rules)+1), make([][]int32, len(s.Rules)+1)
	for state, winners := range d.Accepts {
		if !entered[state] {
			continue
		}
		for i, r := range matches[state] {
			if last := winners[len(winners)-1]; i < len(winners) {
				wins[r] = true
			} else if len(hiders[r]) <= maxNamed && !slices.Contains(hiders[r], last) {
				hiders[r] = append(hiders[r], last)
			}
		}
	}
	warn := func(at int, format string, args ...any) {
		list = append(list, s.Source.Warnf(at, format, args...))
	}
	for i, r := range s.Rules {
		if r.Pattern == nil {
			if len(r.Taken) > 0 {
				warn(r.Offset, "rule can never match in start condition %s, which already has an <<EOF>> rule", s.Conditions[r.Taken[0]].Name)
			} else if len(r.Conditions) == 0 {
				warn(r.Offset, "rule can never match: every start condition already has an <<EOF>> rule")
			}
			continue
		}
		least, _ := byteLength(r.Pattern.Head, s.Encoding())
		switch {
		case !wins[i] && len(hiders[i]) > 0:
			warn(r.Offset, "rule can never match: it is hidden by %s", nameRules(s, hiders[i]))
		case !wins[i] && least > 0:
			warn(r.Offset, "rule can never match: no text fits its pattern")
		case !wins[i]:
			warn(r.Offset, "rule can never match: it matches only the empty string, which never makes a token")
		case actions[i].Stalls:
			warn(r.Offset, "yyless(0) gives the whole token back, and then the scanner does not advance; change the start condition too")
		case least == 0 && r.Pattern.Trail != nil && !actions[i].Advances && winsEmpty(s, d, i):
			warn(r.Offset, "rule matches the empty string before its trailing context, and then the scanner does not advance")
		}
	}
	if s.Options.NoDefault && wins[len(s.Rules)] {
		for c, condition := range s.Conditions {
			if example, where := unmatched(s, d, c); example != "" {
				warn(s.RulesAt, "nodefault is set, but no rule matches %q in start condition %s%s", example, condition.Name, where)
			}
		}
	}
	return list
}

// winsEmpty reports whether a rule wins on some text that is all trailing context.
func winsEmpty(s *spec.Spec, d *dfa.DFA, rule int) bool {
	r := s.Rules[rule]
	trail, err := determinize(s, compile.Thompson, d.Alphabet, r.Pattern.Trail)
	if err != nil {
		return true
	}
	type pair struct{ scanner, trail int32 }
	var work []pair
	for _, c := range r.Conditions {
		work = append(work, pair{d.Starts[2*c], trail.Starts[0]}, pair{d.Starts[2*c+1], trail.Starts[0]})
	}
	seen := map[pair]bool{}
	for ; len(work) > 0 && len(seen) < maxStates; work = work[1:] {
		for class, to := range trail.Row(work[0].trail) {
			next := pair{d.Row(work[0].scanner)[class], to}
			if seen[next] || len(trail.Subsets[to]) == 0 && len(trail.Accepts[to]) == 0 {
				continue
			}
			if len(trail.Accepts[to]) > 0 && slices.Contains(d.Accepts[next.scanner], int32(rule)) {
				return true
			}
			seen[next] = true
			work = append(work, next)
		}
	}
	return len(work) > 0
}

const maxNamed = 3

func nameRules(s *spec.Spec, rules []int32) string {
	slices.Sort(rules)
	var names []string
	for _, r := range rules[:min(len(rules), maxNamed)] {
		names = append(names, fmt.Sprintf("%s on line %d", clip.Text(s.Rules[r].Text), s.Source.Line(s.Rules[r].Offset)))
	}
	if len(rules) > maxNamed {
		names = append(names, "others")
	}
	return "rule " + strings.Join(names, " and ")
}

// unmatched returns a shortest input that falls to the default rule in a start condition, or "".
// That rule takes one character, so if there is such an input there is one of that length.
func unmatched(s *spec.Spec, d *dfa.DFA, condition int) (example, where string) {
	sets := d.Alphabet.Sets()
	for i, where := range []string{"", " within a line"} {
		var missed []syntax.Range
		for class, to := range d.Row(d.Starts[2*condition+1-i]) {
			if slices.Contains(d.Accepts[to], int32(len(s.Rules))) {
				missed = append(missed, sets[class]...)
			}
		}
		if len(missed) > 0 {
			return spell(syntax.NewSet(missed...), s.Encoding()), where
		}
	}
	return "", ""
}

// spell returns a member of the set as text, a visible one if it can.
func spell(set syntax.Set, encoding syntax.Encoding) string {
	r := set[0].Lo
	for c := '!'; c <= '~'; c++ {
		if set.Contains(c) {
			r = c
			break
		}
	}
	if encoding == syntax.Bytes || unicode.Is(unicode.Cs, r) {
		return string([]byte{byte(r)})
	}
	return string(r)
}
