package algebra

import (
	"slices"

	"github.com/kleene/kleene/compile/syntax"
)

// This file builds terms, applying the identities of regular expressions as it goes.

// lookBack bounds how many earlier operands a new one is compared with, which keeps a long list linear.
const lookBack = 32

func (t *terms) repeat(x term, lo, hi int) term {
	if t.isNullable(x) {
		lo = 0
	}
	switch {
	case hi == 0 || x == epsilon || x == noWord && lo == 0:
		return epsilon
	case x == noWord || hi == 1 && (lo == 1 || t.isNullable(x)):
		return x
	}
	if lo <= 1 && hi == unbounded {
		x = t.underStar(x)
	}
	// (x{a,b}){lo,hi} is one repetition if the counts that it allows have no gap.
	if base, a, b := t.counted(x); base != x {
		// The gap between lo and lo+1 turns is the widest, so it is the one to test.
		gapless := lo == hi || a <= 1 || lo > 0 && (b == unbounded || a*(lo+1) <= b*lo+1)
		if gapless && max(a, b)*max(lo, hi) <= maxCount {
			if b == unbounded || hi == unbounded {
				return t.repeat(base, a*lo, unbounded)
			}
			return t.repeat(base, a*lo, b*hi)
		}
	}
	return t.intern(shape{op: syntax.OpRepeat, sub: []term{x}, min: lo, max: hi, nullable: lo == 0})
}

// underStar drops what an enclosing star makes needless: (x*|y)* and (x*y*)* are (x|y)*.
func (t *terms) underStar(x term) term {
	s := t.shapes[x]
	switch {
	case t.effort < 0:
	case s.op == syntax.OpRepeat && s.min <= 1:
		return t.underStar(s.sub[0])
	case s.op == syntax.OpAlternate, s.op == syntax.OpConcat && s.nullable:
		bare := make([]term, len(s.sub))
		for i, sub := range s.sub {
			bare[i] = t.underStar(sub)
		}
		if !slices.Equal(bare, s.sub) {
			return t.alternate(bare...)
		}
	}
	return x
}

// within reports whether the shapes alone show that every word of x is one of y*.
func (t *terms) within(x, y term) bool {
	t.effort--
	if t.effort < 0 {
		return false
	}
	s := &t.shapes[x]
	for _, branch := range t.operands(syntax.OpAlternate, y) {
		set := t.shapes[branch].set
		if x == y || x == branch || len(s.set) > 0 && len(set) > 0 && t.isSubset(s.set, set) {
			return true
		}
	}
	return len(s.sub) > 0 && !slices.ContainsFunc(s.sub, func(sub term) bool { return !t.within(sub, y) })
}

func (t *terms) isSubset(a, b syntax.Set) bool {
	if !b.Contains(a[0].Lo) {
		return false
	}
	t.effort -= int64(lookupCost + len(a) + len(b))
	return len(a.Minus(b)) == 0
}

func (t *terms) concat(parts ...term) term {
	if slices.Contains(parts, noWord) {
		return noWord
	}
	var factors []term
	for _, part := range parts {
		for _, x := range t.operands(syntax.OpConcat, part) {
			factors = append(factors, x)
			for shorter := true; shorter && len(factors) > 1; {
				factors, shorter = t.mergeTail(factors)
			}
		}
	}
	return t.list(syntax.OpConcat, factors)
}

// mergeTail tries to merge the last factor with some before it.
func (t *terms) mergeTail(factors []term) (_ []term, shorter bool) {
	t.effort--
	n := len(factors)
	replace := func(count int, x term) ([]term, bool) { return append(factors[:n-count], x), true }
	x, xlo, xhi := t.counted(factors[n-2])
	y, ylo, yhi := t.counted(factors[n-1])
	switch {
	case x == y && max(xlo, xhi)+max(ylo, yhi) <= maxCount: // x{a,b}x{c,d}
		return replace(2, t.repeat(x, xlo+ylo, addCounts(xhi, yhi)))
	case xhi == unbounded && t.isNullable(factors[n-1]) && t.within(y, x): // [ab]*a?
		return replace(2, factors[n-2])
	case yhi == unbounded && t.isNullable(factors[n-2]) && t.within(x, y): // a?[ab]*
		return replace(2, factors[n-1])
	case xlo == 0 && ylo == 0 && xhi == unbounded && yhi == unbounded:
		if body := t.operands(syntax.OpConcat, y); body[len(body)-1] == factors[n-2] { // x*(zx*)*
			return replace(2, t.repeat(t.alternate(x, t.concat(body[:len(body)-1]...)), 0, unbounded))
		}
		if body := t.operands(syntax.OpConcat, x); body[0] == factors[n-1] { // (y*z)*y*
			return replace(2, t.repeat(t.alternate(y, t.concat(body[1:]...)), 0, unbounded))
		}
	}
	// ab(ab)* and (ab)*ab are (ab)+.
	for k := 1; k < min(n, lookBack); k++ {
		if t.isRepeatOf(factors[n-1], factors[n-1-k:n-1]) {
			return replace(k+1, t.repeat(y, ylo+1, addCounts(yhi, 1)))
		}
		if t.isRepeatOf(factors[n-1-k], factors[n-k:]) {
			base, lo, hi := t.counted(factors[n-1-k])
			return replace(k+1, t.repeat(base, lo+1, addCounts(hi, 1)))
		}
	}
	return factors, false
}

