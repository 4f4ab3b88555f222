// Package prefilter finds, much faster than a DFA can, the places where a match may be.
//
// It takes from the pattern a factor, which is text that every match must contain, from anywhere
// in the pattern. It also notes what can precede the factor within a match. A search skips to the
// next factor, steps back over what can precede it, and runs the usual forward DFA from there. So
// no match is passed over, and the DFA alone decides which is leftmost and most preferred.
package prefilter

import (
	"bytes"
	"fmt"
	"math/bits"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/scan"
	"github.com/kleene/kleene/internal/simd"
)

// A Prefilter searches for one factor of a pattern. It is safe for concurrent use.
type Prefilter struct {
	kernel  Kernel
	filter  *simd.Filter
	grams   *grams
	words   []word // partial unless they are whole matches
	buckets [8][]check
	chunks  []chunk
	symbols []symbolInfo
	run     extent
	long    []byte
	lead    extent
	exact   bool

	whole      bool // the words are those of the whole pattern
	leadIsLine bool // it may have any byte but a newline, as .* does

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

// Next counts its work in about nanoseconds.
const (
	hitWork       = 8
	compareWork   = 1
	workAllowance = 4096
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

// A Hit is a place where the factor may start.
type Hit struct {
	At     int   // -1 if there is none
	Length int32 // if not 0, that much text from there is the leftmost-longest match of the pattern
	Only   bool  // and no other match starts there, so it is the leftmost-first as well
}

var noHit = Hit{At: -1}

// Next returns the first hit from an offset on.
//
// It adds to *work what it spent on false alarms. Rather than let that outgrow the text
// that it has skipped, it returns one of them.
func (p *Prefilter) Next(text []byte, from int, work *int) Hit {
	if p.filter == nil {
		return p.nextWithoutFilter(text, from, work)
	}
	base, hits, next := p.filter.Scan(text, from)
	if hits == 0 {
		return noHit
	}
	began := *work
	for ; hits != 0; base, hits, next = p.filter.Scan(text, next) {
		for ; hits != 0; hits &= hits - 1 {
			at := base + bits.TrailingZeros64(hits)
			if p.kernel == Run {
				return Hit{At: at}
			}
			if found := p.tryBuckets(text, at, work); found.any() {
				return found.hit(at)
			}
			*work += hitWork
			if overspent(*work-began, at-from) {
				return Hit{At: at}
			}
		}
	}
	return noHit
}

// Matches is Next over and over up to a limit, for as long as each hit is the only match at its place.
// It fills room with those matches. No further match starts before next, which is the start of a character.
func (p *Prefilter) Matches(text []byte, from, limit int, room []scan.Span) (count, next int) {
	if !p.whole || p.filter == nil {
		return 0, from
	}
	stretch := text[:min(limit+simd.MaxSpan, len(text))]
	next = from
	work := 0
	for base, hits, scanned := p.filter.Scan(stretch, from); hits != 0; base, hits, scanned = p.filter.Scan(stretch, scanned) {
		for ; hits != 0; hits &= hits - 1 {
			at := base + bits.TrailingZeros64(hits)
			if at < next {
				continue // it is inside the last match
			}
			found := p.tryBuckets(text, at, &work)
			if found.doubtful || found.several || overspent(work, at-from) {
				return count, p.charStart(text, next, at)
			}
			if !found.any() {
				work += hitWork
				continue
			}
			next = at + found.longest
			room[count] = scan.Span{Start: at, End: next}
			count++
			if count == len(room) {
				return count, next
			}
		}
	}
	if len(stretch) == len(text) {
		return count, len(text)
	}
	return count, p.charStart(text, next, max(next, limit))
}

func (p *Prefilter) tryBuckets(text []byte, at int, work *int) (found finding) {
	buckets := byte(1)
	if p.kernel == Fingerprint {
		buckets = p.filter.Buckets(text[at:])
	}
	for ; buckets != 0; buckets &= buckets - 1 {
		checks := p.buckets[bits.TrailingZeros8(buckets)&7]
		found = p.try(found, checks, text, at)
		*work += len(checks) * compareWork
	}
	return found
}

func (p *Prefilter) nextWithoutFilter(text []byte, from int, work *int) Hit {
	if p.kernel == Hashed {
		return p.nextGram(text, from, work)
	}
	at := bytes.Index(text[from:], p.long)
	switch {
	case at < 0:
		return noHit
	case p.exact:
		return Hit{At: from + at, Length: int32(len(p.long)), Only: true}
	}
	return Hit{At: from + at}
}

func overspent(work, skipped int) bool { return (work-workAllowance)/2 > skipped }

// Rewind returns the start of a character, not below floor, before which no match starts;
// at is what Next returned for a search from floor.
func (p *Prefilter) Rewind(text []byte, floor, at int) int {
	return p.charStart(text, floor, p.leadStart(text, floor, at))
}

// charStart returns the start of the character that holds an offset. floor is the start of some character.
func (p *Prefilter) charStart(text []byte, floor, at int) int {
	if p.encoding == syntax.Bytes || at == floor || utf8.RuneStart(text[at]) {
		return at
	}
	for back := at - 1; back > at-utf8.UTFMax; back-- {
		if back <= floor || utf8.RuneStart(text[back]) {
			return max(back, floor)
		}
	}
	return at // too far from any lead byte to be part of a character
}

// leadStart steps back over the bytes that can precede the factor in a match.
func (p *Prefilter) leadStart(text []byte, floor, at int) int {
	if p.lead.longest != endless {
		floor = max(floor, at-p.lead.longest)
	}
	if p.leadIsLine {
		return floor + simd.LastIndexByte(text[floor:at], '\n') + 1
	}
	for at > floor && p.lead.bytes.Has(text[at-1]) {
		at--
	}
	return at
}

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
