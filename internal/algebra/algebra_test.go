package algebra

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/kleene/kleene/compile/syntax"
)

func TestSimplifyLeavesPerlOperatorsAlone(t *testing.T) {
	for _, pattern := range []string{`(?>a|ab)aa*`, `aa*(?!b)`} {
		tree, err := syntax.Options{Dialect: syntax.Perl}.Parse(pattern)
		require.NoError(t, err)
		assert.Same(t, tree.Root, Simplify(tree.Root), pattern)
	}
}

func TestSimplifyFailsOnAnUnknownOperator(t *testing.T) {
	assert.PanicsWithValue(t, "algebra: unknown operator 200", func() { Simplify(&syntax.Node{Op: 200}) })
}

// Written out, this tree has 2^60 leaves.
func TestSimplifyVisitsASharedNodeOnce(t *testing.T) {
	n := &syntax.Node{Op: syntax.OpLiteral, Text: []rune("a")}
	for range 60 {
		n = &syntax.Node{Op: syntax.OpAlternate, Sub: []*syntax.Node{n, n}}
	}
	assert.Equal(t, "a", Simplify(n).String())
}
