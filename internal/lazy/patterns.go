package lazy

import (
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/cache"
	"github.com/kleene/kleene/internal/intset"
)

// AppendPatterns appends, under All, the number of each pattern that matches somewhere in text
// and is not yet in reported, and adds it there. It never gives up, however fast the cache fills.
func (d *DFA) AppendPatterns(found []int, text []byte, reported *intset.Set) []int {
	t, s := d.Start(syntax.KindEdge, false, cache.Insist)
	last := cache.Unknown // whose patterns have just been reported
	for at := 0; ; {
		column, width := d.Columns.At(text, at)
		to := t.Next(s, column)
		if to == cache.Unknown {
			edge := d.Miss(t, s, column, 0, cache.Insist)
			t, to = edge.Table, edge.To
			last = cache.Unknown
		}
		s = to
		if s&matched != 0 && s != last {
			last = s
			for _, label := range Subset(t.Key(s)).labels() {
				if reported.Add(firstLabel - label) {
					found = append(found, int(firstLabel-label))
				}
			}
		}
		if width == 0 {
			return found
		}
		at += width
	}
}
