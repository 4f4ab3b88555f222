package matcher

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"os/exec"
	"reflect"
	"regexp"
	gosyntax "regexp/syntax"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/engine"
	"github.com/kleene/kleene/internal/testgen"
)

func signature(t reflect.Type) string { return strings.ReplaceAll(t.String(), "matcher.", "regexp.") }

func TestMethodSetsAgree(t *testing.T) {
	ours := reflect.TypeFor[*Regexp]()
	for want := range reflect.TypeFor[*regexp.Regexp]().Methods() {
		got, ok := ours.MethodByName(want.Name)
		require.True(t, ok, want.Name)
		require.Equal(t, signature(want.Type), signature(got.Type), want.Name)
	}
}

func TestFunctionsAgree(t *testing.T) {
	pairs := map[string][2]reflect.Type{
		"Compile":          {reflect.TypeOf(regexp.Compile), reflect.TypeOf(Compile)},
		"CompilePOSIX":     {reflect.TypeOf(regexp.CompilePOSIX), reflect.TypeOf(CompilePOSIX)},
		"MustCompile":      {reflect.TypeOf(regexp.MustCompile), reflect.TypeOf(MustCompile)},
		"MustCompilePOSIX": {reflect.TypeOf(regexp.MustCompilePOSIX), reflect.TypeOf(MustCompilePOSIX)},
		"Match":            {reflect.TypeOf(regexp.Match), reflect.TypeOf(Match)},
		"MatchReader":      {reflect.TypeOf(regexp.MatchReader), reflect.TypeOf(MatchReader)},
		"MatchString":      {reflect.TypeOf(regexp.MatchString), reflect.TypeOf(MatchString)},
		"QuoteMeta":        {reflect.TypeOf(regexp.QuoteMeta), reflect.TypeOf(QuoteMeta)},
		"Regexp":           {reflect.TypeFor[regexp.Regexp](), reflect.TypeFor[Regexp]()},
	}
	for name, pair := range pairs {
		require.Equal(t, signature(pair[0]), signature(pair[1]), name)
	}
	if testing.Short() {
		return
	}
	listing, err := exec.Command("go", "doc", "-short", "regexp").Output()
	require.NoError(t, err)
	var names []string
	for _, m := range regexp.MustCompile(`(?m)^\s*(?:func|type|const|var) (\w+)`).FindAllSubmatch(listing, -1) {
		names = append(names, string(m[1]))
	}
	require.ElementsMatch(t, names, slices.Collect(maps.Keys(pairs)))
}

func panicOf(f func()) (message string) {
	defer func() { message = recover().(string) }()
	f()
	return ""
}

func TestErrors(t *testing.T) {
	for _, pattern := range []string{"a(", "[z-a]", "a{1001}", `\8`, "a**", "\xff", `\d`, "(`"} {
		_, want := regexp.CompilePOSIX(pattern)
		_, got := CompilePOSIX(pattern)
		require.Equal(t, want, got)
		if _, want = regexp.Compile(pattern); want != nil {
			matched, err := MatchString(pattern, "")
			require.False(t, matched)
			require.Equal(t, want, err)
			require.IsType(t, &gosyntax.Error{}, err)
			require.Equal(t, panicOf(func() { regexp.MustCompile(pattern) }), panicOf(func() { MustCompile(pattern) }))
		}
	}
}

func TestNamesCopiesAndText(t *testing.T) {
	re := MustCompile(`(?P<a>x)(y)|(?P<a>xyz)`)
	require.Equal(t, []string{"", "a", "", "a"}, re.SubexpNames())
	require.Equal(t, []int{3, 1, -1, -1}, []int{re.NumSubexp(), re.SubexpIndex("a"), re.SubexpIndex(""), re.SubexpIndex("b")})
	longest := re.Copy()
	longest.Longest()
	require.Equal(t, []string{"xy", "xyz"}, []string{re.FindString("xyz"), longest.FindString("xyz")})

	var config struct{ Filter *Regexp }
	require.NoError(t, json.Unmarshal([]byte(`{"Filter":"a+"}`), &config))
	require.Equal(t, "aa", config.Filter.FindString("baa"))
	encoded, err := json.Marshal(config)
	require.NoError(t, err)
	require.Equal(t, `{"Filter":"a+"}`, string(encoded))
	require.Error(t, config.Filter.UnmarshalText([]byte("(")))
	require.Equal(t, "a+", config.Filter.String())
	empty, err := MustCompile("").MarshalText()
	require.NoError(t, err)
	want, _ := regexp.MustCompile("").MarshalText()
	require.Equal(t, want, empty)
}

