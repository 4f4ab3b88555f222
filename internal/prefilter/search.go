package prefilter

import (
	"bytes"
	"math/bits"
	"unicode/utf8"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/scan"
	"github.com/kleene/kleene/internal/simd"
)

// Next counts its work in about nanoseconds.
const (
	hitWork       = 8
	compareWork   = 1
	workAllowance = 4096
)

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
			if p.unchecked {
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
	if p.lead.longest == 0 {
		return at
	}
	lead := text[floor:at]
	if p.lead.longest != endless {
		lead = lastChars(lead[max(0, len(lead)-p.lead.longest):], p.lead.mostChars)
	}
	start := at - len(lead)
	if p.leadIsLine {
		return start + simd.LastIndexByte(lead, '\n') + 1
	}
	for i := len(lead) - 1; i >= 0; i-- {
		if !p.inLead[lead[i]] {
			return start + i + 1
		}
	}
	return start
}

// lastChars returns an end of a text that holds its last count characters. It
// counts only the bytes that are sure to start one, so stray bytes make it longer.
func lastChars(text []byte, count int) []byte {
	start := len(text)
	for count > 0 && start > count {
		stretch := text[start-count : start]
		start -= count
		count = continuations(stretch)
	}
	if count > 0 {
		return text
	}
	return text[start:]
}

func continuations(text []byte) (count int) {
	const highBits = 0x8080808080808080
	for ; len(text) >= 8; text = text[8:] {
		word := simd.Load64(text)
		count += bits.OnesCount64(word &^ (word << 1) & highBits)
	}
	for _, b := range text {
		if !utf8.RuneStart(b) {
			count++
		}
	}
	return count
}
