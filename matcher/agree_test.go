package matcher

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/internal/cache"
	"github.com/kleene/kleene/internal/engine"
	"github.com/kleene/kleene/internal/prefilter"
	"github.com/kleene/kleene/internal/testgen"
)

// A way forces one of the means by which a search can go.
type way struct {
	name   string
	budget int
	change func(*engine.Tuning)
}

const never = math.MaxInt32 / 32

func filtered(kernel prefilter.Kernel) func(*engine.Tuning) {
	return func(t *engine.Tuning) {
		t.Filter = engine.Always
		t.Automata = engine.Always
		t.Kernel = kernel
		t.SampleBytes = never
		t.Patience = never
	}
}

func plainDFA(t *engine.Tuning) {
	t.Filter = engine.Never
	t.Automata = engine.Always
	t.Batches = engine.Never
	t.SpanFirst = engine.Never
	t.LanesBytes = never
	t.DFA = cache.Options{Eager: true}
}

func plainDFAWith(change func(*engine.Tuning)) func(*engine.Tuning) {
	return func(t *engine.Tuning) {
		plainDFA(t)
		change(t)
	}
}

func withoutDFA(backtrack, bits engine.Use) func(*engine.Tuning) {
	return func(t *engine.Tuning) {
		t.Filter = engine.Never
		t.Automata = engine.Never
		t.Backtrack = backtrack
		t.BitNFA = bits
	}
}

var ways = []way{
	{"default", 0, func(*engine.Tuning) {}},
	{"backtracker", 0, withoutDFA(engine.Always, engine.Never)},
	{"Pike", 0, withoutDFA(engine.Never, engine.Never)},
	{"bit-parallel", 1 << 24, withoutDFA(engine.Always, engine.Always)},
	{"DFA", 0, plainDFA},
	{"portable", 0, plainDFAWith(func(t *engine.Tuning) { t.DFA.Portable = true })},
	{"loops on trial", 0, plainDFAWith(func(t *engine.Tuning) { t.DFA.Eager = false })},
	{"cycles", 0, plainDFAWith(func(t *engine.Tuning) { t.DFA = cache.Options{Hasty: true} })},
	{"cycles, minimal", 0, plainDFAWith(func(t *engine.Tuning) { t.DFA = cache.Options{Hasty: true, HotBytes: 1} })},
	{"span first", 0, plainDFAWith(func(t *engine.Tuning) { t.SpanFirst = engine.Always })},
	{"batches", 0, plainDFAWith(func(t *engine.Tuning) { t.Batches = engine.Always })},
	{"minimal", 0, plainDFAWith(func(t *engine.Tuning) { t.DFA.HotBytes, t.Batches, t.LanesBytes = 40, engine.Always, 0 })},
	{"lanes", 0, plainDFAWith(func(t *engine.Tuning) { t.LanesBytes, t.Patience = 0, 0 })},
	{"small cache", 2500, plainDFAWith(func(t *engine.Tuning) { t.Backtrack, t.Batches, t.LanesBytes = engine.Never, engine.Always, 0 })},
	{"no cache", 1, filtered(prefilter.Any)},
	{"linear DFA", 0, plainDFAWith(func(t *engine.Tuning) { t.FreeOverrun, t.Rescans, t.Batches = -1, 0, engine.ByCost })},
	{"linear, small cache", 4000, plainDFAWith(func(t *engine.Tuning) { t.FreeOverrun, t.Rescans, t.Batches = -1, 0, engine.ByCost })},
	{"linear Pike", 0, plainDFAWith(func(t *engine.Tuning) { t.FreeOverrun, t.Rescans = -1, 0 })},
	{"impatient", 0, func(t *engine.Tuning) { t.Filter, t.Patience, t.SampleBytes, t.LanesBytes = engine.Always, 0, 0, 0 }},
	{"prefilter", 0, filtered(prefilter.Any)},
	{"short literal batches", 0, func(t *engine.Tuning) { filtered(prefilter.Any)(t); t.LiteralReach = 3 }},
	{"no literal batches", 0, func(t *engine.Tuning) { filtered(prefilter.Any)(t); t.Batches = engine.Never }},
	{"probes", 0, filtered(prefilter.Probes)},
	{"fingerprint", 0, filtered(prefilter.Fingerprint)},
	{"hashed", 0, filtered(prefilter.Hashed)},
	{"run", 0, filtered(prefilter.Run)},
}

