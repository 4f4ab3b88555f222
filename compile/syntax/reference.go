package syntax

import (
	"slices"

	"github.com/kleene/kleene/internal/clip"
)

// This file numbers and names groups, and parses the back-references to them.

// A groupScope is what is known of the groups of the current pattern. A tree numbers groups
// across all its patterns, but a pattern refers to its own, from 1.
type groupScope struct {
	base   int              // groups of earlier patterns
	opened int              // the pattern's own number for the group that opened last
	closed uint16           // of its groups 1 to 9, those that POSIX lets the current place refer to
	named  map[string][]int // numbers in the tree
	later  []reference      // in the Perl dialect, where a group may follow a reference to it
}

// A reference is a back-reference whose group has yet to be looked up.
type reference struct {
	node     *Node
	from, to int // in the pattern
	name     string
}

const maxDigitReference = 9

// openGroup returns the number in the tree of a group that opens at the given offset.
func (p *parser) openGroup(at int, name string) int {
	s := &p.scope
	s.opened++
	number := s.base + s.opened
	if number == len(p.groups) {
		p.groups = append(p.groups, "")
	}
	if name == "" || p.groups[number] == name {
		return number
	}
	if p.groups[number] != "" {
		p.fail(at, "group %d is already named %s", s.opened, p.groups[number])
	}
	if len(s.named[name]) > 0 && !p.duplicateNames {
		p.fail(at, "two groups are named %s; (?J) allows that", name)
	}
	if s.named == nil {
		s.named = map[string][]int{}
	}
	s.named[name] = append(s.named[name], number)
	p.groups[number] = name
	return number
}

func (s *groupScope) close(number int) {
	if own := number - s.base; own <= maxDigitReference {
		s.closed |= 1 << own
	}
}

func (p *parser) needBackReferences(at int) {
	if !p.BackReferences {
		p.refuse(at, causeBackReference)
	}
}

// digitReference parses the digit of \1 to \9, as POSIX has them.
func (p *parser) digitReference(at int) {
	p.needBackReferences(at)
	own := int(p.next() - '0')
	if p.scope.closed>>own&1 == 0 {
		p.fail(at, "invalid back-reference: no group %d ends before it in this branch", own)
	}
	p.pushReference(at, own, "")
}

// letterReference parses what follows the backslash of \k<name>, \g2, \g{-1} and their kin.
func (p *parser) letterReference(at int) {
	if p.at("g<") || p.at("g'") {
		p.refuse(at, causeRecursion)
	}
	p.needBackReferences(at)
	switch {
	case p.eat("k<"):
		p.namedReference(at, ">")
	case p.eat("k'"):
		p.namedReference(at, "'")
	case p.eat("k{"):
		p.namedReference(at, "}")
	case p.at("k"):
		p.fail(at, `a back-reference with \k needs a name, as in \k<name>`)
	case !p.eat("g{"):
		p.pos++
		p.numberedReference(at, "")
	case p.more() && (isDigit(p.src[p.pos]) || p.at("-") || p.at("+")):
		p.numberedReference(at, "}")
	default:
		p.namedReference(at, "}")
	}
}

// numberedReference parses a group's number, which with a sign is counted from here, and the closer.
func (p *parser) numberedReference(at int, closer string) {
	back := p.eat("-")
	forward := !back && p.eat("+")
	own := p.count()
	if own <= 0 || !p.eat(closer) {
		p.fail(at, `a back-reference with \g needs a group's number, as in \g2, \g{2} or \g{-1}`)
	}
	switch {
	case back:
		own = p.scope.opened + 1 - own
	case forward:
		own += p.scope.opened
	}
	p.pushReference(at, own, "")
}

func (p *parser) namedReference(at int, closer string) {
	p.needBackReferences(at)
	p.pushReference(at, 0, p.perlName(closer))
}

// pushReference pushes a reference to the pattern's group of that name, or if that is "" of that number.
func (p *parser) pushReference(at, own int, name string) {
	node := &Node{Op: OpBackReference, Group: p.scope.base + own, Fold: p.fold}
	p.push(item{node: node})
	r := reference{node: node, from: at, to: p.pos, name: name}
	if p.Dialect == Perl {
		p.scope.later = append(p.scope.later, r)
	} else {
		p.resolve(r)
	}
}

func (p *parser) resolve(r reference) {
	numbers := p.scope.named[r.name]
	if len(numbers) > 0 {
		r.node.Group = slices.Min(numbers)
	}
	written := clip.Text(p.src[r.from:r.to])
	switch {
	case len(numbers) > 1:
		p.fail(r.from, "back-reference %s names several groups; refer to one by its number", written)
	case r.node.Group <= p.scope.base || r.node.Group >= len(p.groups):
		p.fail(r.from, "invalid back-reference: %s refers to no group", written)
	}
}