func TestZeroValue(t *testing.T) {
	var re Regexp
	re.Longest()
	prefix, complete := re.LiteralPrefix()
	require.Equal(t, `"" 0 [] -1 "" false "-"`, fmt.Sprintf("%q %d %q %d %q %v %q",
		re.String(), re.NumSubexp(), re.SubexpNames(), re.SubexpIndex("a"), prefix, complete, re.ExpandString(nil, "$a-", "", nil)))
}

func TestUseDoesNotAffectDeepEqual(t *testing.T) {
	used, fresh := MustCompile("a(b+)"), MustCompile("a(b+)")
	require.NotNil(t, used.FindStringSubmatch(strings.Repeat("ab", 500)))
	require.True(t, reflect.DeepEqual(used, fresh))
	require.False(t, reflect.DeepEqual(used, MustCompile("a(b*)")))
	fresh.Longest()
	require.False(t, reflect.DeepEqual(used, fresh))
}

// A copier that works by reflection keeps a slice's capacity or only its length, and never what lies between.
func TestADeepCopyWorksAndStaysEqual(t *testing.T) {
	original := MustCompile(`(a+)b`)
	require.Equal(t, "ab", original.FindString("ab"))
	for _, capacity := range []int{0, cap(original.hidden)} {
		copied := *original
		copied.hidden = make([]engine.Pattern, 0, capacity)
		for range 3 {
			require.Equal(t, []string{"aab", "aa"}, copied.FindStringSubmatch("xaab"))
		}
		require.True(t, reflect.DeepEqual(original, &copied))
	}
}

func TestAppendingGivesWhatFindingDoes(t *testing.T) {
	g := testgen.New(12)
	for range testgen.Rounds(500) {
		pattern := g.GoPattern() + strings.Repeat("()", g.IntN(2)*len(slotRoom{}))
		std, err := regexp.Compile(pattern)
		if err != nil {
			continue
		}
		re := MustCompile(pattern)
		b := g.Text(20)
		s := string(b)
		require.Equal(t, append([]int{7}, std.FindSubmatchIndex(b)...), re.AppendSubmatchIndex([]int{7}, b))
		require.Equal(t, append([]int{7}, std.FindSubmatchIndex(b)...), re.AppendStringSubmatchIndex([]int{7}, s))
		require.Equal(t, append([][]byte{{7}}, std.FindSubmatch(b)...), re.AppendSubmatch([][]byte{{7}}, b))
		require.Equal(t, append([]string{"7"}, std.FindStringSubmatch(s)...), re.AppendStringSubmatch([]string{"7"}, s))
	}
}

func TestReadersTakeBytesAsStringsDo(t *testing.T) {
	for _, c := range []struct {
		options       syntax.Options
		pattern, text string
		want          []int
	}{
		{syntax.Options{Dialect: syntax.Default, Bytes: true}, `é`, "café", []int{3, 5}},
		{syntax.Options{Dialect: syntax.Default, Bytes: true}, `^.{5}$`, "café", []int{0, 5}},
		{syntax.Options{Dialect: syntax.Default, Bytes: true}, `\xE9`, "café", nil},
		{syntax.Options{Dialect: syntax.ERE}, "f\xE9", "caf\xE9", []int{2, 4}},
		{syntax.Options{Dialect: syntax.ERE}, "f\uFFFD", "caf\xE9", nil},
		{syntax.Options{Dialect: syntax.ERE}, "f\uFFFD", "caf\uFFFD", []int{2, 6}},
	} {
		tree, err := c.options.Parse(c.pattern)
		require.NoError(t, err)
		re, err := Options{}.CompileTree(tree)
		require.NoError(t, err)
		for range 1000 { // through every engine that use pays for
			require.Equal(t, c.want, re.FindStringIndex(c.text), "%+q", c.pattern)
			require.Equal(t, c.want, re.FindReaderIndex(strings.NewReader(c.text)), "%+q", c.pattern)
			require.Equal(t, c.want != nil, re.MatchReader(strings.NewReader(c.text)), "%+q", c.pattern)
		}
	}
}

func TestResultsDoNotShareRoom(t *testing.T) {
	re, text := MustCompile(`(a)(b)`), []byte("abab")
	first, again := re.FindAllSubmatchIndex(text, -1), re.FindAllSubmatchIndex(text[1:], -1)
	_ = append(first[0], 9)
	_ = append(re.FindAllSubmatch(text, -1)[0][1], 'x')
	require.Equal(t, [][]int{{0, 2, 0, 1, 1, 2}, {2, 4, 2, 3, 3, 4}}, first)
	require.Equal(t, [][]int{{1, 3, 1, 2, 2, 3}}, again)
	MustCompile("z").ReplaceAll(text, nil)[0] = 'x'
	require.Equal(t, "abab", string(text))
}

