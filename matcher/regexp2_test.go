package matcher

import (
	"strings"
	"testing"

	"github.com/dlclark/regexp2"
	"github.com/stretchr/testify/require"

	"github.com/kleene/kleene/internal/testgen"
)

// commonPattern keeps to what a backtracking engine reads as Go does:
// no loop has a body that can be empty, and $ is never used.
func commonPattern(g testgen.Gen, depth int) string {
	var b strings.Builder
	for i := range 1 + g.IntN(3) {
		if g.IntN(8) == 0 {
			b.WriteString(g.Pick(`\b`, `\B`, `\A`, `\z`))
		}
		if depth > 0 && g.IntN(3) == 0 {
			b.WriteString(g.Pick("(", "(?:") + commonPattern(g, depth-1) + g.Pick("", "|"+commonPattern(g, depth-1)) + ")")
		} else {
			b.WriteString(g.Pick("a", "b", "ab", "c", ".", "[ab]", "[^a]", `\w`, `\d`, `\s`, "(?i:a)"))
		}
		if i > 0 {
			b.WriteString(g.Pick("", "", "*", "?", "*?", "??", "{0,2}"))
		} else {
			b.WriteString(g.Pick("", "", "+", "+?", "{2}", "{1,3}"))
		}
	}
	return b.String()
}

func TestAgreesWithABacktracker(t *testing.T) {
	g, matches := testgen.New(6), 0
	for range testgen.Rounds(1500) {
		pattern, text := commonPattern(g, 2), ""
		for range g.IntN(16) {
			text += g.Pick("a", "a", "b", "b", "c", "A", "1", " ", "\n")
		}
		theirs := regexp2.MustCompile(pattern, regexp2.None)
		var want [][]int
		m, err := theirs.FindStringMatch(text)
		for ; m != nil; m, err = theirs.FindNextMatch(m) {
			var slots []int
			for _, group := range m.Groups() {
				if len(group.Captures) == 0 {
					slots = append(slots, -1, -1)
				} else {
					slots = append(slots, group.Index, group.Index+group.Length)
				}
			}
			want = append(want, slots)
		}
		require.NoError(t, err)
		for i := range ways {
			require.Equal(t, want, MustCompile(pattern).by(&ways[i]).FindAllStringSubmatchIndex(text, -1), "%s: %q on %q", ways[i].name, pattern, text)
		}
		matches += len(want)
	}
	require.Greater(t, matches, 100)
}
