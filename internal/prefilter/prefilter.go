// Package prefilter finds, much faster than a DFA can, the places where a match may be.
//
// It takes from the pattern a factor, which is text that every match must contain, from anywhere
// in the pattern. It also notes what can precede the factor within a match. A search skips to the
// next factor, steps back over what can precede it, and runs the usual forward DFA from there. So
// no match is passed over, and the DFA alone decides which is leftmost and most preferred.
package prefilter

import (
	"fmt"
	"slices"
	"strings"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/simd"
)

// A Prefilter searches for one factor of a pattern. It is safe for concurrent use.
type Prefilter struct {
	kernel   Kernel
	filter   *simd.Filter
	grams    *grams
	words    []word // partial unless they are whole matches
	buckets  [8][]check
	chunks   []chunk
	pairings []pairing
	symbols  []symbolInfo
	run      extent
	long     []byte
	lead     extent
	exact    bool

	whole      bool      // the words are those of the whole pattern
	inLead     [256]bool // lead.bytes, as a table
	unchecked  bool      // the words cannot settle a match, and checking them would rule out no more than the kernel has
	leadIsLine bool      // it may have any byte but a newline, as .* does

	encoding      syntax.Encoding
	before, after syntax.Look // around words that are the whole pattern
}

// A Kernel is a way to search for a factor.
type Kernel uint8

// The kernels. New takes the cheapest for Any; the others let tests force each.
const (
	Any Kernel = iota
	Probes
	Fingerprint
	Hashed
	Run
	long // only ever chosen, since few patterns have such a literal
)

// New returns a prefilter for texts like the sample, which may be nil. It returns nil
// if the pattern has no factor that is rare enough to help.
func New(tree *syntax.Tree, sample []byte, kernel Kernel) *Prefilter {
	s := &speller{encoding: tree.Encoding, freq: measure(sample), symbolOf: map[simd.ByteSet]symbol{}, spellings: map[spellingKey]*spelling{}}
	c := chooser{lister{speller: s, maxWords: 128 + 16*countLiterals(tree.Root), maxWork: min(1<<11+len(sample)/4, 1<<15)}, map[*syntax.Node]extent{}}
	before, inner, after := trimWordEdges(c.flatten(nil, tree.Root))
	f := c.best(inner, extent{}, true, kernel == Any)
	if run := c.extent; kernel == Run {
		if f = nil; run(tree.Root).shortest > 0 {
			f = &factor{run: run(tree.Root)}
		}
	}
	if f == nil || kernel == Any && f.cost > uselessCost && len(f.words) <= maxFingerprinted {
		return nil
	}
	p := &Prefilter{kernel: Run, words: f.words, run: f.run, lead: f.lead, exact: f.words != nil, encoding: tree.Encoding, before: anywhere, after: anywhere}
	for b := range f.lead.bytes.All() {
		p.inLead[b] = true
	}
	p.leadIsLine = f.lead.bytes.Len() == 255 && !f.lead.bytes.Has('\n')
	p.whole = f.whole
	if f.whole {
		p.before, p.after = before, after
	}
	for i := range p.words {
		w := &p.words[i]
		w.partial = w.partial || !f.whole
		p.exact = p.exact && !w.partial && len(w.symbols) == len(p.words[0].symbols)
	}
	if f.long != nil {
		p.kernel, p.long, p.exact = long, f.long, f.whole && before&after == anywhere
	} else if f.words == nil {
		p.run.shortest = min(p.run.shortest, simd.MaxSpan)
		p.filter = simd.NewRun(p.run.bytes, p.run.shortest)
	} else if !p.chooseKernel(s, kernel) {
		return nil
	}
	p.symbols = s.symbols
	p.unchecked = p.kernel == Run || p.kernel == Probes && !p.whole && isProbedWhole(p.words)
	return p
}

func (p *Prefilter) chooseKernel(s *speller, want Kernel) bool {
	var buckets [8][]int32
	few := len(p.words) <= maxFingerprinted
	probes, cost := s.probes(p.words)
	if few && (want == Any || want == Probes) {
		p.kernel, p.filter = Probes, simd.NewProbes(probes)
		for i := range p.words {
			buckets[0] = append(buckets[0], int32(i))
		}
	}
	if few && (want == Any && cost > 2*columnCost || want == Fingerprint) {
		if offsets, sets, sorted, c := s.fingerprint(p.words); c < cost*0.8 || want == Fingerprint {
			p.kernel, p.filter, buckets, cost = Fingerprint, simd.NewFingerprint(offsets, sets), sorted, c
		}
	}
	head := min(shortest(p.words), maxHead)
	if want == Hashed || want == Any && len(p.words) > 16 && head >= 2 && cost > gramCost/float64(gramStride(head)) {
		if p.grams = p.newGrams(s); p.grams != nil {
			p.kernel, p.filter = Hashed, nil
			return true
		}
	}
	for b, numbers := range buckets {
		for _, number := range numbers {
			p.buckets[b] = append(p.buckets[b], p.newCheck(s, number))
		}
	}
	return p.filter != nil
}

// isProbedWhole reports whether the words are one string that has a probe for each byte.
func isProbedWhole(words []word) bool {
	return len(words) == 1 && len(words[0].symbols) <= probeCount && slices.Max(words[0].symbols) < 256
}

func countLiterals(n *syntax.Node) int {
	if n.Op == syntax.OpLiteral {
		return 1
	}
	count := 0
	for _, sub := range n.Sub {
		count += countLiterals(sub)
	}
	return count
}

// Words returns the number of strings that make up the factor.
func (p *Prefilter) Words() int { return len(p.words) }

// Exact reports whether the factor is the whole pattern, with matches of one length.
func (p *Prefilter) Exact() bool { return p.exact }

// String describes the factor and the kernel.
func (p *Prefilter) String() string {
	var b strings.Builder
	switch p.kernel {
	case Run:
		fmt.Fprintf(&b, "%v kernel for a run of %d bytes from a set of %d", simd.Active(), p.run.shortest, p.run.bytes.Len())
	case long:
		fmt.Fprintf(&b, "substring search for %d bytes", len(p.long))
	case Probes:
		fmt.Fprintf(&b, "%v literal kernel for ", simd.Active())
	case Fingerprint:
		fmt.Fprintf(&b, "%v literal-set kernel for ", simd.Active())
	case Hashed:
		fmt.Fprintf(&b, "hashing at every %d bytes for ", p.grams.Stride)
	}
	usual := slices.DeleteFunc(slices.Clone(p.words), func(w word) bool { return w.rare })
	for i, w := range usual {
		if i == 4 {
			fmt.Fprintf(&b, " and %d more", len(usual)-i)
			break
		} else if i > 0 {
			b.WriteString(", ")
		}
		fmt.Fprintf(&b, "%q", p.text(w))
	}
	if p.lead.longest > 0 {
		b.WriteString(", inside the match")
	}
	return b.String()
}

// text writes a word with its sets in brackets.
func (p *Prefilter) text(w word) (text []byte) {
	for _, id := range w.symbols {
		if id < 256 {
			text = append(text, byte(id))
		} else if members := slices.Collect(p.symbols[id-256].set.All()); len(members) <= 4 {
			text = fmt.Appendf(text, "[%s]", members)
		} else {
			text = fmt.Appendf(text, "[%d bytes]", len(members))
		}
	}
	return text
}
