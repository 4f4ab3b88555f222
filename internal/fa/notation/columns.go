package notation

import (
	"bufio"
	"iter"
	"unicode/utf8"
)

// maxPadded is the widest cell that widens its column, so that one long cell does not pad every row.
const maxPadded = 60

// WriteColumns writes rows with their cells aligned. It goes over the rows twice, and keeps none.
func WriteColumns(w *bufio.Writer, rows iter.Seq[[]string]) {
	var widths []int
	for row := range rows {
		for i, cell := range row {
			if i == len(widths) {
				widths = append(widths, 0)
			}
			if width := utf8.RuneCountInString(cell); width <= maxPadded {
				widths[i] = max(widths[i], width)
			}
		}
	}
	for row := range rows {
		gap := 0
		for i, cell := range row {
			for ; gap > 0 && cell != ""; gap-- {
				w.WriteByte(' ')
			}
			w.WriteString(cell)
			gap += 2 + max(0, widths[i]-utf8.RuneCountInString(cell))
		}
		if w.WriteByte('\n') != nil {
			return
		}
	}
}
