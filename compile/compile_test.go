package compile

import (
	"fmt"
	"runtime/debug"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/stretchr/testify/require"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/testgen"
)

func parse(t *testing.T, pattern string) *syntax.Node {
	tree, err := syntax.Options{Dialect: syntax.Default}.Parse(pattern)
	require.NoError(t, err)
	return tree.Root
}

func build(t *testing.T, pattern string) *ENFA {
	e, err := Thompson(syntax.UTF8, parse(t, pattern))
	require.NoError(t, err)
	return e
}

func TestThompsonStates(t *testing.T) {
	require.Equal(t, []State{
		{OpAccept, 0, 0}, {OpChar, 0, 'c'}, {OpSplit, 3, 1}, {OpChar, 2, 'b'}, {OpChar, 2, 'a'},
	}, build(t, "ab*c").States)
	require.Equal(t, []State{
		{OpAccept, 0, 0}, {OpSave, 0, 3}, {OpChar, 1, 'a'}, {OpSplit, 1, 2}, {OpSave, 3, 2}, {OpLook, 4, int32(syntax.BeginText)},
	}, build(t, "^(a??)").States)
}

// plainEdges is ε-closure by its definition.
func plainEdges(e *ENFA, state int32, before, after syntax.Kind, seen map[int32]bool) []State {
	if seen[state] {
		return nil
	}
	seen[state] = true
	switch s := e.States[state]; {
	case s.Op == OpSplit:
		return append(plainEdges(e, s.Next, before, after, seen), plainEdges(e, s.Arg, before, after, seen)...)
	case s.Op == OpSave, s.Op == OpLook && syntax.Look(s.Arg).Holds(before, after):
		return plainEdges(e, s.Next, before, after, seen)
	case s.Op == OpLook:
		return nil
	default:
		return []State{s}
	}
}

func TestEliminationKeepsEdgesInOrder(t *testing.T) {
	g := testgen.New(1)
	automata := []*ENFA{build(t, `(a?\b|b??){90}c`)} // has wide states
	for range testgen.Rounds(300) {
		tree, _ := g.Tree()
		e, err := Thompson(tree.Encoding, tree.Root)
		require.NoError(t, err)
		automata = append(automata, e)
	}
	for _, e := range automata {
		nfa := Eliminate(e)
		for range 4 * len(e.States) {
			state, before, after := g.Int32N(int32(len(e.States))), syntax.Kind(g.IntN(5)), syntax.Kind(g.IntN(5))
			require.True(t, slices.Equal(plainEdges(e, state, before, after, map[int32]bool{}), nfa.Edges(state, before, after)))
		}
	}
}

func TestEliminationDoesNotSquare(t *testing.T) {
	for _, pattern := range []string{"(a?){1000}a{1000}", "(" + strings.Join(testgen.New(1).Words(2000, 6), "|") + ")*"} {
		e := build(t, pattern)
		nfa, total := Eliminate(e), 0
		for state := range slices.Backward(e.States) {
			total += len(nfa.MoreEdges(int32(state), syntax.KindOther, syntax.KindOther))
		}
		require.Less(t, total, 8*len(e.States))
	}
}

func TestKeptEdgesStayInBudget(t *testing.T) {
	e := build(t, "((a?){20}b){2000}")
	nfa := Eliminate(e)
	for state := range int32(len(e.States)) {
		edges := nfa.Edges(state, syntax.KindOther, syntax.KindOther)
		if state%97 == 0 {
			require.Equal(t, plainEdges(e, state, syntax.KindOther, syntax.KindOther, map[int32]bool{}), edges)
		}
		if len(nfa.edges) > maxKept+maxClosure {
			t.Fatal("over budget at state", state)
		}
	}
}

// ends lists the lengths of the prefixes of word that e accepts, most preferred first.
func ends(e *ENFA, state int32, word []rune, at int) (lengths []int) {
	kind := func(i int) syntax.Kind {
		if i < 0 || i == len(word) {
			return syntax.KindEdge
		}
		return e.Encoding.KindOf(word[i])
	}
	for _, edge := range plainEdges(e, state, kind(at-1), kind(at), map[int32]bool{}) {
		more := []int{at}
		if edge.Op != OpAccept {
			if more = nil; at < len(word) && e.Reads(edge, word[at]) {
				more = ends(e, edge.Next, word, at+1)
			}
		}
		for _, n := range more {
			if !slices.Contains(lengths, n) {
				lengths = append(lengths, n)
			}
		}
	}
	return lengths
}

