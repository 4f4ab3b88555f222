package notation

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/fa/machine"
)

// ErrNotTextbook says that a pattern has a set which the textbook dialect cannot list.
var ErrNotTextbook = errors.New("the textbook dialect cannot list the symbols of this pattern")

// ErrTooLong says that a pattern passed the length allowed.
var ErrTooLong = errors.New("the pattern is too long")

// maxListed is the largest set that the textbook dialect writes as a union.
const maxListed = 256

// Pattern spells a tree from compile.Simplify or Graph.Pattern in the lex, Go, Perl or textbook dialect,
// in at most maxLength bytes. The text is safe as an operand: it starts with neither @ nor -.
func Pattern(n *syntax.Node, dialect syntax.Dialect, maxLength int) (string, error) {
	text, err := spell(n, dialect, maxLength, dialect == syntax.Textbook)
	if _, refused := errors.AsType[*syntax.Error](err); refused && dialect == syntax.Go {
		text, err = spell(n, dialect, maxLength, true) // Go's limit on counts is low
	}
	if refusal, ok := errors.AsType[*syntax.Error](err); ok {
		return "", fmt.Errorf("the pattern could not be read back: %s", refusal.Cause)
	}
	return text, err
}

func spell(n *syntax.Node, dialect syntax.Dialect, maxLength int, countless bool) (string, error) {
	p := printer{dialect: dialect, maxLength: maxLength, countless: countless, sets: map[machine.SetKey]string{}}
	if p.write(n, inUnion); p.err != nil {
		return "", p.err
	}
	text := p.String()
	if text[0] == '@' || text[0] == '-' {
		text = `\` + text
	}
	_, err := syntax.Options{Dialect: dialect}.Parse(text)
	return text, err
}

// A context says how tightly an operand must hold together.
type context uint8

const (
	inUnion context = iota
	inConcat
	inRepeat
)

type printer struct {
	strings.Builder
	dialect   syntax.Dialect
	countless bool // counts are written out
	maxLength int
	sets      map[machine.SetKey]string
	err       error
}

func (p *printer) put(text string) {
	if p.WriteString(text); p.Len() > p.maxLength && p.err == nil {
		p.err = ErrTooLong
	}
}

func (p *printer) write(n *syntax.Node, outer context) {
	switch {
	case p.err != nil:
	case n.Op == syntax.OpEmpty:
		p.put(p.choose(`""`, "()", "ε"))
	case n.Op == syntax.OpSet:
		p.set(n.Set, outer)
	case n.Op == syntax.OpAlternate:
		p.join(n.Sub, "|", inUnion, outer)
	case n.Op == syntax.OpConcat:
		p.join(n.Sub, "", inConcat, outer)
	case n.Op == syntax.OpRepeat:
		p.repeat(n, outer)
	default:
		panic(fmt.Sprintf("notation: unknown operator %d", n.Op))
	}
}

func (p *printer) choose(lex, golang, textbook string) string {
	switch p.dialect {
	case syntax.Go, syntax.Perl:
		return golang
	case syntax.Textbook:
		return textbook
	}
	return lex
}

func (p *printer) join(operands []*syntax.Node, separator string, inner, outer context) {
	if len(operands) == 1 {
		p.write(operands[0], outer)
		return
	}
	if outer > inner {
		p.put("(")
		defer p.put(")")
	}
	for i, n := range operands {
		if i > 0 {
			p.put(separator)
		}
		p.write(n, inner)
	}
}

func (p *printer) repeat(n *syntax.Node, outer context) {
	x, star := n.Sub[0], n.Min == 0 && n.Max == syntax.Unbounded
	operator := strings.TrimPrefix((&syntax.Node{Op: syntax.OpRepeat, Min: n.Min, Max: n.Max, Sub: []*syntax.Node{{}}}).String(), `""`)
	switch {
	case star || !p.countless || len(operator) == 1 && p.dialect != syntax.Textbook:
		if outer == inRepeat {
			p.put("(")
			defer p.put(")")
		}
		p.write(x, inRepeat)
		p.put(operator)
	case n.Min == 0 && n.Max == 1:
		p.join([]*syntax.Node{{}, x}, "|", inUnion, outer)
	default:
		var factors []*syntax.Node
		for range n.Min {
			factors = append(factors, x)
		}
		for range n.Max - n.Min {
			factors = append(factors, &syntax.Node{Op: syntax.OpRepeat, Max: 1, Sub: n.Sub})
		}
		if n.Max == syntax.Unbounded {
			factors = append(factors, &syntax.Node{Op: syntax.OpRepeat, Max: n.Max, Sub: n.Sub})
		}
		p.join(factors, "", inConcat, outer)
	}
}

func (p *printer) set(set syntax.Set, outer context) {
	key := machine.KeyOf(set)
	text, ok := p.sets[key]
	switch {
	case ok:
	case len(set) == 0:
		text = p.choose(set.String(), `[^\x00-\x{10ffff}]`, "∅")
	case p.dialect == syntax.Textbook:
		text = p.listed(set)
	case p.dialect == syntax.Go || p.dialect == syntax.Perl:
		text = goSet(set, p.dialect)
	default:
		text = padded(set).String()
	}
	if p.sets[key] = text; p.dialect == syntax.Textbook && outer > inUnion && machine.Count(set) > 1 {
		text = "(" + text + ")"
	}
	p.put(text)
}

// listed spells a set as a textbook union. The bar means union in every dialect, where + does not.
func (p *printer) listed(set syntax.Set) string {
	var symbols []string
	for _, r := range set {
		for c := r.Lo; c <= r.Hi; c++ {
			if len(symbols) == maxListed || !unicode.IsPrint(c) {
				p.err = ErrNotTextbook
				return ""
			}
			if strings.ContainsRune(Epsilons+`+∪|·∘⋅◦*∗∅()\ `, c) {
				symbols = append(symbols, `\`+string(c))
			} else {
				symbols = append(symbols, string(c))
			}
		}
	}
	return strings.Join(symbols, "|")
}

// goSet spells a set for package regexp or for Perl, whose \b and named classes differ from the lex
// dialect's. In Perl \v is a class too, and a surrogate cannot be written.
func goSet(set syntax.Set, dialect syntax.Dialect) string {
	foreign := []string{"[:", `\b`}
	if dialect == syntax.Perl {
		foreign = append(foreign, `\v`, `\x{d`)
	}
	set = padded(set)
	short := set.String()
	if !slices.ContainsFunc(foreign, func(s string) bool { return strings.Contains(short, s) }) {
		return short
	}
	text := []byte{'['}
	if set[0].Lo == 0 {
		set = set.Complement()
		text = append(text, '^')
	}
	if dialect == syntax.Perl {
		set = set.Minus(surrogates)
	}
	for _, r := range set {
		text = fmt.Appendf(text, `\x{%x}`, r.Lo)
		if r.Hi > r.Lo {
			text = fmt.Appendf(text, `-\x{%x}`, r.Hi)
		}
	}
	return string(text) + "]"
}
