package syntax

import (
	"testing"
	"unicode"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

func drawSet(t *rapid.T) Set {
	char := rapid.OneOf(
		rapid.Int32Range(0, 0x100),
		rapid.SampledFrom([]rune{'-', ']', '[', '^', ':', '\\', 0x301, 0xD7FF, 0xD800, 0xDCE9, 0xDFFF, 0xE000, 0xFFFD, unicode.MaxRune}),
	)
	var set Set
	for range rapid.IntRange(0, 4).Draw(t, "ranges") {
		a, b := char.Draw(t, "a"), char.Draw(t, "b")
		if rapid.Bool().Draw(t, "single") {
			b = a
		}
		set = set.Union(Set{{min(a, b), max(a, b)}})
	}
	if name := rapid.SampledFrom([]string{"", "", "", "word", "upper", "punct"}).Draw(t, "class"); name != "" {
		set = set.Union(unicodeClass(name))
	}
	if rapid.Bool().Draw(t, "negated") {
		return set.Complement()
	}
	return set
}

func TestSetsReadBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		set := drawSet(t)
		tree, err := Options{Dialect: Lex}.Parse(set.String())
		require.NoError(t, err)
		got := tree.Root.Set
		if tree.Root.Op == OpLiteral {
			got = NoFold.Cases(tree.Root.Text[0])
		}
		require.Equal(t, append(Set{}, set...), append(Set{}, got...), set.String())
	})
}

var printedChars = rapid.SampledFrom([]rune("aakK\u212ax1{\"/ \n\x01"))

func drawNode(t *rapid.T, depth int) *Node {
	last := OpCapture
	if depth == 0 {
		last = OpLook
	}
	n := &Node{Op: Op(rapid.IntRange(0, int(last)).Draw(t, "op"))}
	switch n.Op {
	case OpLiteral:
		n.Text = rapid.SliceOfN(printedChars, 1, 2).Draw(t, "text")
		n.Fold = Fold(rapid.IntRange(0, 2).Draw(t, "fold"))
	case OpSet:
		n.Set = rapid.SampledFrom([]Set{nil, anyChar, anyButNewline, {{'a', 'k'}}}).Draw(t, "set")
	case OpLook:
		n.Look = rapid.SampledFrom([]Look{BeginText, EndText}).Draw(t, "look")
	case OpConcat, OpAlternate:
		for range rapid.IntRange(0, 3).Draw(t, "operands") {
			n.Sub = append(n.Sub, drawNode(t, depth-1))
		}
	case OpRepeat:
		n.Min = rapid.IntRange(0, 2).Draw(t, "min")
		n.Max = rapid.SampledFrom([]int{Unbounded, n.Min, n.Min + 1}).Draw(t, "max")
		fallthrough
	case OpCapture:
		n.Sub = []*Node{drawNode(t, depth-1)}
	}
	return n
}

func TestTreesReadBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := drawNode(t, 3)
		tree, err := Options{Dialect: Lex}.Parse(n.String())
		require.NoError(t, err)
		for _, text := range rapid.SliceOfN(rapid.StringOfN(printedChars, 0, 4, -1), 60, 60).Draw(t, "texts") {
			require.Equal(t, accepts(n, UTF8Raw, text), accepts(tree.Root, UTF8Raw, text), "%v on %q", n, text)
		}
	})
}

func TestPerlOperatorsArePrinted(t *testing.T) {
	const pattern = `(?=a|b)(?!c)(?<=d)(?<!e)(?>f+)*\Kg`
	tree, err := Options{Dialect: Perl}.Parse(pattern)
	require.NoError(t, err)
	require.Equal(t, pattern, tree.Root.String())
	require.PanicsWithValue(t, "syntax: unknown operator 200", func() { _ = (&Node{Op: 200}).String() })
}
