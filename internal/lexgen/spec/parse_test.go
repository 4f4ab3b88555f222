package spec

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const sample = `%top{
package p // }
}
/* a comment */ %option noyywrap nodefault  prefix = "p" // more
%s A
%x B C
%e 100
	var indented int
D	[0-9]
%%
	local := 0
{D}+	|
<B>{
	a	f("}",
	  1)
	<C>{ /* nested */
		<<EOF>> %{ } %}
	}
}
<<EOF>>
%%
rest`

func TestParse(t *testing.T) {
	s, err := Parse(NewSource("x.l", []byte(sample)), func(o *Options) { o.Debug = true })
	require.NoError(t, err)
	assert.Equal(t, Options{NoDefault: true, Prefix: "p", Debug: true}, s.Options)
	assert.Equal(t, []Condition{{"INITIAL", false, s.RulesAt}, {"A", false, strings.Index(sample, "A\n")}, {"B", true, strings.Index(sample, "B C")}, {"C", true, strings.Index(sample, "C\n")}}, s.Conditions)
	type rule struct {
		pattern    string
		conditions []int
		action     string
	}
	var rules []rule
	for _, r := range s.Rules {
		rules = append(rules, rule{r.Text, r.Conditions, s.Actions[r.Action].Text})
	}
	const call = "f(\"}\",\n\t  1)"
	assert.Equal(t, []rule{{"{D}+", []int{0, 1}, call}, {"a", []int{2}, call}, {"<<EOF>>", []int{2, 3}, " } "}, {"<<EOF>>", []int{0, 1}, ""}}, rules)
	assert.Equal(t, []string{"\npackage p // }\n", "\tvar indented int\n", "\tlocal := 0\n", "rest\n"},
		[]string{s.Top[0].Text, s.Prelude[0].Text, s.Prologue.Text, s.Epilogue.Text})
}

// FuzzParse checks that any text gives an error that can be printed, or pieces that lie where they say.
func FuzzParse(f *testing.F) {
	f.Add([]byte(sample))
	f.Add([]byte("\xFF\xFE%\x00%\x00"))
	f.Add([]byte("%option unicode pre-action=`x`\r\nA ^\\p{L}|{B}\r\nB \"b\"\r\n%%\r\n%{\r\n%}\r\n<*>{A}/(?x: a\r\n)+ { `}` }\r\n"))
	f.Fuzz(func(t *testing.T, data []byte) {
		source := NewSource("x.l", data)
		s, err := Parse(source, nil)
		if err != nil {
			require.Regexp(t, `\Ax\.l:\d+:\d+: `, err.Error())
			return
		}
		pieces := append(append(append([]Code{s.Epilogue}, s.Actions...), s.Prelude...), s.Top...)
		for _, r := range s.Rules {
			require.Less(t, r.Action, len(s.Actions))
			pieces = append(pieces, r.Code)
		}
		for _, code := range pieces {
			require.Equal(t, code.Text, source.Text[code.Offset:][:len(code.Text)])
		}
	})
}