// by returns a copy of re that searches in this way.
func (re *Regexp) by(w *way) *Regexp {
	tuning := engine.DefaultTuning
	w.change(&tuning)
	if tuning.Batches == engine.Always {
		tuning.RoomBytes = 0
	}
	forced := *re
	forced.ready().hidden[:1][0].Init(re.tree, engine.Options{Longest: re.longest, CacheBytes: w.budget, Tuning: &tuning})
	return &forced
}

// searcher is what *regexp.Regexp and *Regexp have in common.
type searcher interface {
	Find([]byte) []byte
	FindAll([]byte, int) [][]byte
	FindAllIndex([]byte, int) [][]int
	FindAllString(string, int) []string
	FindAllStringIndex(string, int) [][]int
	FindAllStringSubmatch(string, int) [][]string
	FindAllStringSubmatchIndex(string, int) [][]int
	FindAllSubmatch([]byte, int) [][][]byte
	FindAllSubmatchIndex([]byte, int) [][]int
	FindIndex([]byte) []int
	FindReaderIndex(io.RuneReader) []int
	FindReaderSubmatchIndex(io.RuneReader) []int
	FindString(string) string
	FindStringIndex(string) []int
	FindStringSubmatch(string) []string
	FindStringSubmatchIndex(string) []int
	FindSubmatch([]byte) [][]byte
	FindSubmatchIndex([]byte) []int
	Match([]byte) bool
	MatchReader(io.RuneReader) bool
	MatchString(string) bool
	ReplaceAll(src, repl []byte) []byte
	ReplaceAllFunc([]byte, func([]byte) []byte) []byte
	ReplaceAllLiteral(src, repl []byte) []byte
	ReplaceAllLiteralString(src, repl string) string
	ReplaceAllString(src, repl string) string
	ReplaceAllStringFunc(string, func(string) string) string
	Split(string, int) []string
}

// A call gives the results of some methods. Comparing them deeply tells nil from empty.
type call func(e searcher, b []byte, n int) results

type results struct {
	flags   []bool
	indexes [][][]int
	bytes   [][][][]byte
	strings [][][]string
}

var calls = []call{
	func(e searcher, b []byte, _ int) results {
		return results{flags: []bool{e.Match(b)}, indexes: [][][]int{e.FindAllSubmatchIndex(b, -1)}}
	},
	func(e searcher, b []byte, n int) results {
		s := string(b)
		return results{
			flags: []bool{e.MatchString(s), e.MatchReader(bytes.NewReader(b))},
			indexes: [][][]int{
				{e.FindIndex(b), e.FindStringIndex(s), e.FindSubmatchIndex(b), e.FindStringSubmatchIndex(s)},
				{e.FindReaderIndex(bytes.NewReader(b)), e.FindReaderSubmatchIndex(bytes.NewReader(b))},
				e.FindAllIndex(b, n), e.FindAllStringIndex(s, n), e.FindAllStringSubmatchIndex(s, n),
			},
		}
	},
	func(e searcher, b []byte, n int) results {
		s := string(b)
		return results{
			bytes:   [][][][]byte{{{e.Find(b)}, e.FindSubmatch(b), e.FindAll(b, n)}, e.FindAllSubmatch(b, n)},
			strings: [][][]string{{{e.FindString(s)}, e.FindStringSubmatch(s), e.FindAllString(s, n), e.Split(s, n)}, e.FindAllStringSubmatch(s, n)},
		}
	},
	func(e searcher, b []byte, n int) results {
		s, repl := string(b), []string{"", "<$1|${0}>", "$2x$$"}[(n+1)%3]
		return results{
			bytes: [][][][]byte{{{e.ReplaceAll(b, []byte(repl)), e.ReplaceAllLiteral(b, []byte(repl)), e.ReplaceAllFunc(b, bytes.ToUpper)}}},
			strings: [][][]string{{{
				e.ReplaceAllString(s, repl), e.ReplaceAllLiteralString(s, repl), e.ReplaceAllStringFunc(s, strings.ToUpper),
			}}},
		}
	},
}

