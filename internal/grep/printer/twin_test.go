package printer

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/grep/input"
	"github.com/kleene/kleene/internal/grep/search"
	"github.com/kleene/kleene/matcher"
)

// A trial is one search, from its input to its output.
type trial struct {
	pattern, text string
	query         search.QueryOptions
	search        search.Options
	print         Options
}

// run searches source the real way.
func (c trial) run(t *testing.T, source *input.Source, out io.Writer) (search.Result, error) {
	c.query.Syntax.Dialect = syntax.Go
	query, err := c.query.Compile([]string{c.pattern})
	require.NoError(t, err)
	c.print.Request(&c.search)
	p := New(out, query, c.print)
	p.Begin("name", source.Size)
	result, err := search.New(query, c.search).Search(source, p)
	return result, errors.Join(err, p.Flush())
}

func file(text string) *input.Source {
	return &input.Source{Reader: strings.NewReader(text), At: strings.NewReader(text), Size: int64(len(text))}
}

// twin searches the plain way: the whole text in memory, a line at a time, with package regexp.
func (c trial) twin() (output string, result search.Result) {
	end, text, binaryAt := "\n", c.text, len(c.text)
	if c.query.NullData {
		end = "\x00"
	} else if nul := strings.IndexByte(text, 0); nul >= 0 && c.search.Binary != search.BinaryText {
		if binaryAt = strings.LastIndexByte(text[:nul], '\n') + 1; nul < c.search.HeadSize {
			binaryAt = 0
		}
		text = strings.ReplaceAll(text, "\x00", "\n")
	}
	type line struct {
		text     string
		offset   int
		matches  [][]int
		selected bool
	}
	var lines []line
	re, offset := regexp.MustCompile(c.pattern), 0
	for _, stored := range strings.SplitAfter(text, end) {
		if stored == "" {
			break
		}
		content, ended := strings.CutSuffix(stored, end)
		if ended && end == "\n" && !c.query.ExactBytes {
			content = strings.TrimSuffix(content, "\r")
		}
		l := line{text: strings.TrimSuffix(stored, end), offset: offset, matches: re.FindAllStringIndex(content, -1)}
		open := result.Selected != c.search.MaxCount && (c.search.Goal != search.Any || result.Selected == 0)
		l.selected = open && (l.matches != nil) != c.query.Invert
		if offset < binaryAt {
			lines = append(lines, l)
		} else if open && c.search.Binary == search.BinarySkip {
			result.Selected = 0
			break
		} else if l.selected && c.search.Goal == search.Lines {
			result.Selected, result.BinaryMatch = result.Selected+1, true
			break
		}
		if l.selected {
			result.Selected++
		}
		offset += len(stored)
	}
	if c.search.Goal != search.Lines {
		return "", result
	}

	var out strings.Builder
	previous := -1
	for i, l := range lines {
		near := lines[max(0, i-int(c.print.After)):min(len(lines), i+int(c.print.Before)+1)]
		if !slices.ContainsFunc(near, func(l line) bool { return l.selected }) {
			continue
		}
		if c.print.Separate && previous >= 0 && previous != i-1 {
			out.WriteString("--\n")
		}
		previous = i
		emit := func(from, to int) {
			separator := map[bool]string{true: ":", false: "-"}[l.selected]
			if c.print.FileNames {
				fmt.Fprint(&out, "name", separator)
			}
			if c.print.LineNumbers {
				fmt.Fprint(&out, i+1, separator)
			}
			if c.print.ByteOffsets {
				fmt.Fprint(&out, l.offset+from, separator)
			}
			out.WriteString(l.text[from:to] + end)
		}
		if !c.print.OnlyMatching {
			emit(0, len(l.text))
			continue
		}
		for _, m := range l.matches {
			if m[0] < m[1] && l.selected != c.query.Invert {
				emit(m[0], m[1])
			}
		}
	}
	return out.String(), result
}

