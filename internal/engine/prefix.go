package engine

import (
	gosyntax "regexp/syntax"
	"slices"
	"unicode/utf8"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
)

// A Prefix is text with which every match begins.
type Prefix struct {
	Text     string
	Complete bool // it is the whole pattern
}

// Prefix returns the pattern's literal prefix. Searches do not use it.
func (p *Pattern) Prefix() Prefix {
	return *p.prefix.get(func() *Prefix {
		if p.strategy == byPerl {
			text, complete := p.perl.LiteralPrefix()
			return &Prefix{text, complete}
		}
		text, complete := chainPrefix(p.nfa().ENFA)
		return &Prefix{text, complete}
	})
}

// GoPrefix is Prefix for a pattern that was parsed from expr under these flags. It gives package regexp's answer.
func (p *Pattern) GoPrefix(expr string, flags gosyntax.Flags) Prefix {
	return *p.prefix.get(func() *Prefix {
		text, complete := goPrefix(expr, flags)
		return &Prefix{text, complete}
	})
}

func goPrefix(expr string, flags gosyntax.Flags) (prefix string, complete bool) {
	// The answer depends on the shape of the standard library's program.
	parsed, err := gosyntax.Parse(expr, flags)
	if err != nil {
		return "", false
	}
	prog, err := gosyntax.Compile(parsed.Simplify())
	if err != nil {
		return "", false
	}
	if !asserts(prog.Inst[prog.Start], gosyntax.EmptyBeginText) || !onePass(prog) {
		return prog.Prefix()
	}

	// Only in a one-pass program does it look past the anchor.
	inst := prog.Inst[prog.Inst[prog.Start].Out]
	for inst.Op == gosyntax.InstNop {
		inst = prog.Inst[inst.Out]
	}
	if len(inst.Rune) != 1 {
		return "", inst.Op == gosyntax.InstMatch
	}
	var text []rune
	for ; len(inst.Rune) == 1 && !folds(inst) && inst.Rune[0] != utf8.RuneError; inst = prog.Inst[inst.Out] {
		text = append(text, inst.Rune[0])
	}
	return string(text), asserts(inst, gosyntax.EmptyEndText) && prog.Inst[inst.Out].Op == gosyntax.InstMatch
}

// chainPrefix follows the automaton for as long as it has one way to go.
func chainPrefix(e *compile.ENFA) (prefix string, complete bool) {
	var text []byte
	for s := e.States[e.Start]; ; s = e.States[s.Next] {
		switch {
		case s.Op == compile.OpSave:
		case s.Op == compile.OpChar && e.Encoding == syntax.Bytes:
			text = append(text, byte(s.Arg))
		case s.Op == compile.OpChar && utf8.ValidRune(s.Arg) && s.Arg != utf8.RuneError:
			text = utf8.AppendRune(text, s.Arg)
		default:
			return string(text), s.Op == compile.OpAccept
		}
	}
}

func asserts(inst gosyntax.Inst, op gosyntax.EmptyOp) bool {
	return inst.Op == gosyntax.InstEmptyWidth && gosyntax.EmptyOp(inst.Arg)&op != 0
}

func folds(inst gosyntax.Inst) bool { return gosyntax.Flags(inst.Arg)&gosyntax.FoldCase != 0 }

func branches(inst gosyntax.Inst) bool { return inst.Op == gosyntax.InstAlt }

// onePass reports whether package regexp takes an anchored program for one-pass: it is short, if it
// branches it matches only at the end of the text, and the next character settles every branch.
func onePass(prog *gosyntax.Prog) bool {
	insts := slices.Clone(prog.Inst)
	branching := slices.ContainsFunc(insts, branches)
	endsEarly := func(inst gosyntax.Inst) bool {
		ends := insts[inst.Out].Op == gosyntax.InstMatch || branches(inst) && insts[inst.Arg].Op == gosyntax.InstMatch
		return ends && !asserts(inst, gosyntax.EmptyEndText) && (branching || inst.Op == gosyntax.InstEmptyWidth)
	}
	if len(insts) >= 1000 || slices.ContainsFunc(insts, endsEarly) {
		return false
	}
	for pc := range insts {
		untangle(insts, uint32(pc))
	}

	type outlook struct {
		first   syntax.Set
		matches bool // with no further character
	}
	outlooks, roots := make([]outlook, len(insts)), []uint32{uint32(prog.Start)}
	var visited []bool
	var settled func(pc uint32) bool
	settled = func(pc uint32) bool {
		if visited[pc] {
			return true
		}
		visited[pc] = true
		switch inst := insts[pc]; inst.Op {
		case gosyntax.InstAlt:
			if !settled(inst.Out) || !settled(inst.Arg) {
				return false
			}
			a, b := outlooks[inst.Out], outlooks[inst.Arg]
			outlooks[pc] = outlook{a.first.Union(b.first), a.matches || b.matches}
			return !(a.matches && b.matches) && slices.Equal(a.first.Minus(b.first), a.first)
		case gosyntax.InstCapture, gosyntax.InstNop, gosyntax.InstEmptyWidth:
			ok := settled(inst.Out)
			outlooks[pc] = outlooks[inst.Out]
			return ok
		case gosyntax.InstMatch, gosyntax.InstFail:
			outlooks[pc].matches = inst.Op == gosyntax.InstMatch
		default:
			if outlooks[pc].first = charsOf(inst); !slices.Contains(roots, inst.Out) {
				roots = append(roots, inst.Out)
			}
		}
		return true
	}
	for i := 0; i < len(roots); i++ {
		if visited = make([]bool, len(insts)); !settled(roots[i]) {
			return false
		}
	}
	return true
}

// untangle drops the needless choice where a branch leads to just one other, and that one
// leads back to it or to the same place as its second leg.
func untangle(insts []gosyntax.Inst, pc uint32) {
	outer := &insts[pc]
	if !branches(*outer) || branches(insts[outer.Out]) == branches(insts[outer.Arg]) {
		return
	}
	toInner, exit := &outer.Arg, outer.Out
	if branches(insts[outer.Out]) {
		toInner, exit = &outer.Out, outer.Arg
	}
	switch inner := &insts[*toInner]; {
	case inner.Out != pc && inner.Arg == pc:
		inner.Arg, *toInner = exit, inner.Out
	case inner.Out == pc || inner.Out == exit:
		inner.Out, *toInner = exit, inner.Arg
	}
}

func charsOf(inst gosyntax.Inst) syntax.Set {
	if len(inst.Rune) == 1 && folds(inst) {
		return syntax.FoldUnicode.Cases(inst.Rune[0])
	}
	var ranges []syntax.Range
	for pair := range slices.Chunk(inst.Rune, 2) {
		ranges = append(ranges, syntax.Range{Lo: pair[0], Hi: pair[len(pair)-1]})
	}
	return syntax.NewSet(ranges...)
}