// agree compares a call on each text with package regexp's, in every way.
func agree(t *testing.T, pattern string, longest bool, c call, n int, texts ...[]byte) {
	t.Helper()
	std, wantErr := regexp.Compile(pattern)
	re, err := Compile(pattern)
	if require.Equal(t, wantErr, err); err != nil {
		return
	}
	if longest {
		std.Longest()
		re.Longest()
	}
	var wants []results
	for _, text := range texts {
		wants = append(wants, c(std, text, n))
	}
	for i := range ways {
		forced := re.by(&ways[i])
		for j, text := range texts {
			if got := c(forced, text, n); !reflect.DeepEqual(wants[j], got) {
				require.Equal(t, wants[j], got, "%s: %q on %q, longest %v, n %d", ways[i].name, pattern, text, longest, n)
			}
		}
	}
}

func TestEveryWayAgreesWithRegexp(t *testing.T) {
	g := testgen.New(1)
	for range testgen.Rounds(1200) {
		agree(t, g.GoPattern(), g.IntN(3) == 0, calls[g.IntN(len(calls))], g.IntN(5)-1, nil, []byte{}, g.Text(6), g.Text(30), g.Text(80))
	}
}

// The cases of these letters differ in both bytes, so mixing their bytes gives other letters.
func TestMixturesOfACasesBytesAreNotThatLetter(t *testing.T) {
	g := testgen.New(1)
	for range testgen.Rounds(150) {
		pattern := "(?i)"
		for range 1 + g.IntN(5) {
			pattern += g.Pick("р", "р", "ш", "σ", "о", "(?-i:[рё])", "р|ш", ".{0,2}ш")
		}
		var text []byte
		for range 200 {
			text = append(text, g.Pick("р", "Р", "Ѐ", "Ѡ", "ш", "Ш", "Ј", "Ѩ", "σ", "ς", "Σ", "ϣ", "о", "ё", "\x80")...)
		}
		agree(t, pattern, g.IntN(3) == 0, calls[g.IntN(len(calls))], -1, text)
	}
}

func TestKnownTraps(t *testing.T) {
	for pattern, text := range map[string]string{
		`..x-x|x`:                      "abx-x x",
		`[a-z]*(?:'[^']*')?;`:          "say';';",
		`(?:(\w+)/)?(\w)/(\w\w)`:       "home/u/rc",
		`.*\.cfg`:                      "one\ntwo.cfg\nthree.cfg",
		`for|forest|fore`:              "forest fore",
		`.*(?i:ks)`:                    "boo\u212a\u017f",
		`(?i)årσ`:                      "\u212bRς ÅrΣ arσ",
		`(?:\b|-)(?:log|tmp)\b`:        "catalog x-tmp log_ log",
		`a\x{FFFD}z`:                   "a\xfez a\ufffdz a\xfe\xfez",
		`(.)(.)$`:                      "x€\xac",
		`(k?|j)+(j*)`:                  "kjj",
		`x[^\w\W]*y`:                   "xy x-y",
		`ab|abc$|`:                     "ababc",
		`(a$)+|b*\z`:                   "aabba",
		`\x{D800}|\x{DC80}|[\x{DFFF}]`: "\xed\xa0\x80\x80\ufffd",
	} {
		padding := strings.Repeat("~ ", 67)
		for i, c := range calls {
			agree(t, pattern, i%2 == 0, c, -1, []byte(text), []byte(padding+text), []byte(strings.Repeat(text+padding, 3)))
		}
	}
}

func TestLongLiterals(t *testing.T) {
	for _, n := range []int{63, 64, 127, 128, 129, 400} {
		for _, letter := range []string{"a", "ж"} {
			word := strings.Repeat(letter, n) + "b"
			text := []byte("x" + word[len(letter):] + " " + letter + word + "1 " + word + word + " " + word)
			for _, pattern := range []string{word, `\b` + word + `\b`, `\S*(` + word + `)\d?`, "(?i)" + word} {
				agree(t, pattern, false, calls[0], -1, text)
			}
		}
	}
}

func TestAnEndAnchorInALongText(t *testing.T) {
	text := strings.Repeat("no comment ", 1000)
	agree(t, `#.*$`, false, calls[1], -1, []byte(text), []byte("a #"+text), []byte("#\n"+text+"#b"))
}

// Which later matches see the change is not defined, but the search must finish.
func TestACallbackThatChangesTheText(t *testing.T) {
	count := 0
	replaced := MustCompile("a*b|a").ReplaceAllFunc(bytes.Repeat([]byte("a"), 3000), func(match []byte) []byte {
		if count++; count == 100 {
			return append(match, 'a', 'b')
		}
		return []byte("-")
	})
	require.Contains(t, string(replaced), "-aab-")
}

// oddRunes gives each rune with the same width.
type oddRunes struct {
	runes []rune
	width int
}