func randomTrial(r *rand.Rand) trial {
	oneIn := func(n int) bool { return r.IntN(n) == 0 }
	patterns := []string{"a", "ab+", "^b", "b$", "^$", "é.", "a*", "aab|bé", "^.{3}$"}
	c := trial{pattern: patterns[r.IntN(len(patterns))]}
	c.query = search.QueryOptions{Invert: oneIn(3), NullData: oneIn(8), ExactBytes: oneIn(4)}
	pieces := []string{"a", "b", "b", "é", "\n", "\n", "\n", "\r\n", "xxxxxxxxxxxxxxxxxxxxxxx"}
	for range r.IntN(150) {
		if c.text += pieces[r.IntN(len(pieces))]; oneIn(150) || c.query.NullData && oneIn(4) {
			c.text += "\x00"
		}
	}
	c.search = search.Options{Binary: search.Binary(r.IntN(3)), MaxCount: -1, HeadSize: 1 + r.IntN(30)}
	if oneIn(3) {
		c.search.Goal = search.Goal(r.IntN(3))
	}
	if oneIn(3) {
		c.search.MaxCount = r.Int64N(12)
	}
	c.print = Options{FileNames: oneIn(4), LineNumbers: oneIn(2), ByteOffsets: oneIn(3), OnlyMatching: oneIn(4), Separator: "--"}
	if oneIn(2) {
		c.print.Before, c.print.After, c.print.Separate = r.Int64N(5), r.Int64N(4), !oneIn(4)
	}
	return c
}

func TestEveryChunkSizeAndThreadCountAgreesWithTheTwin(t *testing.T) {
	r, trials := rand.New(rand.NewPCG(3, 4)), 3000
	if testing.Short() {
		trials = 500
	}
	for range trials {
		c := randomTrial(r)
		want, wantResult := c.twin()
		resumes := map[int64]bool{}
		for _, size := range []int{1, 2 + r.IntN(8), 10 + r.IntN(60), 4096} {
			c.search.ChunkSize, c.search.Threads = size, 1+r.IntN(4)
			source := file(c.text)
			if r.IntN(3) == 0 {
				source.At, source.Size = nil, -1
			}
			var out bytes.Buffer
			result, err := c.run(t, source, &out)
			require.NoError(t, err)
			if out.String() != want || result.Selected != wantResult.Selected || result.BinaryMatch != wantResult.BinaryMatch {
				t.Fatalf("%#v\ngot  %q %+v\nwant %q %+v", c, out.String(), result, want, wantResult)
			}
			resumes[result.Resume] = true
		}
		require.Len(t, resumes, 1)
	}
}

// A slowWriter fails once it has been given limit bytes.
type slowWriter struct{ limit int }

var errFull = errors.New("disk full")

func (w *slowWriter) Write(p []byte) (int, error) {
	time.Sleep(time.Millisecond)
	if w.limit -= len(p); w.limit < 0 {
		return 0, errFull
	}
	return len(p), nil
}

// endless is a source of empty lines that notes how many bytes have been read.
type endless struct{ read atomic.Int64 }

func (e *endless) ReadAt(p []byte, _ int64) (int, error) {
	for i := range p {
		p[i] = '\n'
	}
	e.read.Add(int64(len(p)))
	return len(p), nil
}

func TestSlowOutputHoldsReadingBackAndFailedOutputEndsIt(t *testing.T) {
	const chunk, threads, limit = 1024, 4, 20 << 10
	at := new(endless)
	c := trial{pattern: "^", print: Options{LineBuffered: true},
		search: search.Options{MaxCount: -1, Threads: threads, ChunkSize: chunk, HeadSize: 1}}
	_, err := c.run(t, &input.Source{At: at, Size: 1 << 40}, &slowWriter{limit})
	assert.ErrorIs(t, err, errFull)
	assert.Less(t, at.read.Load(), int64(2*(limit+8*threads*chunk)))
}

func TestOffsetsAndNumbersPast32Bits(t *testing.T) {
	query, err := search.QueryOptions{}.Compile([]string{"b"})
	require.NoError(t, err)
	var out bytes.Buffer
	p := New(&out, query, Options{LineNumbers: true, ByteOffsets: true, Before: 1})
	p.Begin("big", 1<<40)
	require.NoError(t, p.Print(&search.Block{Text: []byte("a\nb\n"), Offset: 1 << 33, Line: 1 << 32,
		Selected: []matcher.Span{{Start: 2, End: 4}}, Numbers: []int{1}}))
	require.NoError(t, p.Flush())
	assert.Equal(t, "4294967296-8589934592-a\n4294967297:8589934594:b\n", out.String())
}

func TestOutputLargerThanTheBuffer(t *testing.T) {
	long := strings.Repeat("ab", flushSize)
	for _, print := range []Options{{}, {LineNumbers: true, After: 1}, {OnlyMatching: true}} {
		c := trial{pattern: "(?:ab)+", text: strings.Repeat("ab\nx\n", flushSize/4) + long + "\nx\n" + long, print: print,
			search: search.Options{MaxCount: -1, Threads: 2, ChunkSize: 8 << 10}}
		var out bytes.Buffer
		_, err := c.run(t, file(c.text), &out)
		require.NoError(t, err)
		want, _ := c.twin()
		assert.True(t, want == out.String(), "%+v", print)
	}
}
