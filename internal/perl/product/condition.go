package product

// A condition is a Boolean function of claims about the text that is yet to be read. Conditions
// are reduced ordered binary decision diagrams, so equal functions have equal numbers.
type condition = int32

const (
	never condition = iota
	always
)

// A claim is that a state will turn out to have at least that score where the DFA now stands.
type claim struct{ state, score int32 }

func (c claim) precedes(d claim) bool {
	return c.state > d.state || c.state == d.state && c.score < d.score
}

type decision struct {
	claim   claim
	yes, no condition
}

// conditions is a store of conditions. Once it has passed its limit, its answers mean nothing.
type conditions struct {
	decisions []decision
	numbers   map[decision]condition
	choices   map[[3]condition]condition
	limit     int // on the entries of the maps
}

// entryBytes is about what an entry of the store takes.
const entryBytes = 48

func newConditions(limit int) conditions {
	// The constants' claim comes after all others.
	constant := decision{claim: claim{state: -1}}
	return conditions{
		decisions: []decision{never: constant, always: constant},
		numbers:   map[decision]condition{},
		choices:   map[[3]condition]condition{},
		limit:     limit,
	}
}

func (c *conditions) full() bool { return len(c.numbers)+len(c.choices) > c.limit }

func (c *conditions) of(cl claim) condition { return c.decide(decision{cl, always, never}) }

func (c *conditions) decide(d decision) condition {
	if d.yes == d.no {
		return d.yes
	}
	number, known := c.numbers[d]
	if !known {
		number = condition(len(c.decisions))
		c.numbers[d] = number
		c.decisions = append(c.decisions, d)
	}
	return number
}

func (c *conditions) and(a, b condition) condition    { return c.choose(a, b, never) }
func (c *conditions) or(a, b condition) condition     { return c.choose(a, always, b) }
func (c *conditions) andNot(a, b condition) condition { return c.choose(b, never, a) }

// choose returns the condition that is yes where test holds, and no elsewhere.
func (c *conditions) choose(test, yes, no condition) condition {
	switch {
	case test == always || yes == no:
		return yes
	case test == never:
		return no
	case yes == always && no == never:
		return test
	}
	key := [3]condition{test, yes, no}
	result, known := c.choices[key]
	if known || c.full() {
		return result
	}
	first := c.decisions[test].claim
	for _, operand := range key {
		if c.decisions[operand].claim.precedes(first) {
			first = c.decisions[operand].claim
		}
	}
	ifYes, ifNo := key, key
	for i, operand := range key {
		if d := c.decisions[operand]; d.claim == first {
			ifYes[i], ifNo[i] = d.yes, d.no
		}
	}
	result = c.decide(decision{first, c.choose(ifYes[0], ifYes[1], ifYes[2]), c.choose(ifNo[0], ifNo[1], ifNo[2])})
	c.choices[key] = result
	return result
}
