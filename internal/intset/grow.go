package intset

// Extend appends n zeros. A full slice grows fourfold, up to a limit if that is enough: a large
// table that grew by append would leave several times its size for the collector.
func Extend[T ~int32 | ~uint32](s []T, n, limit int) []T {
	if need := len(s) + n; need > cap(s) {
		grown := make([]T, need, max(need+need/8, min(4*need, limit)))
		copy(grown, s)
		return grown
	}
	s = s[:len(s)+n]
	clear(s[len(s)-n:])
	return s
}
