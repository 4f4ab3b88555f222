package dfa

import "github.com/kleene/kleene/internal/spell"

// Separators fills the table of state pairs. The function that it returns gives a shortest word,
// printable where possible, that is accepted from just one of two states, or false if there is none.
// Time and memory grow with the square of the number of states.
func (d *DFA) Separators() func(p, q int32) (word string, ok bool) {
	letters := d.letters()
	sources := make([][]int32, len(d.Next)) // by target and class
	for s := range int32(d.Len()) {
		for class, to := range d.Row(s) {
			at := int(to)*len(letters) + class
			sources[at] = append(sources[at], s)
		}
	}
	cell := func(p, q int32) int32 {
		row := int64(max(p, q))
		return int32(row*(row+1)/2) + min(p, q)
	}
	// The search runs backwards from the pairs that the empty word separates, so its words are reversed.
	paths := make(spell.Tree, cell(int32(d.Len()), 0))
	var queue [][2]int32
	for p := range int32(d.Len()) {
		for q := range p + 1 {
			if paths[cell(p, q)].Length = never; d.final(p) != d.final(q) {
				paths[cell(p, q)], queue = spell.Path{}, append(queue, [2]int32{p, q})
			}
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		x, y := queue[0][0], queue[0][1]
		for _, l := range letters {
			via := paths.Extend(cell(x, y), l)
			for _, p := range sources[int(x)*len(letters)+int(l.Class)] {
				for _, q := range sources[int(y)*len(letters)+int(l.Class)] {
					if paths[cell(p, q)].Length == never {
						queue = append(queue, [2]int32{p, q})
					}
					paths.Offer(cell(p, q), via)
				}
			}
		}
	}
	return func(p, q int32) (string, bool) {
		at := paths[cell(p, q)]
		if at.Length == never {
			return "", false
		}
		word := make([]rune, 0, at.Length)
		for ; at.Length > 0; at = paths[at.Parent] {
			word = append(word, at.Char)
		}
		return string(word), true
	}
}
