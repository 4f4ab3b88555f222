package perl

import (
	"fmt"
	"unicode/utf8"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/perl/program"
)

// LiteralPrefix returns text with which every match begins, and whether that text is the whole pattern.
func (e *Engine) LiteralPrefix() (prefix string, complete bool) {
	p := e.pattern().program
	if p.Keeps {
		return "", false
	}
	var text []byte
	for s := p.States[p.Start]; ; s = p.States[s.Next] {
		if s.Op == program.Save || s.Op == program.Atomic || s.Op == program.Commit {
			continue
		}
		if s.Op != program.Read {
			return string(text), s.Op == program.Accept
		}
		set := p.Sets[s.Arg]
		switch {
		case len(set) != 1 || set[0].Lo != set[0].Hi:
			return string(text), false
		case p.Encoding == syntax.Bytes:
			text = append(text, byte(set[0].Lo))
		case utf8.ValidRune(set[0].Lo) && set[0].Lo != utf8.RuneError:
			text = utf8.AppendRune(text, set[0].Lo)
		default:
			return string(text), false
		}
	}
}

// Explain returns the lines to add to the description of a search for the pattern's superset.
func (e *Engine) Explain(exact bool) string {
	p := e.pattern().program
	role := "confirms each line that the plan above selects"
	if exact {
		role = "is needed only to locate matches"
	}
	return fmt.Sprintf("look-around:  a product DFA of %d states and %d assertions %s\n", len(p.States), len(p.Assertions), role)
}
