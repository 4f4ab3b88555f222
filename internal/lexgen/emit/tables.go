package emit

import (
	"fmt"
	"math/bits"
	"slices"
	"strings"
	"unicode"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/intset"
)

// constant spells bytes as a string constant, which no code can change.
func (g *generator) constant(data []byte) string {
	g.stats.TableBytes += len(data)
	var lines []string
	for chunk := range slices.Chunk(data, max(32, len(data)/256)) { // long sums are slow to format
		var b strings.Builder
		for _, c := range chunk {
			fmt.Fprintf(&b, `\x%02x`, c)
		}
		lines = append(lines, `"`+b.String()+`"`)
	}
	return `"" +` + "\n" + strings.Join(lines, " +\n")
}

// table returns a function that gives values[i], from as few bytes as hold the largest.
func (g *generator) table(name, doc string, values []int32) string {
	width := []int{1, 1, 2, 4, 4}[(bits.Len32(uint32(slices.Max(values)))+7)/8]
	var data []byte
	for _, v := range values {
		for i := range width {
			data = append(data, byte(v>>(8*i)))
		}
	}
	body := map[int]string{
		1: "return int(t[i])",
		2: "e := t[2*i : 2*i+2]\nreturn int(uint16(e[0]) | uint16(e[1])<<8)",
		4: "e := t[4*i : 4*i+4]\nreturn int(uint32(e[0]) | uint32(e[1])<<8 | uint32(e[2])<<16 | uint32(e[3])<<24)",
	}[width]
	return fmt.Sprintf("// «p»%s gives %s.\nfunc «p»%[1]s(i int) int {\nconst t = %[3]s\n%s\n}\n\n", name, doc, g.constant(data), body)
}

func (g *generator) tables() {
	put := func(name, doc string, values []int32) { g.printf("%s", g.table(name, doc, values)) }
	put("Start", "each condition's first state, within a line and at its start", g.Starts)

	atEnd := slices.Repeat([]int32{int32(g.endRule())}, len(g.spec.Conditions))
	lines := make([]int32, g.defaultRule()+1)
	for i, r := range g.spec.Rules {
		lines[i+1] = int32(g.spec.Source.Line(r.Offset))
		for _, c := range r.Conditions {
			if r.Pattern == nil {
				atEnd[c] = int32(i + 1)
			}
		}
	}
	put("AtEnd", "each condition's rule for the end of the input", atEnd)
	if g.spec.Options.Debug {
		put("RuleLine", "each rule's line in the spec", lines)
	}

	if g.rejects() {
		accept, rules := g.ruleLists()
		put("Accept", "where a state's list of rules starts, or 0", accept)
		put("Rules", "lists of rules, each ended by 0", rules)
	} else {
		accept := make([]int32, g.Len())
		for state := range accept {
			accept[state] = int32(g.rule(int32(state)))
		}
		put("Accept", "the rule that wins in a state, or 0", accept)
	}

	classes := make([]int32, 256)
	for b := range classes {
		r, _ := g.spec.Encoding().Decode([]byte{byte(b)})
		classes[b] = g.Alphabet.Class(r)
	}
	put("Class", "the class of a byte that is a character by itself", classes)
	if g.spec.Options.Unicode {
		pages, cells := g.pages()
		put("Page", "the page of classes for each 64 characters", pages)
		put("Cell", "the classes in the pages", cells)
	}

	c := compress(&g.DFA)
	put("Row", "the shared row of a state", c.row)
	put("Shared", "the transitions of the shared rows", c.shared)
	put("Offset", "where a state's exceptions lie", c.offset)
	put("Owner", "the state that an exception is for", c.owner)
	put("Exception", "the transitions that differ from a shared row's", c.exception)
}

func (g *generator) ruleLists() (accept, rules []int32) {
	var lists intset.Interner
	accept, rules = make([]int32, g.Len()), []int32{0}
	var starts []int32
	for state, list := range g.Accepts {
		if len(list) == 0 {
			continue
		}
		number, _ := lists.Intern(list)
		if int(number) == len(starts) {
			starts = append(starts, int32(len(rules)))
			for _, r := range list {
				rules = append(rules, r+1)
			}
			rules = append(rules, 0)
		}
		accept[state] = starts[number]
	}
	return accept, rules
}

// lastRun returns the class of the last character, and where the unbroken run of that class starts.
func (g *generator) lastRun() (rune, int32) {
	if g.spec.Encoding() == syntax.Bytes {
		return 0, 0
	}
	class := g.Alphabet.Class(unicode.MaxRune)
	set := g.Alphabet.Sets()[class]
	return set[len(set)-1].Lo, class
}

// pages returns the classes of the characters before lastRun, in two levels.
func (g *generator) pages() (pages, cells []int32) {
	var distinct intset.Interner
	end, _ := g.lastRun()
	for first := rune(0); first <= end; first += 64 {
		var page [64]int32
		for i := range page {
			page[i] = g.Alphabet.Class(first + rune(i))
		}
		number, _ := distinct.Intern(page[:])
		if pages = append(pages, number); int(number)*len(page) == len(cells) {
			cells = append(cells, page[:]...)
		}
	}
	return pages, cells
}
