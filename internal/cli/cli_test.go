package cli

import (
	"errors"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

// sample returns a command whose flags log their values.
func sample(log *[]string) *Command {
	note := func(name string) func(string) error {
		return func(value string) error { *log = append(*log, name+"="+value); return nil }
	}
	return &Command{Usage: "tool [OPTION]... FILE", Summary: "Do things.", Footer: "Goodbye.", Groups: []Group{
		{Title: "Output", Flags: []Flag{
			{Short: 'c', Long: "count", Help: "count lines", Set: note("c")},
			{Short: 'n', Help: "number lines", Set: note("n")},
			{Short: 'C', Long: "color", Alias: "colour", Value: "WHEN", Optional: true, Choices: []string{"always", "never"},
				Help: "use colour, which takes so many words to describe that they need a second line", Set: note("C")},
			{Long: "column", Yields: true, Help: "show columns", Set: note("column")},
		}},
		{Title: "Input", Flags: []Flag{
			{Short: 'f', Long: "file", Value: "FILE", Help: "read FILE", Set: note("f")},
			{Long: "files", Help: "list files", Set: note("files")},
			{Short: Digits, Value: "NUM", Help: "skip NUM lines", Set: note("digits")},
			{Short: '8', Set: note("8")},
			{Long: "refuse", Set: func(string) error { return errors.New("refused") }},
		}},
	}}
}

func TestParse(t *testing.T) {
	for args, want := range map[string]string{
		"a -c b - -n":              "c= n= | a b -",
		"-cnfx -cf -n":             "c= n= f=x c= f=-n | ",
		"-c -- -n --":              "c= | -n --",
		"--file a --file=b=c":      "f=a f=b=c | ",
		"--file= -f -- a":          "f= f=-- | a",
		"--files --cou":            "files= c= | ",
		"--color always":           "C= | always",
		"--colour=never -Calways":  "C=never C=always | ",
		"--col --colo --colu -C a": "C= C= column= C= | a",
		"-12n3 -8":                 "digits=12 n= digits=3 8= | ",
	} {
		var log []string
		operands, err := sample(&log).Parse(strings.Fields(args))
		assert.NoError(t, err, args)
		assert.Equal(t, want, strings.Join(log, " ")+" | "+strings.Join(operands, " "), args)
	}
}

func TestInOrder(t *testing.T) {
	var log []string
	c := sample(&log)
	c.InOrder = true
	operands, err := c.Parse([]string{"-c", "a", "-n"})
	assert.NoError(t, err)
	assert.Equal(t, []string{"c="}, log)
	assert.Equal(t, []string{"a", "-n"}, operands)
}

func TestErrors(t *testing.T) {
	for arg, want := range map[string]string{
		"-x":          "invalid option -- 'x'",
		"-#":          "invalid option -- '#'",
		"-cé":         "invalid option -- 'é'",
		"-count":      "invalid option -- 'o'; did you mean '--count'?",
		"-f":          "option requires an argument -- 'f'",
		"--file":      "option '--file' requires an argument",
		"--count=1":   "option '--count' doesn't allow an argument",
		"--co":        "option '--co' is ambiguous; possibilities: '--count' '--color' '--column'",
		"--cuont":     "unrecognized option '--cuont'; did you mean '--count'?",
		"--zebra":     "unrecognized option '--zebra'",
		"--=x":        "unrecognized option '--'",
		"--color=red": "invalid argument 'red' for '--color'; it may be always, never",
		"--refuse":    "refused",
	} {
		_, err := sample(new([]string)).Parse([]string{arg})
		assert.EqualError(t, err, want)
	}
}

func TestHelp(t *testing.T) {
	assert.Equal(t, `Usage: tool [OPTION]... FILE
Do things.

Output:
  -c, --count                 count lines
  -n                          number lines
  -C, --color, --colour[=WHEN]
                              use colour, which takes so many words to describe
                              that they need a second line
      --column                show columns

Input:
  -f, --file=FILE             read FILE
      --files                 list files
  -NUM                        skip NUM lines

Goodbye.
`, sample(nil).Help())
}
