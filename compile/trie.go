package compile

import (
	"slices"

	"github.com/kleene/kleene/compile/syntax"
)

// minTrieWords is the number of adjacent literal alternatives from which they share prefixes.
// Without that, each DFA state of a long word list would hold a large part of the list.
const minTrieWords = 8

// leadingWords counts the branches at the front that are literals with the same folding.
func leadingWords(branches []*syntax.Node) int {
	n := 0
	for n < len(branches) && branches[n].Op == syntax.OpLiteral && branches[n].Fold == branches[0].Fold {
		n++
	}
	return n
}

// trie builds the words, which agree in their first depth characters. It reorders the slice.
//
// Words that go on with different characters never both match, so their order is free. A word
// that ends here competes with every other, so those before it and those after it stay apart.
func (b *builder) trie(words []*syntax.Node, depth int, next int32) int32 {
	if len(words) == 1 {
		return b.literal(words[0], depth, next)
	}
	// A shared stretch is taken in a loop, so the depth of calls is the number of forks.
	first, from := words[0], depth
	differs := func(w *syntax.Node) bool {
		return len(w.Text) == depth || leastCase(b.charAt(w, depth), w.Fold) != leastCase(b.charAt(first, depth), w.Fold)
	}
	for !slices.ContainsFunc(words, differs) {
		depth++
	}
	ends := func(w *syntax.Node) bool { return len(w.Text) == depth }
	entries := make([]int32, 0, 8)
	if at := slices.IndexFunc(words, ends); at < 0 {
		entries = b.appendBranches(entries, words, depth, next)
	} else {
		entries = append(b.appendBranches(entries, words[:at], depth, next), next)
		entries = b.appendBranches(entries, slices.DeleteFunc(words[at:], ends), depth, next)
	}
	next = b.choice(entries)
	for i := depth - 1; i >= from; i-- {
		next = b.char(b.charAt(first, i), first.Fold, next)
	}
	return next
}

// appendBranches adds an entry for each character with which some of the words go on.
func (b *builder) appendBranches(entries []int32, words []*syntax.Node, depth int, next int32) []int32 {
	keys := make([]uint64, len(words)) // the character, then the word's rank: a stable sort
	for i, w := range words {
		keys[i] = uint64(leastCase(b.charAt(w, depth), w.Fold))<<32 | uint64(i)
	}
	if !slices.IsSorted(keys) {
		slices.Sort(keys)
		unsorted := slices.Clone(words)
		for i, key := range keys {
			words[i] = unsorted[uint32(key)]
		}
	}
	for lo, hi := 0, 0; lo < len(words); lo = hi {
		for hi < len(words) && keys[hi]>>32 == keys[lo]>>32 {
			hi++
		}
		fold := words[lo].Fold
		entries = append(entries, b.char(rune(keys[lo]>>32), fold, b.trie(words[lo:hi], depth+1, next)))
	}
	return entries
}

func leastCase(r rune, fold syntax.Fold) rune {
	if fold != syntax.NoFold && r < 0x80 {
		return min(r, syntax.FoldASCII.Next(r))
	}
	least := r
	for c := fold.Next(r); c != r; c = fold.Next(c) {
		least = min(least, c)
	}
	return least
}
