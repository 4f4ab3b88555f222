package doubt

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/kleene/kleene/compile/syntax"
)

// check wants no doubt if the part is empty, and otherwise one that has it.
func check(t *testing.T, input, part string, doubts []string) {
	t.Helper()
	if part == "" {
		assert.Empty(t, doubts, input)
	} else {
		assert.Contains(t, strings.Join(doubts, "\n"), part, input)
	}
}

func TestPatterns(t *testing.T) {
	for dialect, patterns := range map[syntax.Dialect]map[string]string{
		syntax.Lex: {
			`\d+`: "write [0-9], or give --go", `[\w-]`: `\w is the letter w`, `\S`: "[^[:space:]]", `\bif\b`: "backspace",
			`\Aa\z`: `\A is the letter A`, `(a)\1`: "back-reference", `a+?`: "not lazy", `(a+b)*`: "not union",
			`a|ε`: "not the empty word", `a∪b`: "--textbook", `Σ*a`: "any symbol", `a | b`: "blanks",
			`0|1|…|9`: "an ellipsis", `0|1|...|9`: "an ellipsis", `wait…|a...`: "",
			`\\d\.\n\x41\101`: "", `[\b]`: "", `(a+b+)*`: "", `(a+)?`: "", `"ε∪"`: "", `[ε]`: "", `αε`: "", `\p{Greek}`: "", `a[ ]|b`: "",
		},
		syntax.Go: {
			`/users/{id}`: "{id} stands for these very characters", `a{,3}`: "{,3}", `a|λ`: "write () for that",
			`\d+?\b`: "", `a{2,3}\{id}`: "", `\p{Lu}\x{41}`: "", `\Q{a}\E`: "",
		},
		syntax.Perl: {`(?x) a | b`: "", `(?#ε)a`: "", `a∅`: "--textbook"},
		syntax.Textbook: {
			`a⁺`: "a power", `a^2`: "a power", `Σ*`: "any symbol", `aØ`: "∅", `{a,b}*`: "brace", `[ab]`: "bracket", `∈+a`: "ε",
			`a?`: "(a+ε)", `a.b`: "concatenation", `a U b`: "not union", `a+epsilon`: "letter by letter", `a \cup b`: "letter by letter",
			`0+1+…+9`: "between its neighbours", `(a+b)*ε∅`: "", `a\²\{`: "", `a·b ∪ λ`: "",
		},
	} {
		for pattern, part := range patterns {
			check(t, pattern, part, Pattern(pattern, dialect, nil))
		}
	}
	assert.Empty(t, Pattern("a.b", syntax.Textbook, syntax.NoFold.Cases('.')), "the alphabet has the symbol")
}

func TestAlphabets(t *testing.T) {
	for _, c := range []struct{ list, used, part string }{
		{"0,1", "0", "--alphabet 01"}, {"{a, b}", "a", "--alphabet ab"}, {"[ab]", "a", "brackets"}, {"a b", "a", "blanks"},
		{"a-z", "a", "[a-z]"}, {"a-z", "-b", "[a-z]"}, {"0…9", "0", "an ellipsis"}, {"01...9", "0", "an ellipsis"}, {"a…", "…", ""},
		{"01", "0", ""}, {"0,1", ",", ""}, {"abc,.", "a", ""}, {"+-*", "", ""}, {"a-z", "a-", ""}, {"()", "", ""},
	} {
		var used syntax.Set
		for _, r := range c.used {
			used = used.Union(syntax.NoFold.Cases(r))
		}
		check(t, c.list, c.part, Alphabet(c.list, used))
	}
}

func TestWordsAndLines(t *testing.T) {
	check(t, "ε", "empty argument", Word("ε", nil))
	check(t, "ε", "", Word("ε", syntax.NoFold.Cases('ε')))
	check(t, "a ", "a blank", Edges("a ", syntax.Go))
	check(t, `a\ `, "", Edges(`a\ `, syntax.Go))
}
