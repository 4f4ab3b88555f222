package dot

import (
	"fmt"
	"slices"

	"github.com/kleene/kleene/internal/clip"
	"github.com/kleene/kleene/internal/fa/machine"
)

// maxDepth bounds the nesting of subgraphs, and so the parser's stack. Drawings have two or three levels.
const maxDepth = 64

// Starts reports whether text begins as a graph does.
func Starts(text string) bool {
	l := newLexer(text)
	first := l.advance()
	if first.is("graph") && !l.token.is("{") { // the word may as well open a title
		l.advance()
		return l.token.is("{")
	}
	return first.is("digraph") || first.is("graph") || first.is("strict") && (l.token.is("digraph") || l.token.is("graph"))
}

// Parse reads one digraph. Its nodes and edges are held to what the limit on states buys.
func Parse(text string, maxStates int) (*Graph, *Error) {
	p := &parser{lexer: newLexer(text), numbers: map[string]int{}, maxStates: maxStates}
	p.Line = p.token.line
	p.Strict = p.eat("strict")
	if p.token.is("graph") {
		p.fail(p.token.line, "the graph's edges have no direction; an automaton is a digraph")
	}
	p.expect("digraph")
	if p.token.isID() {
		p.advance()
	}
	p.body(&scope{})
	if p.token.kind != endOfText {
		p.fail(p.token.line, "the text goes on after the graph's closing }; fa reads one graph")
	}
	return &p.Graph, p.err
}

type parser struct {
	*lexer
	Graph
	numbers   map[string]int // of the nodes, by ID
	maxStates int
	work      int64 // the edges made, the nodes entered in subgraphs, and the weight of attributes
}

// A scope is the graph or a subgraph.
type scope struct {
	parent     *scope
	depth      int
	node, edge Attributes // the defaults
	members    []int      // not kept for the graph itself
	isMember   map[int]bool
	subgraphs  map[string]*scope // those with names, which may be opened again
}

func (p *parser) eat(text string) bool {
	found := p.token.is(text)
	if found {
		p.advance()
	}
	return found
}

func (p *parser) expect(text string) {
	if !p.eat(text) {
		p.unexpected(text)
	}
}

func (p *parser) unexpected(wanted string) {
	found := fmt.Sprintf("%q", clip.Text(p.token.text))
	if p.token.kind == endOfText {
		found = "the end of the file"
	}
	p.fail(p.token.line, "bad DOT: expected %s, but found %s", wanted, found)
}

func (p *parser) id(wanted string) token {
	if !p.token.isID() {
		p.unexpected(wanted)
	}
	return p.advance()
}

func (p *parser) spend(work int64) {
	p.work += work
	if err := machine.CheckEdges(p.work, p.maxStates); err != nil {
		p.fail(p.token.line, "%w", err)
	}
}

func (p *parser) body(s *scope) {
	p.expect("{")
	for p.token.kind != endOfText && !p.token.is("}") {
		if !p.eat(";") {
			p.statement(s)
		}
	}
	p.expect("}")
}

func (p *parser) statement(s *scope) {
	switch {
	case p.eat("node"):
		p.attributes().apply(&s.node)
	case p.eat("edge"):
		p.attributes().apply(&s.edge)
	case p.eat("graph"):
		p.attributes()
	case p.token.isID() && !p.token.is("subgraph"):
		first := p.advance()
		if p.eat("=") {
			p.id("a value")
			return
		}
		p.chain(s, p.nodes(s, first), false)
	default:
		p.chain(s, p.subgraph(s), true)
	}
}

// A link is the nodes on each side of an arrow.
type link struct {
	from, to []int
	line     int
}

// chain reads the rest of a statement that starts with some nodes.
func (p *parser) chain(s *scope, first []int, isSubgraph bool) {
	var links []link
	for from := first; p.token.is("->"); {
		l := link{from: from, line: p.advance().line}
		if p.token.isID() && !p.token.is("subgraph") {
			l.to = p.nodes(s, p.advance())
		} else {
			l.to = p.subgraph(s)
		}
		p.spend(max(1, int64(len(l.from))*int64(len(l.to))))
		links = append(links, l)
		from = l.to
	}
	if p.token.is("--") {
		p.fail(p.token.line, "-- is an edge with no direction; write ->")
	}
	settings := p.attributes()
	switch {
	case p.err != nil:
	case len(links) > 0:
		attributes := s.edge
		settings.apply(&attributes)
		for _, l := range links {
			p.join(l, &attributes)
		}
	case !isSubgraph: // Graphviz ignores attributes after a subgraph
		for _, n := range first {
			settings.apply(&p.Nodes[n].Attributes)
			p.spend(p.Nodes[n].weight())
		}
	}
}

func (p *parser) join(l link, attributes *Attributes) {
	for _, from := range l.from {
		for _, to := range l.to {
			p.Edges = append(p.Edges, Edge{attributes, from, to, l.line})
			p.spend(attributes.weight())
		}
	}
}

func (p *parser) nodes(s *scope, first token) []int {
	list := []int{p.node(s, first)}
	for p.eat(",") {
		list = append(list, p.node(s, p.id("a node")))
	}
	return list
}

// node takes an ID, and the port after it.
func (p *parser) node(s *scope, id token) int {
	n, known := p.numbers[id.text]
	if !known {
		n = len(p.Nodes)
		p.numbers[id.text] = n
		p.Nodes = append(p.Nodes, Node{s.node, id.text, id.line})
		p.spend(s.node.weight())
	}
	const nodesPerState = 2 // each may have a node for its arrow to come from
	if n/nodesPerState >= p.maxStates {
		p.fail(id.line, "%w", machine.TooManyStates(p.maxStates))
	}
	for ; s.parent != nil && !s.isMember[n]; s = s.parent {
		s.isMember[n] = true
		s.members = append(s.members, n)
		p.spend(1)
	}
	for p.eat(":") {
		p.id("a port")
	}
	return n
}

// subgraph returns its nodes.
func (p *parser) subgraph(parent *scope) []int {
	s := &scope{parent: parent, depth: parent.depth + 1, node: parent.node, edge: parent.edge, isMember: map[int]bool{}}
	p.spend(1)
	switch {
	case s.depth > maxDepth:
		p.fail(p.token.line, "subgraphs are nested deeper than the limit of %d", maxDepth)
	case p.eat("subgraph"):
		if p.token.isID() {
			s = parent.named(p.advance().text, s)
		}
	case !p.token.is("{"):
		p.unexpected("a node or a subgraph")
	}
	p.body(s)
	return s.members
}

// named returns the subgraph that has a name, which is the fresh one unless it has been opened before.
func (s *scope) named(name string, fresh *scope) *scope {
	if s.subgraphs == nil {
		s.subgraphs = map[string]*scope{}
	}
	if s.subgraphs[name] == nil {
		s.subgraphs[name] = fresh
	}
	return s.subgraphs[name]
}

type setting struct {
	name  string
	value token
}

// settings has only the last value of each attribute that is kept, so it is short.
type settings []setting

func (list settings) apply(a *Attributes) {
	for _, s := range list {
		setters[s.name](a, s.value)
	}
}

func (p *parser) attributes() (list settings) {
	for p.eat("[") {
		for p.token.isID() {
			name := p.advance().text
			p.expect("=")
			value := p.id("a value; one with punctuation goes in quotes")
			if setters[name] != nil {
				list = slices.DeleteFunc(list, func(s setting) bool { return s.name == name })
				list = append(list, setting{name, value})
			}
			if !p.eat(",") {
				p.eat(";")
			}
		}
		p.expect("]")
	}
	return list
}
