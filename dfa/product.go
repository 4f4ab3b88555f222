package dfa

import (
	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/internal/intset"
)

// An Operation combines two languages. It is the set of places, in their Venn diagram, that it keeps.
type Operation uint8

const (
	onlyA Operation = 1 << iota
	onlyB
	inBoth
)

// The operations. A complement is the Difference from an automaton that accepts every word.
const (
	Union               = onlyA | onlyB | inBoth
	Intersection        = inBoth
	Difference          = onlyA
	SymmetricDifference = onlyA | onlyB
)

func (op Operation) keeps(inA, inB bool) bool {
	return inA && !inB && op&onlyA != 0 || !inA && inB && op&onlyB != 0 || inA && inB && op&inBoth != 0
}

// A pairing is a state of a product: an Operation, the length of the first subset, and the two subsets.
type pairing []int32

// hopeless is the one pairing from which no word is kept.
var hopeless = pairing{0, 1, 0, 0}

// pair writes a pairing over buffer.
func pair(buffer pairing, op Operation, a, b subset) pairing {
	aliveA, aliveB := len(a) > 1, len(b) > 1
	if !op.keeps(aliveA, aliveB) && !op.keeps(aliveA, false) && !op.keeps(false, aliveB) {
		return append(buffer[:0], hopeless...)
	}
	return append(append(append(buffer[:0], int32(op), int32(len(a))), a...), b...)
}

func (p pairing) parts() (op Operation, a, b subset) {
	return Operation(p[0]), p[2 : 2+p[1]], p[2+p[1]:]
}

// A product runs subset construction on two automata side by side.
type product struct {
	a, b     *wordStepper
	pairings intset.Interner
	buffer   pairing
}

func newProduct(a, b *compile.ENFA, alphabet *compile.Alphabet) *product {
	return &product{a: newWordStepper(a, alphabet), b: newWordStepper(b, alphabet)}
}

func (p *product) intern(op Operation, a, b subset) (number int32, added bool) {
	p.buffer = pair(p.buffer, op, a, b)
	return p.pairings.Intern(p.buffer)
}

func (p *product) parts(number int32) (op Operation, a, b subset) {
	return pairing(p.pairings.List(number)).parts()
}

func (p *product) verdicts(a, b subset) (inA, inB bool) {
	return len(p.a.accepted(a)) > 0, len(p.b.accepted(b)) > 0
}

// Product returns a DFA for the words that op keeps. Its final states accept as pattern 0.
func (u Universe) Product(op Operation, a, b *compile.ENFA) (*DFA, error) {
	d, err := u.blank(a, b)
	if err != nil {
		return nil, err
	}
	p, limit, final := newProduct(a, b, d.Alphabet), u.limit(), []int32{0}
	start, _ := p.intern(op, p.a.start(a.Start), p.b.start(b.Start))
	d.Starts = []int32{start}
	for number := int32(0); int(number) < p.pairings.Len(); number++ {
		_, x, y := p.parts(number)
		cost := p.a.cost(x) + p.b.cost(y)
		for class := range int32(d.Alphabet.Len()) {
			to, _ := p.intern(op, p.a.read(x, class), p.b.read(y, class))
			d.Next = append(d.Next, to)
			if err := limit.charge(cost, p.pairings.Len(), 4*int64(len(d.Next))+int64(p.pairings.Bytes())); err != nil {
				return nil, err
			}
		}
		if d.Accepts = append(d.Accepts, nil); op.keeps(p.verdicts(x, y)) {
			d.Accepts[number] = final
		}
	}
	return d, nil
}
