package dfa

import (
	"cmp"
	"iter"
	"slices"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/spell"
)

// This file reads words off a DFA. They begin at its first start.

// never is the length of a word that does not exist.
const never = spell.Never

// letters returns the classes in the order in which to try them.
func (d *DFA) letters() []spell.Letter { return spell.Letters(d.Symbols()) }

// Members yields each reachable state with a shortest word that leads to it, printable where
// possible, shortest first. The states of a minimal DFA are the Myhill–Nerode classes.
func (d *DFA) Members() iter.Seq2[int32, string] {
	return func(yield func(int32, string) bool) {
		letters, paths := d.letters(), slices.Repeat(spell.Tree{{Length: never}}, d.Len())
		queue := []int32{d.Starts[0]}
		paths[queue[0]] = spell.Path{}
		for i := 0; i < len(queue) && yield(queue[i], paths.Word(queue[i])); i++ {
			for _, l := range letters {
				to := d.Row(queue[i])[l.Class]
				if paths[to].Length == never {
					queue = append(queue, to)
				}
				paths.Offer(to, paths.Extend(queue[i], l))
			}
		}
	}
}

// distances returns the length of the shortest word that each state accepts.
func (d *DFA) distances() []int32 {
	sources, distances := make([][]int32, d.Len()), slices.Repeat([]int32{never}, d.Len())
	var queue []int32
	for s := range int32(d.Len()) {
		for _, to := range d.Row(s) {
			if n := len(sources[to]); n == 0 || sources[to][n-1] != s {
				sources[to] = append(sources[to], s)
			}
		}
		if d.final(s) {
			distances[s], queue = 0, append(queue, s)
		}
	}
	for i := 0; i < len(queue); i++ {
		for _, s := range sources[queue[i]] {
			if distances[s] == never {
				distances[s], queue = distances[queue[i]]+1, append(queue, s)
			}
		}
	}
	return distances
}

// Finite reports whether the DFA accepts only finitely many words.
func (d *DFA) Finite() bool {
	// A cycle of useful states is what is left when those that nothing enters are peeled off.
	distances, entries := d.distances(), make([]int32, d.Len())
	start := d.Starts[0]
	for queue := []int32{start}; len(queue) > 0; queue = queue[1:] {
		for _, to := range d.Row(queue[0]) {
			if distances[to] == never {
				continue
			}
			if to == start {
				return false
			}
			if entries[to]++; entries[to] == 1 {
				queue = append(queue, to)
			}
		}
	}
	for queue := []int32{start}; len(queue) > 0; queue = queue[1:] {
		for _, to := range d.Row(queue[0]) {
			if distances[to] != never {
				if entries[to]--; entries[to] == 0 {
					queue = append(queue, to)
				}
			}
		}
	}
	return slices.Max(entries) == 0
}

// Words yields the accepted words, shortest first, and those of one length by code point.
func (d *DFA) Words() iter.Seq[string] {
	return func(yield func(string) bool) {
		e := enumerator{DFA: d, distances: d.distances(), yield: yield}
		for class, set := range d.Symbols() {
			for _, r := range set {
				e.runs = append(e.runs, classRun{r, int32(class)})
			}
		}
		slices.SortFunc(e.runs, func(a, b classRun) int { return cmp.Compare(a.Lo, b.Lo) })
		for e.following = e.distances[d.Starts[0]]; e.following != never; {
			e.prefix, e.length, e.following = e.prefix[:0], e.following, never
			if _, more := e.extend(d.Starts[0]); !more {
				return
			}
		}
	}
}

type classRun struct {
	syntax.Range
	class int32
}

// An enumerator lists the words of one length. It enters only prefixes of words that are
// no longer, so its work is bounded by what has been yielded.
type enumerator struct {
	*DFA
	distances         []int32
	runs              []classRun
	prefix            []rune
	length, following int32 // following is the least greater length that a word has
	yield             func(string) bool
}

func (e *enumerator) extend(state int32) (found, more bool) {
	depth := int32(len(e.prefix))
	if found = depth == e.length; found && !e.yield(string(e.prefix)) {
		return true, false
	}
	row := e.Row(state)
	for _, run := range e.runs {
		to := row[run.class]
		if e.distances[to] == never {
			continue
		}
		if least := depth + 1 + e.distances[to]; least > e.length {
			e.following = min(e.following, least)
			continue
		}
		for r, fruitful := run.Lo, true; r <= run.Hi && fruitful; r++ {
			e.prefix = append(e.prefix[:depth], r)
			if fruitful, more = e.extend(to); !more {
				return true, false
			}
			found = found || fruitful
		}
	}
	return found, true
}
