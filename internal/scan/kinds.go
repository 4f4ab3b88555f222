package scan

import (
	"unicode/utf8"

	"github.com/kleene/kleene/compile/syntax"
)

// Kinds classifies the neighbours of a position, as far as one pattern's assertions tell them apart.
// Most cannot tell a letter beyond ASCII from any other character, and then Unicode's tables are not built.
type Kinds struct {
	Encoding syntax.Encoding
	unicode  bool
}

var asciiKinds = func() (kinds [utf8.RuneSelf]syntax.Kind) {
	for char := range kinds {
		kinds[char] = syntax.Bytes.KindOf(rune(char))
	}
	return kinds
}()

// Allow makes k fit for one more assertion.
func (k *Kinds) Allow(look syntax.Look) {
	for other := range syntax.Kind(syntax.NumKinds) {
		before := look.Holds(syntax.KindUnicodeWord, other) != look.Holds(syntax.KindOther, other)
		after := look.Holds(other, syntax.KindUnicodeWord) != look.Holds(other, syntax.KindOther)
		k.unicode = k.unicode || before || after
	}
}

// Of returns the kind of a character, or of EndOfText.
func (k Kinds) Of(char rune) syntax.Kind {
	if uint32(char) < utf8.RuneSelf {
		return asciiKinds[char]
	}
	return k.ofOther(char)
}

func (k Kinds) ofOther(char rune) syntax.Kind {
	if char > 0 && !k.unicode {
		return syntax.KindOther
	}
	return k.Encoding.KindOf(char)
}

// Before returns the kind of the character that ends at an offset.
func (k Kinds) Before(text []byte, at int) syntax.Kind {
	switch {
	case at == 0:
		return syntax.KindEdge
	case text[at-1] < utf8.RuneSelf:
		return asciiKinds[text[at-1]]
	case !k.unicode:
		return syntax.KindOther
	}
	return k.Encoding.KindBefore(text, at)
}

// After returns the kind of the character that starts at an offset.
func (k Kinds) After(text []byte, at int) syntax.Kind {
	switch {
	case at == len(text):
		return syntax.KindEdge
	case text[at] < utf8.RuneSelf:
		return asciiKinds[text[at]]
	case !k.unicode:
		return syntax.KindOther
	}
	return k.Encoding.KindAfter(text, at)
}
