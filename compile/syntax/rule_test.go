package syntax

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func testDefinition(name string) (string, bool) {
	text, ok := map[string]string{
		"AB": "ab", "XY": "x|y", "_d": "[0-9]", "two-d": "{_d}{_d}", "GAP": `" "`,
		"HEAD": "^=+", "LAST": "[a-z]+$", "WHOLE": "^a$", "MARK": "^A|B", "STOP": "Y|Z$", "TOP": "{HEAD}$", "CTX": "a/b",
		"SELF": "a{SELF}", "PING": "{PONG}", "PONG": "b{PING}", "BAD": "a[z-a]", "OUTER": "x{BAD}", "LOST": "a{NONE}",
		"NOTE": "a /* note */", "OPEN": "(a", "CLOSE": "a)", "HALF": "(a$",
	}[name]
	return text, ok
}

func (r *Rule) testString() string {
	s := r.Head.String()
	if r.BeginLine {
		s = "^" + s
	}
	if r.Trail != nil {
		s += "/" + r.Trail.String()
	}
	return s
}

func TestParseRule(t *testing.T) {
	for pattern, want := range map[string]string{
		`a`: `a`, `" "[ ]\ `: `\ \ \ `, `^a|b`: `^a|b`, `a|b$`: `a|b/\n`, `P|Q/R|S`: `P|Q/R|S`,
		`a^b$c`: `a\^b\$c`, `(^a$)`: `\^a\$`, `a\$`: `a\$`, `"/"[/]`: `\/\/`, `(a|)`: `a|""`,
		"(?x: a /* ) */\r\n  b+ )c": `ab+c`, "a(?# two\nlines )b": `ab`,
		`{AB}+`: `(ab)+`, `={XY}=`: `=(x|y)=`, `{two-d}{2}`: `([0-9][0-9]){2}`, `a{GAP}b`: `a\ b`,
		`"{AB}"[{AB}]`: `\{AB\}[AB{}]`, `(?i:{AB})`: `(?i:ab)`, `a/b{XY}`: `a/b(x|y)`, `{_d}{-}[1-8]`: `[09]`,
		`{HEAD}!`: `^=+!`, `#{LAST}`: `#[a-z]+/\n`, `{LAST}x`: `[a-z]+\$x`, `{WHOLE}`: `^a/\n`,
		`{MARK}`: `^A|B`, `{STOP}`: `Y|Z/\n`, `{TOP}`: `^=+/\n`,
		`(?i:[a-c][@-C])`: `[A-Ca-c][@-C]`,
	} {
		for _, after := range []string{"", " { f(\"(\") }\n", "\t|\n", "\n", "\r\n"} {
			rule, err := Options{Bytes: true}.ParseRule(pattern+after, testDefinition)
			if assert.NoError(t, err) {
				assert.Equal(t, want, rule.testString(), pattern)
				assert.Equal(t, len(pattern), rule.Len, pattern)
				assert.Empty(t, groupNumbers(rule.Head))
			}
		}
	}
}

func TestCompatRules(t *testing.T) {
	for pattern, want := range map[string][2]string{
		`ab{2}`:      {`(ab){2}`, `(ab){2}`},
		`ab+c{2,}d`:  {`(ab+c){2,}d`, `(ab+c){2,}d`},
		`ab{2}c{3}`:  {`((ab){2}c){3}`, `((ab){2}c){3}`},
		`x|a(bc{2})`: {`x|a(bc){2}`, `x|a(bc){2}`},
		`{AB}+`:      {`(ab)+`, `ab+`},
		`={XY}=`:     {`=(x|y)=`, `=x|y=`},
		`(={XY})z`:   {`=(x|y)z`, `(=x|y)z`},
		`x{AB}{2}`:   {`(xab){2}`, `(xab){2}`},
	} {
		for i, compat := range []Compat{POSIXCompat, LexCompat} {
			rule, err := Options{Bytes: true}.ParseCompatRule(pattern+" action", compat, testDefinition)
			require.NoError(t, err)
			assert.Equal(t, want[i], rule.testString(), pattern)
			assert.Equal(t, len(pattern), rule.Len, pattern)
		}
	}
	_, err := Options{}.ParseCompatRule(strings.Repeat("a{2}", 2000), POSIXCompat, nil)
	assert.ErrorContains(t, err, "limit of 1000")
}

func TestRuleErrors(t *testing.T) {
	for _, f := range []fault{
		{"‸ a", "missing"}, {"^‸ a", "missing"}, {"a|‸ b", "missing"}, {"a/‸\n", "missing"},
		{"a/b‸/c", "only one"}, {"a/b‸$ x", "only one"}, {"(a‸/b)", "inside parentheses"},
		{"‸(a b)", "blank"}, {"‸(a\n)", "no closing"}, {"a‸) x", "no opening"},
		{"‸[a\n]", "no closing"}, {"‸\"a\r\n\"", "no closing"}, {"a‸\\\n", "backslash"},
		{"a‸{NONE}", "not defined"}, {"a‸{HEAD}", "start of a rule"}, {"^‸{HEAD}", "start of a rule"},
	} {
		_, err := Options{}.ParseRule(f.pattern(), testDefinition)
		assert.IsType(t, &Error{}, err)
		f.check(t, err)
	}
}

func TestDefinitionErrors(t *testing.T) {
	for _, test := range []struct {
		used, blamed string
		fault
	}{
		{"SELF", "SELF", fault{"a‸{SELF}", "circular"}},
		{"PING", "PONG", fault{"b‸{PING}", "circular"}},
		{"OUTER", "BAD", fault{"a[‸z-a]", "backwards"}},
		{"LOST", "LOST", fault{"a‸{NONE}", "not defined"}},
		{"NOTE", "NOTE", fault{"a‸ /* note */", "comment"}},
		{"OPEN", "OPEN", fault{"‸(a", "no closing"}},
		{"CLOSE", "CLOSE", fault{"a‸)", "no opening"}},
		{"CTX", "CTX", fault{"a‸/b", "trailing context"}},
	} {
		_, err := Options{}.ParseRule("x{"+test.used+"} action", testDefinition)
		var inside *DefinitionError
		require.ErrorAs(t, err, &inside, test.used)
		assert.Equal(t, test.blamed, inside.Name)
		test.check(t, err)
	}
}

func TestGrowingDefinitions(t *testing.T) {
	for _, format := range []string{"{D%[1]d}{D%[1]d}", "{D%[1]d}{D%[1]d}$"} {
		_, err := Options{}.ParseRule("a{D60}", countdown(format))
		fault{"a‸{D60}", "bytes when expanded"}.check(t, err)
	}
	for _, format := range []string{"{D%d}", "{D%d}$"} {
		_, err := Options{}.ParseRule("{D5000}", countdown(format))
		assert.ErrorContains(t, err, "limit of 1000")
	}
}

// countdown defines each Dn in terms of the one before.
func countdown(format string) func(string) (string, bool) {
	return func(name string) (string, bool) {
		n, _ := strconv.Atoi(name[1:])
		if n == 0 {
			return "a", true
		}
		return fmt.Sprintf(format, n-1), true
	}
}
