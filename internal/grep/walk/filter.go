package walk

import (
	"slices"
	"strings"

	"github.com/kleene/kleene/internal/grep/glob"
)

// A Filter is a list of patterns that include or exclude names. The last that matches decides.
// A name that none matches is included, unless the first pattern includes.
type Filter []Rule

// A Rule is one pattern of a Filter.
type Rule struct {
	Glob    glob.Glob
	Include bool
}

// admits applies the filter to a name. A pattern may match all of it, or what follows any slash.
func (f Filter) admits(name string) bool {
	for i := range slices.Backward(f) {
		for rest, more := name, true; more; _, rest, more = strings.Cut(rest, "/") {
			if f[i].Glob.Match(rest) {
				return f[i].Include
			}
		}
	}
	return len(f) == 0 || !f[0].Include
}