func TestOptions(t *testing.T) {
	re, err := Options{Dialect: syntax.BRE, IgnoreCase: true}.Compile(`a\|a\(é\)+`)
	require.NoError(t, err)
	require.Equal(t, []string{"AÉ+", "É"}, re.FindStringSubmatch("xAÉ+"))
	re, err = Options{Dialect: syntax.Fixed}.Compile("a.c")
	require.NoError(t, err)
	require.Equal(t, "a.c true", fmt.Sprintln(re.LiteralPrefix())[:8])
	_, err = Options{Dialect: syntax.ERE}.Compile("a(")
	require.IsType(t, &syntax.Error{}, err)
	_, err = Options{Dialect: syntax.ERE}.Compile("((a{1000}){1000}){1000}")
	require.ErrorContains(t, err, "limit")
	_, err = CompileSet("a", "(")
	require.ErrorContains(t, err, "pattern 1: ")
}

func TestAcceptsWhatRegexpDoesPastTheCompilersLimit(t *testing.T) {
	if testing.Short() {
		t.Skip("builds five million states")
	}
	word := strings.Repeat("ab", 2500)
	pattern := "^(?:" + word + "){1000}|x"
	_, err := gosyntax.Parse(pattern, gosyntax.Perl)
	require.NoError(t, err)
	require.Equal(t, []int{5000, 5001}, MustCompile(pattern).FindStringIndex(word+"x"))
}

func TestIteratorsAgreeWithFindAll(t *testing.T) {
	g := testgen.New(9)
	for range testgen.Rounds(500) {
		re, err := Compile(g.GoPattern())
		if err != nil {
			continue
		}
		text := g.Text(20)
		var spans, groups [][]int
		for start, end := range re.AllStringIndex(string(text)) {
			spans = append(spans, []int{start, end})
			require.True(t, re.Match(text), "a search inside the loop must not disturb it")
		}
		for slots := range re.AllStringSubmatchIndex(string(text)) {
			groups = append(groups, slices.Clone(slots))
		}
		require.Equal(t, re.FindAllIndex(text, -1), spans)
		require.Equal(t, re.FindAllSubmatchIndex(text, -1), groups)
		require.Equal(t, re.FindAll(text, -1), slices.Collect(re.All(text)))
		require.Equal(t, re.FindAllString(string(text), -1), slices.Collect(re.AllString(string(text))))
		var seen [][][]byte
		replaced := re.ReplaceAllSubmatchFunc(text, func(groups [][]byte) []byte {
			seen = append(seen, slices.Clone(groups))
			return []byte("-")
		})
		require.Equal(t, re.FindAllSubmatch(text, -1), seen)
		require.Equal(t, re.ReplaceAll(text, []byte("-")), replaced)
	}
}

func TestManyGoroutines(t *testing.T) {
	const pattern = `(\w+)@(ab|bka)+|k[ab]{3,9}s`
	std := regexp.MustCompile(pattern)
	re, err := Options{CacheBytes: 2000}.Compile(pattern)
	require.NoError(t, err)
	set, err := CompileSet(pattern, "ж")
	require.NoError(t, err)
	var group sync.WaitGroup
	for seed := range uint64(8) {
		group.Go(func() {
			for g, i := testgen.New(seed), 0; i < 200; i++ {
				text := bytes.ReplaceAll(g.Text(200), []byte(" "), []byte("@"))
				want := std.FindAllSubmatchIndex(text, -1)
				if !reflect.DeepEqual(want, re.FindAllSubmatchIndex(text, -1)) || slices.Contains(set.AppendMatches(nil, text), 0) != (want != nil) {
					t.Errorf("wrong on %q", text)
				}
				runtime.Gosched()
			}
		})
	}
	group.Wait()
}

func TestSetOfThousands(t *testing.T) {
	g := testgen.New(10)
	var patterns []string
	var stds []*regexp.Regexp
	for i := range testgen.Rounds(3000) {
		patterns = append(patterns, fmt.Sprintf(g.Pick(`^/r%d/\w+$`, `\bid=%d\b`, `(?i)[a-k]+%dx`, `%d.*end`), i))
		stds = append(stds, regexp.MustCompile(patterns[i]))
	}
	set, err := CompileSet(patterns...)
	require.NoError(t, err)
	require.Equal(t, len(patterns), set.Len())
	for range 60 {
		n := g.IntN(len(patterns))
		text, want := fmt.Sprintf(g.Pick("/r%d/K%dX", "id=%d %d end", "b%dx id=%d"), n, n+1), []int{-1}
		for i, std := range stds {
			if std.MatchString(text) {
				want = append(want, i)
			}
		}
		require.Equal(t, want, set.AppendStringMatches([]int{-1}, text), text)
	}
	empty, err := CompileSet()
	require.NoError(t, err)
	require.Empty(t, empty.AppendStringMatches(nil, "a"))
}
