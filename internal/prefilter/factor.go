package prefilter

import (
	"math"
	"slices"
	"unicode/utf8"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/simd"
)

// A factor is something that every match contains: one of some words, a literal too long
// to be a word, or else a run of bytes from a set.
type factor struct {
	words []word
	long  []byte
	run   extent
	lead  extent // what can stand between the start of a match and the factor
	whole bool   // the words are those of the whole pattern
	cost  float64
}

// settles reports whether finding the factor is, but for rare spellings, finding a match.
func (f *factor) settles() bool {
	return f.whole && !slices.ContainsFunc(f.words, func(w word) bool { return w.partial && !w.rare })
}

// net is the cost by which factors are compared.
func (f *factor) net() float64 {
	if f.long != nil || f.settles() {
		return f.cost - wholeGain
	}
	return f.cost
}

// An extent bounds the text that a part of a pattern can match.
type extent struct {
	bytes             simd.ByteSet
	shortest, longest int // bytes
	mostChars         int
}

// endless is the length at which extents saturate.
const endless = 1 << 29

func (e extent) then(next extent) extent {
	return extent{e.bytes.Union(next.bytes), min(e.shortest+next.shortest, endless), min(e.longest+next.longest, endless), min(e.mostChars+next.mostChars, endless)}
}

func (e extent) or(other extent) extent {
	return extent{e.bytes.Union(other.bytes), min(e.shortest, other.shortest), max(e.longest, other.longest), max(e.mostChars, other.mostChars)}
}

// Costs are estimates in processor cycles; a factor's is for one byte of text.
const (
	hitCost       = 30  // a position passes the kernel
	candidateCost = 80  // the DFA is started
	uselessCost   = 5.0 // about what the DFA alone takes

	// What is searched for tends to be there, however unlikely its bytes are. Words
	// that are whole matches then spare the DFA, which is worth a dearer kernel.
	wholeGain = 0.12

	maxBranches = 32 // of an alternation that is searched for a factor in each
	minRun      = 4
)

// A chooser looks for the cheapest factor of a pattern.
type chooser struct {
	lister
	extents map[*syntax.Node]extent
}

// best returns nil if the concatenation has no factor. Only words can be united, so inside an alternation
// runs is false, and there are no runs or long literals.
func (c *chooser) best(items []*syntax.Node, lead extent, top, runs bool) (best *factor) {
	consider := func(f *factor) {
		if f != nil && (best == nil || f.net() < best.net()) {
			best = f
		}
	}
	for i, item := range items {
		if c.work > c.maxWork && best != nil || c.work > 256*c.maxWork {
			break
		}
		if item.Op == syntax.OpLook {
			continue
		}
		consider(c.priced(&factor{words: c.prefixes(items[i:]), lead: lead, whole: top && i == 0}))
		if long := c.longLiteral(item); long != nil && runs {
			consider(&factor{long: long, lead: lead, whole: top && len(items) == 1})
		}
		if len(items) == 1 && c.work > c.maxWork {
			break // a long word list, whose extent is not worth a second walk
		}
		switch {
		case item.Op == syntax.OpAlternate && len(item.Sub) <= maxBranches:
			consider(c.inEachBranch(item.Sub, lead))
		case item.Op == syntax.OpRepeat && item.Min > 0 && len(item.Sub[0].Sub) > 0:
			consider(c.best(c.flatten(nil, item.Sub[0]), lead, false, runs))
		}
		var run extent
		for j := i; runs && j < min(len(items), i+8) && run.shortest < simd.MaxSpan; j++ {
			if run = run.then(c.extent(items[j])); run.shortest >= minRun {
				consider(c.priced(&factor{run: run, lead: lead}))
			}
		}
		lead = lead.then(c.extent(item))
	}
	return best
}

// longLiteral returns the bytes of a literal that is longer than a word, if it has one spelling.
// Where the front of it fits often, the DFA would carry a thread for each of its characters.
func (c *chooser) longLiteral(n *syntax.Node) (text []byte) {
	if n.Op != syntax.OpLiteral || len(n.Text) <= maxWordLen/utf8.UTFMax {
		return nil
	}
	for _, r := range n.Text {
		forms := c.char(r, n.Fold).forms
		if len(forms) != 1 || !forms[0].exact || slices.Max(forms[0].symbols) >= 256 {
			return nil
		}
		for _, id := range forms[0].symbols {
			text = append(text, byte(id))
		}
	}
	if len(text) < maxWordLen {
		return nil
	}
	return text
}

func (c *chooser) inEachBranch(branches []*syntax.Node, lead extent) *factor {
	union := &factor{lead: lead}
	for _, branch := range branches {
		f := c.best(c.flatten(nil, branch), lead, false, false)
		if f == nil {
			return nil
		}
		union.words, union.lead = append(union.words, f.words...), union.lead.or(f.lead)
	}
	return c.priced(union)
}