func TestTrieKeepsPreference(t *testing.T) {
	g := testgen.New(2)
	for range testgen.Rounds(300) {
		words, flag := g.Words(8+g.IntN(30), 1), g.Pick("", "(?i)")
		trie, plain := build(t, flag+strings.Join(words, "|")), build(t, flag+"("+strings.Join(words, ")|(")+")")
		for _, word := range g.Words(20, 3) {
			runes := []rune(strings.ReplaceAll(word, "k", g.Pick("k", "\u212a")))
			require.Equal(t, ends(plain, plain.Start, runes, 0), ends(trie, trie.Start, runes, 0), "%q on %q", words, word)
		}
		require.LessOrEqual(t, len(Eliminate(trie).Edges(trie.Start, 0, 0)), 5, "one edge for each first letter")
	}
}

func TestTrieOfLongWordsNeedsLittleStack(t *testing.T) {
	defer debug.SetMaxStack(debug.SetMaxStack(1 << 20))
	stem := strings.Repeat("ab", 20_000)
	e := build(t, stem+strings.Join(strings.Split("12345678", ""), "|"+stem))
	require.Len(t, e.States, len(stem)+16)
}

func TestReversedReadsBackwards(t *testing.T) {
	g, accepted := testgen.New(3), 0
	for range testgen.Rounds(1500) {
		tree, source := g.Tree()
		forward, err := Thompson(tree.Encoding, tree.Root)
		require.NoError(t, err)
		backward := ThompsonUnlimited(tree.Encoding, true, tree.Root)
		size, _ := Size(tree.Root)
		require.LessOrEqual(t, len(forward.States), size)
		for range 10 {
			word := []rune(string(g.Text(3)))
			word = word[:min(len(word), 4)]
			want := slices.Contains(ends(forward, forward.Start, word, 0), len(word))
			slices.Reverse(word)
			require.Equal(t, want, slices.Contains(ends(backward, backward.Start, word, 0), len(word)), "%q on %q reversed", source, word)
			if want {
				accepted++
			}
		}
	}
	require.Greater(t, accepted, 20)
}

func TestEqualSetsAreKeptOnce(t *testing.T) {
	tree, err := syntax.Options{}.Parse(`\pL?\pL?\pN\pL`)
	require.NoError(t, err)
	require.Len(t, ThompsonUnlimited(tree.Encoding, false, tree.Root).Sets, 2)
}

func TestSizeLimit(t *testing.T) {
	for _, pattern := range []string{"((a{1000}){1000}){1000}", "(?:(?:(?:){9000}){9000}){9000}", "(((a{32767}){32767}){32767}){32767,}"} {
		_, err := Thompson(syntax.UTF8, parse(t, pattern))
		require.ErrorContains(t, err, "limit of 4194304 states", pattern)
	}
	shared := parse(t, "ab")
	for range 60 {
		shared = &syntax.Node{Op: syntax.OpConcat, Sub: []*syntax.Node{shared, shared}}
	}
	_, err := Size(shared)
	require.ErrorContains(t, err, "limit of 33554432 characters")
	_, err = Size(parse(t, "(a{1000}){1000}"), parse(t, strings.Repeat("x", 2*maxAdded)))
	require.NoError(t, err)
}

func TestAlphabetIsTheCoarsestPartition(t *testing.T) {
	g := testgen.New(4)
	for range testgen.Rounds(200) {
		tree, source := g.Tree()
		e, err := Thompson(tree.Encoding, tree.Root)
		require.NoError(t, err)
		a := NewAlphabet(e)
		signature := func(r rune) string {
			kind := e.Encoding.KindOf(r)
			key := []byte{byte(a.Remember(kind, false)), byte(a.Remember(kind, true))}
			for _, s := range e.States {
				if key = append(key, 0); e.Reads(s, r) {
					key[len(key)-1] = 1
				}
			}
			return string(key)
		}
		seen, total := map[string]bool{}, 0
		for class, set := range a.Sets() {
			want := signature(a.Least(int32(class)))
			require.False(t, seen[want], "%q: class %d is needless", source, class)
			seen[want] = true
			for _, r := range set {
				total += int(r.Hi - r.Lo + 1)
				for _, member := range []rune{r.Lo, r.Hi} {
					if signature(member) != want || a.Class(member) != int32(class) {
						t.Fatalf("%q: %U is wrongly in class %d", source, member, class)
					}
				}
			}
		}
		require.Contains(t, []int{256, unicode.MaxRune + 1}, total)
		for text := g.Text(30); len(text) > 0; text = text[1:] {
			r, width := e.Encoding.Decode(text)
			require.Equal(t, fmt.Sprint(a.Class(r), width), fmt.Sprint(a.Decode(text)))
		}
	}
}
