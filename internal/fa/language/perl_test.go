package language

import (
	"testing"

	"github.com/dlclark/regexp2"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/testgen"
)

func TestPerlPatternsAgreeWithABacktracker(t *testing.T) {
	const maxLength = 100 // each assertion can double the automaton
	accepted := 0
	for seed := range testgen.Rounds(500) {
		g := testgen.New(uint64(seed))
		p := g.PerlPattern(false)
		if len(p.Perl) > maxLength {
			continue
		}
		for search, theirs := range map[bool]string{true: p.DotNet, false: `\A(?:` + p.DotNet + `)\z`} {
			l, err := FromPattern(universe, Reading{syntax.Perl, search}, p.Perl)
			require.NoError(t, err, p.Perl)
			oracle := regexp2.MustCompile(theirs, regexp2.None)
			for range 40 {
				text := g.PerlText(6)
				want, err := oracle.MatchString(text)
				require.NoError(t, err)
				require.Equal(t, want, l.Machine.Accepts([]rune(text)), "%#q on %q, search %v", p.Perl, text, search)
				if want && !search {
					accepted++
				}
			}
		}
	}
	assert.Greater(t, accepted, 100)
}

func TestPerlPatternsEqualPlainOnes(t *testing.T) {
	for pattern, plain := range map[string]string{
		`(?=.*a)(?=.*b).*`:        `.*(a.*b|b.*a).*`,
		`(?!if$)[a-z]{2}`:         `[a-hj-z][a-z]|i[a-eg-z]`,
		`[ab]*(?<=ab+)`:           `[ab]*ab+`,
		`(?>a|ab)c`:               `ac`,
		`a*+a|b`:                  `b`,
		`(?>a+?)a`:                `aa`,
		`aa(?<=aa*+)|ba(?<=ba*+)`: `ba`,
		`a\Kb`:                    `ab`,
		`a$\n?`:                   `a\n?`,
		`\R\n`:                    `([\n\x0b\f\x85\x{2028}\x{2029}]|\r\n)\n`,
		`a(?=b(?<!ab))[a-z]|c`:    `c`,
	} {
		assert.True(t, parsed(t, syntax.Perl, pattern).provablyEquals(parsed(t, syntax.Go, plain)), pattern)
	}
}

func TestPerlPatternsWithoutAnAutomatonAreRefused(t *testing.T) {
	for pattern, want := range map[string]string{
		`(a)\1`:                  "back-references",
		`(?:a*)*+b`:              "a loop whose body can be empty",
		`(?=.{40}a).*`:           "than the limit",
		`(?=(?:a{1000}){1000})a`: "than the limit",
	} {
		_, err := FromPattern(Quick(universe), Reading{Dialect: syntax.Perl}, pattern)
		assert.ErrorContains(t, err, want, pattern)
	}
}
