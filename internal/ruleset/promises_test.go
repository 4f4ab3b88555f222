package ruleset

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/kleene/kleene/internal/ruleset/literal"
	"github.com/kleene/kleene/internal/testgen"
)

func numbered(count int, format string) (rules []string) {
	for i := range count {
		rules = append(rules, fmt.Sprintf(format, i))
	}
	return rules
}

func randomText(seed uint64, size int, letters string) []byte {
	g := testgen.New(seed)
	text := make([]byte, size)
	for i := range text {
		text[i] = letters[g.IntN(len(letters))]
	}
	return text
}

// searched returns the working memory as a search leaves it.
func searched(set *Set, text []byte, g goal) *search {
	s := newSearch(set.blocks())
	s.run(text, g)
	return s
}

func TestOnlyRulesWhoseLiteralsAreThereAreRun(t *testing.T) {
	set, rules := newSet(t, numbered(500, `(?i)user%[1]d=.*token%[1]d\b`)...)
	s := searched(set, []byte("USER7=x user8=y TOKEN7 token9"), allRules)
	require.Equal(t, []int32{7}, s.matched)
	var built []int32
	for i := range s.units {
		if s.units[i].near.Load() != nil {
			built = append(built, s.units[i].rule)
		}
	}
	require.Equal(t, []int32{7}, built)
	require.Zero(t, rules.alone.Load())
}

func TestFirstConfirmsNoLaterRule(t *testing.T) {
	set, _ := newSet(t, numbered(20, `word%02d=\d+x`)...)
	s := searched(set, []byte("word09=1x word05=1x word03=1x word02=y"), lowestRule)
	require.Equal(t, []int32{3}, s.matched)
	require.Nil(t, s.units[5].near.Load())
	require.Nil(t, s.units[9].near.Load())
}

func TestHitsOutOfOrderAreAllConfirmed(t *testing.T) {
	set, _ := newSet(t, `(?i)kiwi\d`)
	require.Equal(t, []int{0}, set.AppendMatches(nil, []byte("kiwi -------- \u212aiwi7 -------- kiwi --")))
}

func TestAFilterThatKeepsFiringIsDropped(t *testing.T) {
	set, rules := newSet(t, numbered(50, `qqqqqq[a-p]{2}%d`)...)
	s := searched(set, bytes.Repeat([]byte("q"), 16<<10), allRules)
	require.Empty(t, s.matched)
	require.EqualValues(t, 50, rules.alone.Load())
	work := 0
	for _, p := range s.progress {
		work += p.work
	}
	require.Less(t, work, 50*set.tuning.allowance)
}

func TestAGroupThatThrashesGivesWayToItsRules(t *testing.T) {
	set, rules := newSet(t, `a[ab]{30}[^ab]`, `a[ab]{31}[^ab]`, `a[ab]{32}[^ab]`, `a[ab]{33}[^ab]`, `b[ab]{30}[^ab]`)
	for seed := range uint64(2) {
		require.Empty(t, set.AppendMatches(nil, randomText(seed, 16<<10, "ab")))
	}
	require.GreaterOrEqual(t, rules.alone.Load(), int64(5))
	require.Less(t, set.budget.Used(), 1<<20)
}

func TestASearchStopsWhenItsAnswerIsKnown(t *testing.T) {
	text := slices.Concat([]byte("key00 key01 key02 key03 key04 key05 12 ab=\n"), bytes.Repeat([]byte("the rest "), 10_000), []byte("key00"))
	for name, c := range map[string]struct {
		rules []string
		goal  goal
	}{
		"all literals have matched": {numbered(6, `key%02d`), allRules},
		"the first rule has":        {numbered(60, `key%02d`), lowestRule},
		"literals are anchored":     {numbered(60, `^key%02d`), allRules},
		"a group has matched":       {[]string{`\d\d`, `\w=`, `\d\s`, `\s\d`, `\w\d`}, allRules},
		"a group is anchored":       {[]string{`^\d`, `^\w`, `^\s`, `^\W\w`, `^\d\d`}, allRules},
	} {
		set, rules := newSet(t, c.rules...)
		s := searched(set, text, c.goal)
		require.Less(t, s.cursor.At, 8<<10, name)
		require.False(t, slices.ContainsFunc(s.found.Hits, func(h literal.Hit) bool { return h.Start > 8<<10 }), name)
		require.Zero(t, rules.alone.Load(), name)
	}
}

func TestDFAsStayWithinTheirBudget(t *testing.T) {
	const budget = 256 << 10
	set, err := New(new(plainRules).add(t, numbered(300, `word%d=[a-z]+;`)...), budget)
	require.NoError(t, err)
	for i := range 300 {
		require.Equal(t, []int{i}, set.AppendMatches(nil, fmt.Appendf(nil, "word%d=abc;", i)))
		require.LessOrEqual(t, set.budget.Used(), budget)
	}
	require.Positive(t, set.budget.Used())
}

func TestAStreamDoesNotGrow(t *testing.T) {
	set, _ := newSet(t, `(?s)begin.*end\d`, `key.{3,40}=\d{9}`, `[a-z]{30}\d`, `\w+@\w+\.org`)
	stream := set.NewStream()
	for seed := range uint64(200) {
		require.NoError(t, stream.Write(append([]byte("begin key"), randomText(seed, 1000, "abc @=\n")...)))
		require.Less(t, cap(stream.recent)+4*cap(stream.threads), 1024)
	}
	require.NoError(t, stream.Write([]byte("end1")))
	require.Equal(t, []int{0}, stream.AppendMatches(nil))
}

func TestLimitsNameTheRule(t *testing.T) {
	long := strings.Repeat("a", MaxSourceBytes/64)
	require.NoError(t, CheckSource(slices.Repeat([]string{long}, 64)))
	require.ErrorContains(t, CheckSource(slices.Repeat([]string{long}, 70)), "pattern 64: set too large")
	_, err := New(new(plainRules).add(t, slices.Repeat([]string{"(?:" + strings.Repeat("ab", 1000) + "){1000}"}, 40)...), 0)
	require.ErrorContains(t, err, "pattern 33: set too large")
}