// isRepeatOf reports whether x repeats the factors, and has room for one more turn.
func (t *terms) isRepeatOf(x term, factors []term) bool {
	s := &t.shapes[x]
	if s.op != syntax.OpRepeat || max(s.min, s.max) >= maxCount {
		return false
	}
	body := &t.shapes[s.sub[0]]
	return slices.Equal(s.sub, factors) || body.op == syntax.OpConcat && slices.Equal(body.sub, factors)
}

func addCounts(a, b int) int {
	if a == unbounded || b == unbounded {
		return unbounded
	}
	return a + b
}

func (t *terms) alternate(parts ...term) term {
	var branches []term
	optional := false
	for _, part := range parts {
		if base, lo, hi := t.counted(part); lo == 0 && hi == 1 {
			part = base
			optional = true
		}
		for _, x := range t.operands(syntax.OpAlternate, part) {
			if x == epsilon {
				optional = true
			} else {
				branches = t.addBranch(branches, x)
			}
		}
	}
	slices.Sort(branches)
	x := t.list(syntax.OpAlternate, slices.Compact(branches))
	if optional {
		return t.repeat(x, 0, 1)
	}
	return x
}

func (t *terms) addBranch(branches []term, x term) []term {
	for i := len(branches) - 1; i >= max(0, len(branches)-lookBack) && t.effort > 0; i-- {
		merged, ok := t.mergeBranches(branches[i], x)
		if ok {
			return t.addBranch(slices.Delete(branches, i, i+1), merged)
		}
	}
	return append(branches, x)
}

// mergeBranches returns one term for x|y, if there is one that is no longer.
func (t *terms) mergeBranches(x, y term) (merged term, ok bool) {
	t.effort--
	xbase, xlo, xhi := t.counted(x)
	ybase, ylo, yhi := t.counted(y)
	switch {
	case x == y:
		return x, true
	case t.shapes[x].op == syntax.OpSet && t.shapes[y].op == syntax.OpSet:
		return t.chars(t.shapes[x].set.Union(t.shapes[y].set)), true
	case xbase == ybase && (xhi == unbounded || ylo <= xhi+1) && (yhi == unbounded || xlo <= yhi+1):
		if xhi == unbounded || yhi == unbounded {
			return t.repeat(xbase, min(xlo, ylo), unbounded), true
		}
		return t.repeat(xbase, min(xlo, ylo), max(xhi, yhi)), true
	case t.absorbs(x, y):
		return x, true
	case t.absorbs(y, x):
		return y, true
	}
	// pas|pbs is p(a|b)s.
	a, b := t.operands(syntax.OpConcat, x), t.operands(syntax.OpConcat, y)
	most := min(len(a), len(b))
	var head, tail int
	for head < most && a[head] == b[head] {
		head++
	}
	for head+tail < most && a[len(a)-1-tail] == b[len(b)-1-tail] {
		tail++
	}
	if head+tail == 0 {
		return noWord, false
	}
	middle := t.alternate(t.list(syntax.OpConcat, a[head:len(a)-tail]), t.list(syntax.OpConcat, b[head:len(b)-tail]))
	merged = t.concat(slices.Concat(a[:head], []term{middle}, a[len(a)-tail:])...)
	return merged, t.shapes[merged].size <= t.shapes[x].size+t.shapes[y].size+1
}

// absorbs reports whether x is a star or a plus that has every word of y.
func (t *terms) absorbs(x, y term) bool {
	base, lo, hi := t.counted(x)
	return hi == unbounded && (lo == 0 || lo == 1 && !t.isNullable(y)) && t.within(y, base)
}