func (r *oddRunes) ReadRune() (rune, int, error) {
	if len(r.runes) == 0 {
		return 0, 0, io.EOF
	}
	char := r.runes[0]
	r.runes = r.runes[1:]
	return char, r.width, nil
}

func TestOddRuneReaders(t *testing.T) {
	for _, pattern := range []string{`a.b`, `\x00`, `b`} {
		for _, r := range []oddRunes{{[]rune{'a', 0x110000, 'b'}, 2}, {[]rune{'a', -7, 'b'}, 1}} {
			answers := func(e searcher) string {
				first, second := r, r
				return fmt.Sprint(e.MatchReader(&first), e.FindReaderIndex(&second))
			}
			require.Equal(t, answers(regexp.MustCompile(pattern)), answers(MustCompile(pattern)), "%q on %v", pattern, r)
		}
	}
}

func TestLongTextsAgreeWithRegexp(t *testing.T) {
	g := testgen.New(2)
	for range testgen.Rounds(40) {
		var text []byte
		for len(text) < 2*engine.DefaultTuning.SampleBytes {
			text = append(text, bytes.Repeat(g.Text(100), 1+g.IntN(20))...)
		}
		pattern := g.Pick("ab", "k", "ж") + g.GoPattern()
		if std, err := regexp.Compile(pattern); err == nil {
			require.True(t, reflect.DeepEqual(std.FindAllSubmatchIndex(text, 3000), MustCompile(pattern).FindAllSubmatchIndex(text, 3000)), pattern)
		}
	}
	for _, c := range calls { // more matches than one block holds
		agree(t, `(a)|b`, false, c, -1, bytes.Repeat([]byte("ab-"), maxBlock+1))
	}
}

func TestLiteralPrefix(t *testing.T) {
	g, anchoredWithPrefix := testgen.New(3), 0
	for range testgen.Rounds(20000) {
		pattern := g.Pick("^", "^", `\A`, "", "(^)") + g.Pick("ab", "é", "", "(a)", "(?:)a") + g.Pick(g.GoPattern(), g.GoPattern(), "") + g.Pick("$", "$", "")
		if std, err := regexp.Compile(pattern); err == nil {
			want := fmt.Sprint(std.LiteralPrefix())
			require.Equal(t, want, fmt.Sprint(MustCompile(pattern).LiteralPrefix()), pattern)
			if pattern[0:min(1, len(pattern))] == "^" && strings.HasPrefix(want, "ab") {
				anchoredWithPrefix++
			}
		}
	}
	require.Greater(t, anchoredWithPrefix, 50)
}

func TestTemplates(t *testing.T) {
	const pattern, src = `(?P<x>a)|(?P<x>b)(?P<01>c)(?P<1234567890>d)?`, "bcd"
	g, std, re := testgen.New(4), regexp.MustCompile(pattern), MustCompile(pattern)
	match := std.FindStringSubmatchIndex(src)
	for range 5000 {
		var template string
		for range g.IntN(7) {
			template += g.Pick("$", "$", "$", "{", "}", "0", "1", "2", "01", "1234567890", "999999999", "x", "_", "é", "٣", "-", "\xff")
		}
		part := match[:g.IntN(len(match)+1)]
		require.Equal(t, std.ExpandString(nil, template, src, part), re.ExpandString(nil, template, src, part), template)
		require.Equal(t, regexp.QuoteMeta(template+`\.+*?()|[]^-`), QuoteMeta(template+`\.+*?()|[]^-`))
	}
}

func FuzzAgreement(f *testing.F) {
	g := testgen.New(5)
	for i := range 20 {
		f.Add(g.GoPattern(), g.Text(20), uint8(i))
	}
	f.Fuzz(func(t *testing.T, pattern string, text []byte, choice uint8) {
		if re, err := Compile(pattern); len(pattern) > 200 || len(text) > 500 || err == nil && sizeOf(re) > 500 {
			t.Skip()
		}
		agree(t, pattern, choice&1 != 0, calls[int(choice>>1)%len(calls)], -1, text, bytes.Repeat(text, 3))
		if std, err := regexp.Compile(pattern); err == nil {
			require.Equal(t, fmt.Sprint(std.LiteralPrefix()), fmt.Sprint(MustCompile(pattern).LiteralPrefix()))
		}
	})
}

func sizeOf(re *Regexp) int {
	size, _ := compile.Size(re.tree.Root)
	return size
}
