package language

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/dfa"
	"github.com/kleene/kleene/internal/fa/machine"
	"github.com/kleene/kleene/internal/testgen"
)

var universe = dfa.Universe{MaxStates: dfa.DefaultMaxStates}

func parsed(t *testing.T, dialect syntax.Dialect, pattern string) *Language {
	t.Helper()
	l, err := FromPattern(universe, Reading{Dialect: dialect}, pattern)
	require.NoError(t, err, pattern)
	return l
}

func lex(t *testing.T, pattern string) *Language { return parsed(t, syntax.Lex, pattern) }

// Plain subset construction passes the default limit on each of these.
func TestEverydayDecisionsFitTheDefaultLimit(t *testing.T) {
	for _, c := range []struct {
		op      dfa.Operation
		a, b    string
		witness int // its length, or 0 if there is none
	}{
		{dfa.SymmetricDifference, ".{0,60}key.{0,60}", ".{0,60}k(e)y.{0,59}.?", 0},
		{dfa.SymmetricDifference, ".{0,40}foo.{0,40}", ".{0,40}foo.{0,39}", 43},
		{dfa.Difference, ".{0,30}(foo|bar).{0,30}", ".{0,40}(foo|bar|baz).{0,40}", 0},
		{dfa.Difference, ".{1,64}@.{1,200}", ".{1,64}@.{1,255}", 0},
		{dfa.Difference, ".{1,64}@.{1,255}", ".{1,64}@.{1,200}", 203},
	} {
		w, err := lex(t, c.a).Shortest(c.op, lex(t, c.b))
		require.NoError(t, err, c)
		if c.witness == 0 {
			assert.Nil(t, w, c)
		} else if assert.NotNil(t, w, c) {
			assert.Len(t, w.Word, c.witness, c)
		}
	}
}

func TestEverydayMinimalDFAsFitTheDefaultLimit(t *testing.T) {
	var each, together string
	for _, word := range testgen.New(1).Words(25, 4) {
		each += "|.*" + word + ".*"
		together += "|" + word
	}
	for pattern, same := range map[string]string{each[1:]: ".*(" + together[1:] + ").*", "[^;]*key[^;]{0,99}": "[^;]*key[^;]?[^;]{0,98}"} {
		d, err := lex(t, pattern).minimal()
		require.NoError(t, err, pattern)
		want := lex(t, same)
		assert.True(t, want.provablyEquals(want.result(d.Graph(), nil)), pattern)
	}
}

func TestEachWayToTheMinimalDFAAgrees(t *testing.T) {
	for seed := range testgen.Rounds(150) {
		g := testgen.New(uint64(seed))
		l := parsed(t, syntax.Go, g.GoPattern()).Union(parsed(t, syntax.Go, g.GoPattern()))
		want, err := plainMinimal(Quick(universe), &l.Machine.Graph)
		if machine.IsLimit(err) {
			continue
		}
		require.NoError(t, err)
		check := func(got *dfa.DFA, err error) {
			require.NoError(t, err, seed)
			require.Equal(t, want.Len(), got.Len(), seed)
			w, err := universe.Shortest(dfa.SymmetricDifference, want.Graph().ENFA(), got.Graph().ENFA())
			require.NoError(t, err, seed)
			require.Nil(t, w, seed)
		}
		check(prunedMinimal(universe, l.lean()))
		if l.isUnion() {
			check(minimalOfBranches(universe, l.tree.Sub, machine.NewBudget(universe.MaxStates)))
		}
	}
}

func TestPatternsOfDFAsAreAsShortAsTyped(t *testing.T) {
	for _, pattern := range []string{
		".*(error|warning|fatal).*", ".*abc.*def.*", ".{0,10}foo.{0,10}", ".*foo.{0,5}", `.*\.(txt|png|gif)`,
		"[0-9]{4}-[0-9]{2}-[0-9]{2}", "[a-z]+@[a-z]+(com|org)", "[ab]*a[ab]{6}",
	} {
		l := lex(t, pattern)
		d, err := l.minimal()
		require.NoError(t, err)
		got, err := l.result(d.Graph(), nil).Pattern(Reading{Dialect: syntax.Lex})
		require.NoError(t, err)
		assert.LessOrEqual(t, len(got), len(pattern), got)
		assert.True(t, l.provablyEquals(lex(t, got)), got)
	}
}

func TestProductsKeepTheShapeOfTheirOperands(t *testing.T) {
	for want, operands := range map[string][2]string{
		"[a-z]{0,10}foo[a-z]{0,10}": {".{0,10}foo.{0,10}", "[a-z]*"},
		".*(cat.*dog|dog.*cat).*":   {".*cat.*", ".*dog.*"},
	} {
		l, err := lex(t, operands[0]).Product(dfa.Intersection, lex(t, operands[1]))
		require.NoError(t, err)
		got, err := l.Pattern(Reading{Dialect: syntax.Lex})
		require.NoError(t, err)
		assert.Len(t, got, len(want))
		assert.True(t, lex(t, want).provablyEquals(lex(t, got)), got)
	}
}

func TestPatternsForASearchMeanTheSameInASearch(t *testing.T) {
	search := Reading{Dialect: syntax.Go, Search: true}
	respelled := func(pattern string) (*Language, string) {
		l, err := FromPattern(universe, search, pattern)
		require.NoError(t, err)
		text, err := l.Pattern(search)
		require.NoError(t, err)
		return l, text
	}
	for _, pattern := range []string{"foo", "^foo", "foo$", "^foo$"} {
		_, text := respelled(pattern)
		assert.Equal(t, pattern, text)
	}
	for _, pattern := range []string{"^a|b", `\bx\b`, "", "(?m)^a$", "[@]a", "a^"} {
		l, text := respelled(pattern)
		assert.True(t, l.isSearchFor(text, syntax.Go), text)
	}
}

func TestWalkersFailOnAnUnknownOperator(t *testing.T) {
	unknown := &syntax.Node{Op: 200}
	assert.PanicsWithValue(t, "language: unknown operator 200", func() { FromTree(universe, &syntax.Tree{Root: unknown}, false) })
	assert.PanicsWithValue(t, "language: unknown operator 200", func() { mirror(unknown) })
	assert.PanicsWithValue(t, "lookaround: unknown operator 200", func() { build(universe, syntax.UTF8, unknown) })
}
