package ruleset

import (
	"encoding/binary"
	"slices"

	"github.com/kleene/kleene/internal/ruleset/formula"
	"github.com/kleene/kleene/internal/ruleset/literal"
)

// A filter finds the literals of all its units at once. One clause of each unit is its trigger,
// whose hits say where to confirm it. Some others are checks, which must hold anywhere in the text.
type filter struct {
	finder  *literal.Finder
	units   []int32 // ascending
	clauses int     // how many are checks

	// By literal.
	triggers  lists // units
	satisfies lists // checks
}

const (
	// maxChecks is how many clauses besides the trigger still tell something.
	maxChecks = 2
	// maxCheckLiterals keeps checks from crowding the finder.
	maxCheckLiterals = 16
	// sharedRate times the square of the other clauses that have a literal is added to its rate. Rules
	// name what is in every text, as Mozilla is in user agents, to give context to what is not.
	sharedRate = 1e-8
	// unboundedLead is how much more a hit costs if the match can begin anywhere before it.
	unboundedLead = 4
	// oddGrowth is how much longer a literal can be in another case, as k is when it is the Kelvin sign.
	oddGrowth = 3
)

type filterBuilder struct {
	mentions map[literal.Literal]int32
	numbers  map[literal.Literal]int32
	literals []literal.Literal
	checks   map[string]int32 // by their literals' numbers

	triggers, satisfies []pair
}

func (p *plan) addFilter(drafts []draft, use purpose) {
	f := new(filter)
	b := filterBuilder{
		mentions: make(map[literal.Literal]int32, len(drafts)),
		numbers:  make(map[literal.Literal]int32, len(drafts)),
		checks:   map[string]int32{},
	}
	for i := range drafts {
		if drafts[i].filtered {
			f.units = append(f.units, int32(i))
			b.count(drafts[i].Clauses)
		}
	}
	if len(f.units) == 0 {
		return
	}
	tuning := &p.set.tuning
	for _, number := range f.units {
		d, u := &drafts[number], &p.units[number]
		trigger := b.chooseTrigger(d.Clauses, max(tuning.goodRate, d.rate()))
		u.exact, u.before, u.after, u.lead = d.Exact, d.Before, d.After, trigger.Lead
		for _, l := range trigger.Literals {
			b.triggers = append(b.triggers, pair{b.number(l), number})
			u.span = max(u.span, u.lead.Max+oddGrowth*l.Len())
		}
		if use == forStreams { // where a check could come long after the text of the match has gone
			u.base = p.reserve(size(u.node))
			p.lookBack = max(p.lookBack, u.span)
			continue
		}
		for i := range d.Clauses {
			c := &d.Clauses[i]
			if len(u.checks) < maxChecks && c.Rate <= tuning.checkRate && len(c.Literals) <= maxCheckLiterals &&
				!slices.Equal(c.Literals, trigger.Literals) {
				u.checks = append(u.checks, b.check(c))
			}
		}
	}
	f.finder = literal.NewFinder(p.set.encoding, b.literals)
	f.clauses = len(b.checks)
	f.triggers = newLists(len(b.literals), b.triggers)
	f.satisfies = newLists(len(b.literals), b.satisfies)
	p.filter = f
}

func (b *filterBuilder) count(clauses []formula.Clause) {
	for _, c := range clauses {
		for _, l := range c.Literals {
			b.mentions[l]++
		}
	}
}

// chooseTrigger returns the cheapest of the clauses that are no commoner than maxRate.
func (b *filterBuilder) chooseTrigger(clauses []formula.Clause, maxRate float64) *formula.Clause {
	best := &clauses[0]
	for i := 1; i < len(clauses) && clauses[i].Rate <= maxRate; i++ {
		if b.cost(&clauses[i]) < b.cost(best) {
			best = &clauses[i]
		}
	}
	return best
}

func (b *filterBuilder) cost(c *formula.Clause) float64 {
	cost := c.Rate
	for _, l := range c.Literals {
		others := float64(b.mentions[l] - 1)
		cost += sharedRate * others * others
	}
	if c.Lead.Max == formula.Unbounded {
		cost *= unboundedLead
	}
	return cost
}

func (b *filterBuilder) number(l literal.Literal) int32 {
	number, known := b.numbers[l]
	if !known {
		number = int32(len(b.literals))
		b.numbers[l] = number
		b.literals = append(b.literals, l)
	}
	return number
}

// check returns the number of a clause, which all units that have it share.
func (b *filterBuilder) check(c *formula.Clause) int32 {
	key := make([]byte, 0, 4*maxCheckLiterals)
	for _, l := range c.Literals {
		key = binary.LittleEndian.AppendUint32(key, uint32(b.number(l)))
	}
	number, known := b.checks[string(key)]
	if !known {
		number = int32(len(b.checks))
		b.checks[string(key)] = number
		for _, l := range c.Literals {
			b.satisfies = append(b.satisfies, pair{b.number(l), number})
		}
	}
	return number
}

// lists holds a list of numbers for each key.
type lists struct{ starts, items []int32 }

type pair struct{ key, item int32 }

// newLists keeps the order of each key's items.
func newLists(keys int, pairs []pair) lists {
	l := lists{starts: make([]int32, keys+1), items: make([]int32, len(pairs))}
	for _, p := range pairs {
		l.starts[p.key]++
	}
	for key := range keys {
		l.starts[key+1] += l.starts[key]
	}
	for _, p := range slices.Backward(pairs) {
		l.starts[p.key]--
		l.items[l.starts[p.key]] = p.item
	}
	return l
}

func (l *lists) of(key int32) []int32 { return l.items[l.starts[key]:l.starts[key+1]] }
