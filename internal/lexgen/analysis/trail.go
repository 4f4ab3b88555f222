package analysis

import (
	"unicode/utf8"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/clip"
	"github.com/kleene/kleene/internal/lexgen/spec"
)

// A TrailKind says how to find where a token ends in the match of a rule r/s.
type TrailKind uint8

// The kinds of trailing context.
const (
	NoTrail   TrailKind = iota
	FixedTail           // s has Len bytes
	FixedHead           // r has Len bytes
	Variable            // state Head reads r forwards, and state Tail reads s backwards
)

// A Trail describes the trailing context of a rule.
type Trail struct {
	Kind       TrailKind
	Len        int
	Head, Tail int32
}

func (a *Automaton) addTrails(s *spec.Spec) error {
	a.Trails = make([]Trail, len(s.Rules))
	for i, r := range s.Rules {
		if r.Pattern == nil || r.Pattern.Trail == nil {
			continue
		}
		t := &a.Trails[i]
		if n, fixed := byteLength(r.Pattern.Trail, s.Encoding()); fixed {
			*t = Trail{Kind: FixedTail, Len: n}
			continue
		}
		if n, fixed := byteLength(r.Pattern.Head, s.Encoding()); fixed {
			*t = Trail{Kind: FixedHead, Len: n}
			continue
		}
		add := func(start *int32, thompson construction, part *syntax.Node) error {
			d, err := determinize(s, thompson, a.Alphabet, part)
			if err != nil {
				return s.Source.Errorf(r.Offset, "the trailing context of rule %s is too complex: %v", clip.Text(r.Text), err)
			}
			if a.Subsets += d.Len(); a.Subsets > 2*maxStates {
				return s.Source.Errorf(r.Offset, "with the trailing context of rule %s the scanner passes the limit of %d states", clip.Text(r.Text), 2*maxStates)
			}
			d, _ = d.Minimize()
			*start = a.include(d)
			return nil
		}
		t.Kind = Variable
		if err := add(&t.Head, compile.Thompson, r.Pattern.Head); err != nil {
			return err
		}
		if err := add(&t.Tail, compile.ThompsonReversed, r.Pattern.Trail); err != nil {
			return err
		}
	}
	return nil
}

// byteLength returns the least length of a word of n, and whether every word has that length.
func byteLength(n *syntax.Node, encoding syntax.Encoding) (least int, fixed bool) {
	fixed = true
	add := func(length int, alone bool) { least, fixed = least+length, fixed && alone }
	switch n.Op {
	case syntax.OpLiteral:
		for _, r := range n.Text {
			add(charLength(n.Fold.Cases(r), encoding))
		}
	case syntax.OpSet:
		return charLength(n.Set, encoding)
	case syntax.OpConcat:
		for _, sub := range n.Sub {
			add(byteLength(sub, encoding))
		}
	case syntax.OpAlternate:
		least, fixed = byteLength(n.Sub[0], encoding)
		for _, sub := range n.Sub[1:] {
			length, alone := byteLength(sub, encoding)
			least, fixed = min(least, length), fixed && alone && length == least
		}
	case syntax.OpRepeat:
		length, alone := byteLength(n.Sub[0], encoding)
		return length * n.Min, alone && n.Min == n.Max
	}
	return least, fixed
}

func charLength(set syntax.Set, encoding syntax.Encoding) (least int, fixed bool) {
	if encoding == syntax.Bytes || len(set) == 0 {
		return 1, true
	}
	lo, hi := set[0].Lo, set[len(set)-1].Hi
	if lo <= 0xDFFF && hi >= 0xD800 { // surrogates stand for stray bytes
		return 1, false
	}
	return utf8.RuneLen(lo), utf8.RuneLen(lo) == utf8.RuneLen(hi)
}
