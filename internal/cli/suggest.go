package cli

// suggest returns a clause that names the long flag nearest to a mistyped name, or "" if none is near.
func (c *Command) suggest(name string) string {
	nearest, least := "", len(name)/3+1
	for f := range c.flags() {
		for _, long := range []string{f.Long, f.Alias} {
			if long == "" || f.Help == "" || len(name)-len(long) >= least {
				continue
			}
			if d := distance(name, long); d < least {
				nearest, least = long, d
			}
		}
	}
	if nearest == "" {
		return ""
	}
	return "; did you mean '--" + nearest + "'?"
}

// distance counts the insertions, deletions, substitutions and swaps of neighbours that turn a into b.
func distance(a, b string) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		older, old, row = old, row, older
		row[0] = i + 1
		for j := range len(b) {
			d := old[j]
			if a[i] != b[j] {
				d = 1 + min(d, old[j+1], row[j])
			}
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				d = min(d, older[j-1]+1)
			}
			row[j+1] = d
		}
	}
	return row[len(b)]
}
