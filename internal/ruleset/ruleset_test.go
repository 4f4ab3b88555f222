package ruleset

import (
	"flag"
	"fmt"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/testgen"
)

var rounds = flag.Int("rounds", 120, "random sets to try")

// plainRules tries a rule by the textbook simulation of its NFA, which shares nothing with a Set's ways.
type plainRules struct {
	trees   []*syntax.Tree
	sources []string
	alone   atomic.Int64 // calls of Match
}

func (r *plainRules) Len() int                             { return len(r.trees) }
func (r *plainRules) Parse(rule int) (*syntax.Tree, error) { return r.trees[rule], nil }

func (r *plainRules) Match(rule int, text []byte) bool {
	r.alone.Add(1)
	return simulate(r.trees[rule], text)
}

func simulate(tree *syntax.Tree, text []byte) bool {
	e := compile.ThompsonUnlimited(tree.Encoding, false, tree.Root)
	nfa := compile.Eliminate(e)
	var threads, next []int32
	for at := 0; ; {
		char, width := rune(-1), 0
		if at < len(text) {
			char, width = e.Encoding.Decode(text[at:])
		}
		nfa.Forget()
		for _, thread := range append(threads, e.Start) {
			for _, edge := range nfa.MoreEdges(thread, e.Encoding.KindBefore(text, at), e.Encoding.KindAfter(text, at)) {
				if edge.Op == compile.OpAccept {
					return true
				}
				if e.Reads(edge, char) {
					next = append(next, edge.Next)
				}
			}
		}
		if width == 0 {
			return false
		}
		slices.Sort(next)
		threads, next = slices.Compact(next), threads[:0]
		at += width
	}
}

func (r *plainRules) matches(text []byte) (rules []int) {
	for i, tree := range r.trees {
		if simulate(tree, text) {
			rules = append(rules, i)
		}
	}
	return rules
}

func (r *plainRules) add(t testing.TB, patterns ...string) *plainRules {
	for _, pattern := range patterns {
		tree, err := syntax.Options{}.Parse(pattern)
		require.NoError(t, err)
		r.trees = append(r.trees, tree)
		r.sources = append(r.sources, pattern)
	}
	return r
}

func newSet(t testing.TB, patterns ...string) (*Set, *plainRules) {
	rules := new(plainRules).add(t, patterns...)
	set, err := New(rules, 0)
	require.NoError(t, err)
	return set, rules
}

// realisticRule joins words with the gaps, counts and anchors that real rules have.
func realisticRule(g testgen.Gen) string {
	rule := g.Pick("", "", "", "(?i)", "(?i)", "(?s)", "(?m)") + g.Pick("", "", "", "^", `\b`, `\w{0,5}`, `[ab]+`, `(?:^|\s)`)
	for i := range 1 + g.IntN(3) {
		if i > 0 {
			rule += g.Pick(".*", ".{0,9}", ".{3,20}", `\s*`, `[^b]+`, `[ab]{8}`, `\b`, "-?", `\w+ `, `[~ -]{12}`)
		}
		switch g.IntN(8) {
		case 0, 1:
			rule += "(?:" + strings.Join(g.Words(2+g.IntN(3), 1+g.IntN(3)), "|") + ")"
		case 2:
			rule += g.Pick(`[abks]{9}`, `~{30}`, `(?:[a-k]{7}|bka\d)`, `[aж]{3,}`)
		default:
			rule += g.Words(1, 1+g.IntN(3))[0]
		}
	}
	return rule + g.Pick("", "", "", "$", `\b`, `\B`, `.{4}`, `\w*$`)
}

func randomRules(t testing.TB, g testgen.Gen) *plainRules {
	rules := new(plainRules)
	realistic := g.IntN(2) == 0
	for count := 1 + g.IntN(1+g.IntN(24)); rules.Len() < count; {
		if realistic {
			rules.add(t, realisticRule(g))
			continue
		}
		tree, source := g.Tree()
		if rules.Len() == 0 || tree.Encoding == rules.trees[0].Encoding {
			rules.trees = append(rules.trees, tree)
			rules.sources = append(rules.sources, source)
		}
	}
	return rules
}

