package printer

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/kleene/kleene/internal/grep/search"
)

// spanningTrial returns a search for a pattern that can match a newline.
func spanningTrial(r *rand.Rand) trial {
	pieces := []string{"a", "b", "é", ".", "[ab]+", "a*", "^", "$", `\b`, `\B`, "(a|bb)", "x+", `\n?`, `\s*`, "(?s:.)"}
	newlines := []string{`\n`, `\n`, `\n`, `\n+`, `\s`, `\s+`, `[^a]`, `[^b]{2,3}`, `(?s:.*?)`, `(a\n)*`, `(\n|b)`, `\n\n`, `(\A|\n)`, `(\z|\n)`}
	var c trial
	for i := range 5 {
		if i == 2 {
			c.pattern += newlines[r.IntN(len(newlines))]
		} else if r.IntN(2) == 0 {
			c.pattern += pieces[r.IntN(len(pieces))]
		}
	}
	letters := []string{"a", "a", "b", "b", "é", " ", "\n", "\n", "\n", "\r\n", "xxxxxxxxxxx"}
	for range r.IntN(120) {
		c.text += letters[r.IntN(len(letters))]
	}
	c.query = search.QueryOptions{Multiline: true, Invert: r.IntN(4) == 0, ExactBytes: r.IntN(4) == 0}
	c.search = search.Options{MaxCount: -1, HeadSize: 1}
	return c
}

// spanningTwin returns the numbered lines that are selected, by one search of the whole text with package regexp.
func (c trial) spanningTwin() (output string, count int64) {
	text := c.text
	if !c.query.ExactBytes {
		text = strings.ReplaceAll(text, "\r\n", "\n")
	}
	touched := map[int]bool{}
	afterNewline := regexp.MustCompile(`(?m)\A\n(?:` + c.pattern + ")")
	for _, m := range regexp.MustCompile("(?m)"+c.pattern).FindAllStringIndex(text, -1) {
		if m[0] == len(text) && (text == "" || strings.HasSuffix(text, "\n")) {
			break // it is in no line
		}
		count++
		for at := m[0]; at < max(m[1], m[0]+1); at++ {
			touched[strings.Count(text[:at], "\n")] = true
		}
		// An empty match that abuts this one is not listed, and still selects its line.
		if m[1] > 0 && text[m[1]-1] == '\n' && afterNewline.MatchString(text[m[1]-1:]) {
			touched[strings.Count(text[:m[1]], "\n")] = true
		}
	}
	number := 0
	for line := range strings.Lines(c.text) {
		if touched[number] != c.query.Invert {
			output += fmt.Sprintf("%d:%s\n", number+1, strings.TrimSuffix(line, "\n"))
		}
		number++
	}
	if c.query.Invert {
		count = int64(strings.Count(output, "\n"))
	}
	return output, count
}

func (c trial) inChunks(t *testing.T, size, threads int) (string, int64) {
	c.search.ChunkSize, c.search.Threads = size, threads
	var out bytes.Buffer
	result, err := c.run(t, file(c.text), &out)
	require.NoError(t, err)
	return out.String(), result.Selected
}

func TestSpanningAgreesWithOneSearchOfTheWholeText(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for range 700 {
		c := spanningTrial(r)
		c.print.LineNumbers = true
		want, wantCount := c.spanningTwin()
		for _, size := range []int{2 + r.IntN(8), 10 + r.IntN(40), 4096} {
			got, count := c.inChunks(t, size, 1+r.IntN(3))
			require.Equal(t, want, got, "%q in %q, %+v, chunks of %d", c.pattern, c.text, c.query, size)
			require.Equal(t, wantCount, count, "%q in %q, %+v, chunks of %d", c.pattern, c.text, c.query, size)
		}
	}
}

func TestSpanningOutputDoesNotDependOnTheCuts(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	formats := []Options{
		{}, {OnlyMatching: true, ByteOffsets: true}, {Column: true}, {Column: true, Vimgrep: true}, {JSON: true},
		{Replace: []byte("<$0>")}, {Replace: []byte{}}, {Replace: []byte("$1\n"), OnlyMatching: true}, {Colors: ParseColors("", "")},
	}
	for range 700 {
		c := spanningTrial(r)
		c.print = formats[r.IntN(len(formats))]
		c.print.LineNumbers = true
		if r.IntN(3) == 0 {
			c.print.Before, c.print.After, c.print.Separate = r.Int64N(3), r.Int64N(3), true
		}
		if r.IntN(3) == 0 {
			c.search.MaxCount = r.Int64N(6)
		}
		if r.IntN(6) == 0 {
			at := r.IntN(len(c.text) + 1)
			c.text = c.text[:at] + "\x00" + c.text[at:]
			c.search.Binary = search.Binary(r.IntN(3))
		}
		want, wantCount := c.inChunks(t, 4096, 1)
		for _, size := range []int{2 + r.IntN(8), 10 + r.IntN(40)} {
			got, count := c.inChunks(t, size, 1+r.IntN(3))
			require.Equal(t, want, got, "%#v in chunks of %d", c, size)
			require.Equal(t, wantCount, count, "%#v in chunks of %d", c, size)
		}
	}
}