// flatten lists the parts of a concatenation. It cuts a literal after a letter whose cases differ
// in length, since what follows such a letter has no fixed offset.
func (c *chooser) flatten(items []*syntax.Node, n *syntax.Node) []*syntax.Node {
	switch {
	case n.Op == syntax.OpConcat || n.Op == syntax.OpCapture:
		for _, sub := range n.Sub {
			items = c.flatten(items, sub)
		}
		return items
	case n.Op == syntax.OpLiteral && n.Fold == syntax.FoldUnicode:
		from := 0
		for i, r := range n.Text {
			if len(c.char(r, n.Fold).forms) > 1 || i == len(n.Text)-1 {
				items, from = append(items, &syntax.Node{Op: n.Op, Fold: n.Fold, Text: n.Text[from : i+1]}), i+1
			}
		}
		return items
	}
	return append(items, n)
}

const anywhere = syntax.WordBoundary | syntax.NotWordBoundary

// trimWordEdges takes the assertions about words from both ends of a concatenation. They see no
// difference between the end of a line and the end of the text, so a prefilter can test them itself.
func trimWordEdges(items []*syntax.Node) (before syntax.Look, inner []*syntax.Node, after syntax.Look) {
	aboutWords := func(n *syntax.Node) bool {
		blind := n.Op == syntax.OpLook
		for _, look := range [...]syntax.Look{n.Look, n.Look.Reverse()} {
			for k := range syntax.Kind(syntax.NumKinds) {
				other := look.Holds(syntax.KindOther, k)
				blind = blind && look.Holds(syntax.KindEdge, k) == other && look.Holds(syntax.KindNewline, k) == other
			}
		}
		return blind
	}
	for before = anywhere; len(items) > 0 && aboutWords(items[0]); items = items[1:] {
		before &= items[0].Look
	}
	for after = anywhere; len(items) > 0 && aboutWords(items[len(items)-1]); items = items[:len(items)-1] {
		after &= items[len(items)-1].Look
	}
	return before, items, after
}

func (c *chooser) extent(n *syntax.Node) (e extent) {
	of := func(sp *spelling) extent { return extent{sp.bytes, sp.shortest, sp.longest, 1} }
	switch n.Op {
	case syntax.OpEmpty, syntax.OpLook:
		return e
	case syntax.OpSet:
		return of(c.chars(n.Set))
	case syntax.OpLiteral:
		for _, r := range n.Text {
			if r < 0x80 && n.Fold == syntax.NoFold {
				e.bytes.Add(byte(r))
				e.shortest++
				e.longest++
				e.mostChars++
			} else {
				e = e.then(of(c.char(r, n.Fold)))
			}
		}
		return e
	case syntax.OpConcat, syntax.OpAlternate, syntax.OpRepeat, syntax.OpCapture:
	default:
		panic(unknownOperator(n))
	}
	if known, ok := c.extents[n]; ok {
		return known
	}
	for i, sub := range n.Sub {
		if n.Op == syntax.OpAlternate && i > 0 {
			e = e.or(c.extent(sub))
		} else {
			e = e.then(c.extent(sub))
		}
	}
	if n.Op == syntax.OpRepeat {
		most := int64(n.Max)
		if n.Max == syntax.Unbounded {
			most = endless
		}
		e.shortest = int(min(int64(e.shortest)*int64(n.Min), endless))
		e.longest = int(min(int64(e.longest)*most, endless))
		e.mostChars = int(min(int64(e.mostChars)*most, endless))
	}
	c.extents[n] = e
	return e
}

// priced sets the cost of a factor, or returns nil if it is none.
func (c *chooser) priced(f *factor) *factor {
	perCandidate := float64(candidateCost + 6*min(f.lead.longest, 8))
	if f.words == nil {
		if f.run.shortest == 0 {
			return nil
		}
		// Bytes of a class come in clumps, but a clump is one candidate.
		p := c.freq.of(f.run.bytes)
		f.cost = runCost + math.Pow(p, float64(min(f.run.shortest, simd.MaxSpan)))*perCandidate
		return f
	}
	if len(f.words) == 0 {
		return nil
	}
	if f.settles() {
		perCandidate /= 4
	}
	if c.work += 8 * len(f.words); len(f.words) > maxFingerprinted {
		f.cost = gramCost / float64(gramStride(min(shortest(f.words), maxHead)))
		f.cost += perCandidate * min(1, float64(len(f.words))*math.Pow(0.1, float64(shortest(f.words)))) / 50
		return f
	}
	window, passing, matching := min(shortest(f.words), simd.MaxColumns), 0.0, 0.0
	for _, w := range f.words {
		rate := 1.0
		for i, s := range w.symbols[:min(len(w.symbols), 12)] {
			if rate *= c.weight(s); i+1 == window {
				passing += rate
			}
		}
		matching += rate
	}
	_, probed := c.probes(f.words)
	f.cost = min(probed, 4*columnCost+passing*hitCost) + matching*perCandidate
	return f
}