// paths force each way of searching.
var paths = []struct {
	name       string
	cacheBytes int
	force      func(*Set)
}{
	{"default", 0, func(*Set) {}},
	{"filter", 0, func(s *Set) { s.tuning.goodRate, s.tuning.slack = 0.9, 1<<30 }},
	{"checks", 0, func(s *Set) { s.tuning.goodRate, s.tuning.checkRate, s.tuning.uncheckedRate = 0.9, 0.9, 0 }},
	{"filter on NFAs", 0, func(s *Set) { s.tuning.goodRate, s.budget.NoDFA = 0.9, true }},
	{"dropped units", 0, func(s *Set) { s.tuning.goodRate, s.tuning.allowance = 0.9, 0 }},
	{"dropped filter", 0, func(s *Set) { s.tuning.goodRate, s.tuning.slack = 0.9, -1<<30 }},
	{"runs", 0, func(s *Set) {
		s.tuning.goodRate, s.tuning.fairRates, s.tuning.runRate, s.tuning.runOverRate = 0, 0, 1, 0
	}},
	{"groups", 0, func(s *Set) { s.tuning.goodRate, s.tuning.fairRates, s.tuning.groupUnits = 0, 0, 5 }},
	{"groups on NFAs", 0, func(s *Set) { s.tuning.goodRate, s.tuning.fairRates, s.budget.NoDFA = 0, 0, true }},
	{"divided groups", 60 << 10, func(s *Set) { s.tuning.goodRate, s.tuning.fairRates = 0, 0 }},
	{"no memory", 1, func(*Set) {}},
}

func first(rules []int) int {
	if len(rules) == 0 {
		return -1
	}
	return rules[0]
}

func TestEveryPathAgreesWithTheRulesTriedOneByOne(t *testing.T) {
	for seed := range uint64(testgen.Rounds(*rounds)) {
		g := testgen.New(seed)
		rules := randomRules(t, g)
		texts := make([][]byte, 6)
		wants := make([][]int, len(texts))
		for i := range texts {
			texts[i] = g.Text([]int{4, 30, 100, 500}[g.IntN(4)])
			wants[i] = rules.matches(texts[i])
		}
		for _, path := range paths {
			set, err := New(rules, path.cacheBytes)
			require.NoError(t, err)
			if g.IntN(2) == 0 {
				set.tuning.riderRate = 1
			}
			path.force(set)
			if g.IntN(4) > 0 {
				set.tuning.passRules = 0
			}
			if g.IntN(3) > 0 {
				set.tuning.firstPiece = 1 + g.IntN(40)
				set.tuning.lastPiece = set.tuning.firstPiece + g.IntN(200)
			}
			stream := set.NewStream()
			for i, text := range texts {
				check := func(what string, want, got []int) {
					if !slices.Equal(want, got) {
						t.Fatalf("seed %d, %s, %s: got %v, want %v\nrules %q\ntext %q", seed, path.name, what, got, want, rules.sources, text)
					}
				}
				check("all", wants[i], set.AppendMatches(nil, text))
				require.Equal(t, len(wants[i]) > 0, set.Match(text), "seed %d, %s", seed, path.name)
				check("first", []int{first(wants[i])}, []int{set.First(text)})
				stream.Reset()
				for at, most := 0, 1<<g.IntN(10); at < len(text); {
					end := min(at+1+g.IntN(most), len(text))
					require.NoError(t, stream.Write(text[at:end]))
					at = end
					if g.IntN(len(text)) < most {
						check(fmt.Sprint("stream up to ", at), set.AppendMatches(nil, text[:at]), stream.AppendMatches(nil))
					}
				}
				check("stream", wants[i], stream.AppendMatches(nil))
			}
		}
	}
}

func TestGoroutinesShareASetWhileItsCachesAreDropped(t *testing.T) {
	for seed := range uint64(testgen.Rounds(12)) {
		rules := randomRules(t, testgen.New(seed))
		set, err := New(rules, []int{0, 100 << 10, 30 << 10}[seed%3])
		require.NoError(t, err)
		var group sync.WaitGroup
		for worker := range uint64(4) {
			group.Go(func() {
				g := testgen.New(worker)
				for range 15 {
					text := g.Text(300)
					stream := set.NewStream()
					want := rules.matches(text)
					if stream.Write(text) != nil || !slices.Equal(want, stream.AppendMatches(nil)) ||
						!slices.Equal(want, set.AppendMatches(nil, text)) || set.First(text) != first(want) {
						t.Errorf("seed %d: wrong on %q", seed, text)
					}
				}
			})
		}
		group.Wait()
	}
}
