package main

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/kleene/kleene/bench/internal/corpus"
)

// An everydayPattern is as programs have them. In its form, each W stands for
// a word, each N for a number and each D for a digit; what comes of that matches.
type everydayPattern struct{ name, pattern, form string }

var everyday = []everydayPattern{
	{"literal", `timeout`, "dial W 10.N.N.N: i/o timeout"},
	{"identifier", `^[A-Za-z_]\w*$`, "W_W"},
	{"email", `^([\w.+-]+)@([\w-]+(?:\.[\w-]+)+)$`, "W.W@W.example"},
	{"date", `(\d{4})-(\d\d)-(\d\d)`, "W W 20DD-0D-1D, W"},
	{"version", `^v?(\d+)\.(\d+)\.(\d+)(?:-([0-9A-Za-z.-]+))?$`, "vN.N.N-W.D"},
	{"route", `^/users/([^/]+)/posts/(\d+)$`, "/users/W/posts/N"},
	{"keywords", `(?i)\b(select|insert|update|delete)\b`, "W; Update W set W = N"},
	{"letters", `\pL+ \pL+`, "N Große W"},
}

// shortStrings are too many for a branch predictor to learn.
const shortStrings = 20_000

// strings returns short strings of the pattern's form.
func (p everydayPattern) strings() ([][]byte, error) {
	prose, err := corpus.Text(corpus.Prose, 1<<20)
	if err != nil {
		return nil, err
	}
	words := corpus.Words(prose, 2, 3000)
	r := rand.New(rand.NewPCG(4, 4))
	var text []byte
	for range shortStrings {
		for _, c := range p.form + "\n" {
			switch c {
			case 'W':
				text = append(text, words[r.IntN(len(words))]...)
			case 'N':
				text = fmt.Append(text, r.IntN(2<<r.IntN(10)))
			case 'D':
				text = fmt.Append(text, r.IntN(10))
			default:
				text = fmt.Appendf(text, "%c", c)
			}
		}
	}
	return splitLines(text), nil
}

// short times single calls of warm patterns on short strings.
func (s *suite) short() error {
	var reader bytes.Reader
	calls := []func(re library, text []byte) int{
		matchLines.call,
		captureLines.call,
		func(re library, text []byte) int {
			reader.Reset(text)
			return oneIf(re.MatchReader(&reader))
		},
		func(re library, text []byte) int {
			reader.Reset(text)
			return sum(re.FindReaderSubmatchIndex(&reader))
		},
	}
	header("pattern", "`Match`, ns", "`Match`", "`FindSubmatchIndex`", "`MatchReader`", "`FindReaderSubmatchIndex`")
	var ratios []float64
	for _, p := range everyday {
		if !strings.Contains(p.name, s.only) {
			continue
		}
		texts, err := p.strings()
		if err != nil {
			return err
		}
		cells := []string{p.name}
		for i, call := range calls {
			d, err := newDuel(p.name, func(compile compiler) func() int { return onEach(compile(p.pattern), call, texts) })
			if err != nil {
				return err
			}
			if i == 0 {
				cells = append(cells, digits(d.ours*1e9/shortStrings))
			}
			cells = append(cells, times(d.ratio()))
			ratios = append(ratios, d.ratio())
		}
		row(cells...)
	}
	summarize(ratios)
	return nil
}
