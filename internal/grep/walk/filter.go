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
	Doubt   string // what to tell the user if the pattern never matches; "" for nothing
}

// matches reports whether the pattern matches all of name, or what follows any slash.
func (r *Rule) matches(name string) bool {
	for rest, more := name, true; more; _, rest, more = strings.Cut(rest, "/") {
		if r.Glob.Match(rest) {
			return true
		}
	}
	return false
}

// admits applies the filter to a name, and lifts the doubt from each rule that matches.
func (f Filter) admits(name string) bool {
	admitted, decided := !f.chooses(), false
	for i := range slices.Backward(f) {
		r := &f[i]
		if decided && r.Doubt == "" || !r.matches(name) {
			continue
		}
		r.Doubt = ""
		if !decided {
			admitted, decided = r.Include, true
		}
	}
	return admitted
}

// chooses reports whether the filter admits only the names that it includes.
func (f Filter) chooses() bool { return len(f) > 0 && f[0].Include }

// Doubts returns the doubts about ignore files, and about the patterns that have matched nothing. The walk must be over.
func (w *Walker) Doubts() []string {
	doubts := slices.Clone(w.misread)
	for _, r := range slices.Concat(w.Files, w.Dirs) {
		if r.Doubt != "" {
			doubts = append(doubts, r.Doubt)
		}
	}
	return doubts
}
