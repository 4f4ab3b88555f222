package matcher

import (
	"fmt"
	"regexp"
	"runtime"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/kleene/kleene/internal/testgen"
)

// liveHeap collects twice, which also empties every sync.Pool.
func liveHeap() int {
	var stats runtime.MemStats
	runtime.GC()
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int(stats.HeapAlloc)
}

func allocatedBy(f func()) int {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	f()
	runtime.ReadMemStats(&after)
	return int(after.TotalAlloc - before.TotalAlloc)
}

// warm repeats a search until its DFAs are paid for, and minimised.
func warm(search func()) {
	for range 5000 {
		search()
	}
}

func TestWarmSearchesAllocateNothing(t *testing.T) {
	for _, pattern := range []string{`needle`, `(?i)(\w+)@(\w+)\.org`, `^[a-z ]+`, `\d+$`, `(\pL+) `} {
		re, text, count := MustCompile(pattern), strings.Repeat("some needle in ж@x me@hay.org 12", 20), 0
		b := []byte(text)
		search := func() {
			if !re.Match(b) || !re.MatchString(text) || re.FindString(text) == "" {
				t.Fatal("no match for", pattern)
			}
			for range re.AllIndex(b) {
				count++
			}
			for range re.AllStringSubmatchIndex(text) {
				count++
			}
		}
		warm(search)
		require.Zero(t, testing.AllocsPerRun(5, search), pattern)
	}
}

func TestAWarmSubmatchIsOneAllocationOrNone(t *testing.T) {
	const line = `10.0.0.7 "GET /index.html" 200`
	re := MustCompile(`^(\S+) "(\w+) ([^"]*)" (\d+)$`)
	b := []byte(line)
	var offsets []int
	var texts []string
	var parts [][]byte
	appendAll := func() {
		offsets = re.AppendSubmatchIndex(offsets[:0], b)
		offsets = re.AppendStringSubmatchIndex(offsets[:0], line)
		texts = re.AppendStringSubmatch(texts[:0], line)
		parts = re.AppendSubmatch(parts[:0], b)
	}
	warm(appendAll)
	require.Zero(t, testing.AllocsPerRun(100, appendAll))
	require.EqualValues(t, 3, testing.AllocsPerRun(100, func() {
		offsets = re.FindSubmatchIndex(b)
		texts = re.FindStringSubmatch(line)
		parts = re.FindSubmatch(b)
	}))
	require.Equal(t, "200", texts[4])
}

func TestAWarmPatternStaysWarm(t *testing.T) {
	const text = "write to someone@example.org today"
	re := MustCompile(`(\w+)@(\w+)\.(com|org)`)
	var slots []int
	search := func() { slots = re.AppendStringSubmatchIndex(slots[:0], text) }
	warm(search)
	re.ReplaceAllStringFunc(text, func(match string) string { return re.FindStringSubmatch(match)[1] })
	require.Panics(t, func() { re.ReplaceAllStringFunc(text, func(string) string { panic("give up") }) })
	warm(search)
	liveHeap()
	require.Less(t, allocatedBy(search), 1024)
}

func TestLittleUsedPatternsHoldLittle(t *testing.T) {
	shapes := []string{`^[a-z0-9._%%+-]+@host%d\.[a-z]{2,}$`, `(\d{4})-(\d\d)-%d`, `(?i)\berror %d\b`, `/api/v%d/users/([^/]+)`, `key%d`, `\s*#%d.*|\pL+`}
	held := func(use func(pattern string) searcher) int {
		kept := make([]searcher, 1000)
		before := liveHeap()
		for i := range kept {
			kept[i] = use(fmt.Sprintf(shapes[i%len(shapes)], i))
			kept[i].MatchString("GET /api/v3/users/ada 2026-03-1")
		}
		after := liveHeap()
		runtime.KeepAlive(kept)
		return after - before
	}
	theirs := held(func(pattern string) searcher { return regexp.MustCompile(pattern) })
	require.Less(t, held(func(pattern string) searcher { return MustCompile(pattern) }), 3*theirs)
}

func TestCacheBytesBoundsTheHeapOnAnyNumberOfGoroutines(t *testing.T) {
	const budget = 2 << 20
	g := testgen.New(13)
	text := make([]byte, 100_000)
	for i := range text {
		text[i] = "ab"[g.IntN(2)]
	}
	re, err := Options{CacheBytes: budget}.Compile(`(a)[ab]{30}([^ab])`)
	require.NoError(t, err)
	before := liveHeap()
	var group sync.WaitGroup
	for i := range 8 {
		group.Go(func() {
			if re.Match(text[i:]) || re.Find(text[i:]) != nil || re.FindSubmatch(text[i:]) != nil {
				t.Error("a match")
			}
		})
	}
	group.Wait()
	require.Less(t, liveHeap()-before, budget+budget/4)
	runtime.KeepAlive(re)
	runtime.KeepAlive(text)
}

func TestAShortReplacementHoldsLittle(t *testing.T) {
	const size = 4 << 20
	re := MustCompile(`<!--.*?-->`)
	page := func() string { return "a<!--" + strings.Repeat("x", size) + "-->b" }
	before := liveHeap()
	asString := re.ReplaceAllString(page(), "")
	asBytes := re.ReplaceAll([]byte(page()), nil)
	require.Less(t, liveHeap()-before, size/4)
	require.Equal(t, "abab", asString+string(asBytes))
}

func TestManyGroupsTakeNoMoreThanInRegexp(t *testing.T) {
	pattern := strings.Repeat(`(a?)`, 500)
	text := strings.Repeat("a", 100)
	re, std := MustCompile(pattern), regexp.MustCompile(pattern)
	var got, want []int
	liveHeap()
	theirs := allocatedBy(func() { want = std.FindStringSubmatchIndex(text) })
	for range 3 {
		require.LessOrEqual(t, allocatedBy(func() { got = re.FindStringSubmatchIndex(text) }), theirs)
		require.Equal(t, want, got)
	}
}
