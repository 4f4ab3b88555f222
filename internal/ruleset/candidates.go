package ruleset

import (
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/ruleset/literal"
)

// Candidates finds the parts of a text, such as lines, that are worth a search of their own. A part that
// a rule matches holds the start of a trigger, or a match of an Unfiltered node. It is not safe for concurrent use.
type Candidates struct {
	filter *filter
	found  literal.Search
}

// NewCandidates returns the working memory for one goroutine.
func (s *Set) NewCandidates() *Candidates { return &Candidates{filter: s.blocks().filter} }

// MarkTriggers sets bit i%64 of marks[i/64] if a trigger starts at text[i].
// It gives up, and returns false, if that costs more than a look at every byte.
func (c *Candidates) MarkTriggers(marks []uint64, text []byte) bool {
	if c.filter == nil {
		return true
	}
	c.found.MaxLooks = len(text)
	for at := 0; at < len(text); {
		at = c.filter.finder.Find(&c.found, text, at, len(text))
		if c.found.Flooded() {
			return false
		}
		for _, hit := range c.found.Hits {
			if len(c.filter.triggers.of(hit.Literal)) > 0 {
				bitset(marks).add(int32(hit.Start))
			}
		}
	}
	return true
}

// Unfiltered returns the branches of rules that have no trigger.
func (s *Set) Unfiltered() (nodes []*syntax.Node) {
	units := s.blocks().units
	for i := range units {
		if !units[i].filtered {
			nodes = append(nodes, units[i].node)
		}
	}
	return nodes
}
