package ruleset

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/kleene/kleene/compile/syntax"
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
	triggers  lists[trigger]
	satisfies lists[int32] // checks

	firstRule int32
	// All triggers lie within so many bytes of the start of a text, or of its end.
	head, tail int
}

// A trigger is what most hits need to know of a unit, in half a cache line.
type trigger struct {
	unit, rule int32
	checks     [maxChecks]int32 // the clauses that must hold besides; noCheck for none
	lastStart  int32            // of a hit, for a unit that is anchored at the start; otherwise formula.Unbounded

	exact         bool // a hit is a match, where these assertions hold
	before, after syntax.Look
}

// noCheck is the number of the clause that always holds.
const noCheck = 0

const (
	// maxChecks is how many clauses besides the trigger still tell something.
	maxChecks = 2
	// maxCheckLiterals keeps checks from crowding the finder.
	maxCheckLiterals = 16
	// sharedRate times the square of the other clauses that have a literal is added to its rate. Rules
	// name what is in every text, as Mozilla is in user agents, to give context to what is not.
	sharedRate = 1e-6
	// commonerTrigger is how much commoner than a good clause one may be that spares a shared one.
	commonerTrigger = 10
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

	triggers  []pair[trigger]
	satisfies []pair[int32]
}

func (p *plan) addFilter(drafts []draft, use purpose) {
	f := new(filter)
	b := filterBuilder{
		mentions: countMentions(drafts),
		numbers:  make(map[literal.Literal]int32, len(drafts)),
		checks:   map[string]int32{},
	}
	for i := range drafts {
		if drafts[i].filtered {
			f.units = append(f.units, int32(i))
		}
	}
	if len(f.units) == 0 {
		return
	}
	tuning := &p.set.tuning
	for _, number := range f.units {
		d, u := &drafts[number], &p.units[number]
		clause := b.chooseTrigger(d.Clauses, max(commonerTrigger*tuning.goodRate, d.rate()))
		t := trigger{unit: number, rule: u.rule, lastStart: formula.Unbounded, exact: d.Exact, before: d.Before, after: d.After}
		u.lead = clause.Lead
		for _, l := range clause.Literals {
			u.span = max(u.span, u.lead.Max+oddGrowth*l.Len())
		}
		head := math.MaxInt
		if u.atStart && u.lead.Max < formula.Unbounded {
			t.lastStart = int32(u.lead.Max)
			head = u.span
		}
		f.head = max(f.head, head)
		f.tail = max(f.tail, u.tail)
		if use == forStreams { // where a check could come long after the text of the match has gone
			u.base = p.reserve(size(u.node))
			p.lookBack = max(p.lookBack, u.span)
		} else if b.cost(clause) >= tuning.uncheckedRate || runsOn(d.Extent) {
			t.checks = b.chooseChecks(d.Clauses, clause, tuning.checkRate)
		}
		u.checks = t.checks
		for _, l := range clause.Literals {
			b.triggers = append(b.triggers, pair[trigger]{b.number(l), t})
		}
	}
	f.firstRule = p.units[f.units[0]].rule
	f.finder = literal.NewFinder(p.set.encoding, b.literals)
	f.clauses = len(b.checks)
	f.triggers = newLists(len(b.literals), b.triggers)
	f.satisfies = newLists(len(b.literals), b.satisfies)
	p.filter = f
}

// countMentions counts the clauses of the filter's units that have each literal.
func countMentions(drafts []draft) map[literal.Literal]int32 {
	mentions := make(map[literal.Literal]int32, len(drafts))
	for i := range drafts {
		if !drafts[i].filtered {
			continue
		}
		for _, c := range drafts[i].Clauses {
			for _, l := range c.Literals {
				mentions[l]++
			}
		}
	}
	return mentions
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

// runsOn reports whether confirming a false hit is likely to read far, as it does for .*
func runsOn(match formula.Reach) bool {
	const longLine, mostBytes = 256, 224
	return match.Max > longLine && match.Bytes.Len() > mostBytes
}

// chooseChecks returns the rarest clauses but the trigger, if they are no commoner than maxRate.
func (b *filterBuilder) chooseChecks(clauses []formula.Clause, trigger *formula.Clause, maxRate float64) (checks [maxChecks]int32) {
	count := 0
	for i := 0; i < len(clauses) && count < maxChecks; i++ {
		c := &clauses[i]
		if c.Rate <= maxRate && len(c.Literals) <= maxCheckLiterals && !slices.Equal(c.Literals, trigger.Literals) {
			checks[count] = b.check(c)
			count++
		}
	}
	return checks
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
		number = noCheck + 1 + int32(len(b.checks))
		b.checks[string(key)] = number
		for _, l := range c.Literals {
			b.satisfies = append(b.satisfies, pair[int32]{b.number(l), number})
		}
	}
	return number
}
