package main

import (
	"bytes"
	"fmt"
	"io"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/kleene/kleene/bench/internal/corpus"
	"github.com/kleene/kleene/matcher"
)

// both runs a benchmark with each library's compiler.
func both(b *testing.B, name string, run func(b *testing.B, compile func(string) engine)) {
	b.Run(name+"/regexp", func(b *testing.B) { run(b, func(p string) engine { return regexp.MustCompile(p) }) })
	b.Run(name+"/matcher", func(b *testing.B) { run(b, func(p string) engine { return matcher.MustCompile(p) }) })
}

// everyday are patterns as programs have them, each with a short string that it matches.
var everyday = []struct{ name, pattern, text string }{
	{"literal", `timeout`, "dial tcp 10.0.0.7:443: i/o timeout"},
	{"identifier", `^[A-Za-z_]\w*$`, "max_line_length"},
	{"email", `^([\w.+-]+)@([\w-]+(?:\.[\w-]+)+)$`, "first.last+tag@mail.example.org"},
	{"date", `(\d{4})-(\d\d)-(\d\d)`, "released on 2026-03-14, late"},
	{"version", `^v?(\d+)\.(\d+)\.(\d+)(?:-([0-9A-Za-z.-]+))?$`, "v1.26.0-rc.2"},
	{"route", `^/users/([^/]+)/posts/(\d+)$`, "/users/gopher/posts/1234"},
	{"keywords", `(?i)\b(select|insert|update|delete)\b`, "begin; Update accounts set x = 1"},
	{"letters", `\pL+ \pL+`, "12 Große Straße"},
}

func BenchmarkLongText(b *testing.B) {
	for _, w := range libraryWorkloads {
		both(b, w.name, func(b *testing.B, compile func(string) engine) {
			text, err := corpus.Text(w.text, libraryText)
			require.NoError(b, err)
			e, lines := compile(w.pattern), bytes.Split(text, []byte("\n"))
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				w.use(e, text, lines)
			}
		})
	}
}

// onEveryday times an operation on each everyday pattern. prepare runs once, and returns the operation.
func onEveryday(b *testing.B, prepare func(compile func() engine, text []byte) func() bool) {
	for _, c := range everyday {
		both(b, c.name, func(b *testing.B, compile func(string) engine) {
			matches := prepare(func() engine { return compile(c.pattern) }, []byte(c.text))
			b.ReportAllocs()
			for b.Loop() {
				if !matches() {
					b.Fatal("no match")
				}
			}
		})
	}
}

func BenchmarkShortString(b *testing.B) {
	onEveryday(b, func(compile func() engine, text []byte) func() bool {
		e := compile()
		return func() bool { return e.Match(text) }
	})
}

func BenchmarkCaptures(b *testing.B) {
	onEveryday(b, func(compile func() engine, text []byte) func() bool {
		e := compile()
		return func() bool { return e.FindSubmatchIndex(text) != nil }
	})
}

func BenchmarkCompileAndMatchOnce(b *testing.B) {
	onEveryday(b, func(compile func() engine, text []byte) func() bool {
		return func() bool { return compile().Match(text) }
	})
}

// The second search builds the DFA, so a few uses are the worst case for matcher.
func BenchmarkCompileAndMatchThrice(b *testing.B) {
	onEveryday(b, func(compile func() engine, text []byte) func() bool {
		return func() bool {
			e, all := compile(), true
			for range 3 {
				all = e.Match(text) && all
			}
			return all
		}
	})
}

func BenchmarkMemory(b *testing.B) {
	both(b, "1000 used once", func(b *testing.B, compile func(string) engine) {
		var before, after runtime.MemStats
		for b.Loop() {
			held := make([]engine, 1000)
			runtime.GC()
			runtime.GC()
			runtime.ReadMemStats(&before)
			for i := range held {
				c := everyday[i%len(everyday)]
				held[i] = compile(c.pattern)
				held[i].Match([]byte(c.text))
			}
			runtime.GC()
			runtime.ReadMemStats(&after)
			runtime.KeepAlive(held)
		}
		b.ReportMetric(float64(after.HeapAlloc-before.HeapAlloc)/1000, "B/pattern")
	})
}

func BenchmarkParallel(b *testing.B) {
	for _, c := range everyday[1:4] {
		both(b, c.name, func(b *testing.B, compile func(string) engine) {
			e, text := compile(c.pattern), []byte(c.text)
			b.RunParallel(func(pb *testing.PB) {
				for pb.Next() {
					if !e.Match(text) {
						b.Error("no match")
					}
				}
			})
		})
	}
}

func BenchmarkSet(b *testing.B) {
	text, err := corpus.Text(corpus.Prose, 1<<20)
	require.NoError(b, err)
	var patterns []string
	var each []*regexp.Regexp
	for i, word := range corpus.Words(text, 4, 2000) {
		patterns = append(patterns, fmt.Sprintf([]string{`\b%s\b`, `(?i)%s\s+\w+`, `^%s`}[i%3], word))
		each = append(each, regexp.MustCompile(patterns[i]))
	}
	set, err := matcher.CompileSet(patterns...)
	require.NoError(b, err)
	lines := strings.Split(string(text), "\n")[:2000]
	b.Run("2000 patterns/regexp", func(b *testing.B) {
		for i := 0; b.Loop(); i++ {
			for _, re := range each {
				re.MatchString(lines[i%len(lines)])
			}
		}
	})
	b.Run("2000 patterns/matcher", func(b *testing.B) {
		var found []int
		for i := 0; b.Loop(); i++ {
			found = set.AppendStringMatches(found[:0], lines[i%len(lines)])
		}
	})
}

func BenchmarkReader(b *testing.B) {
	type readerEngine interface {
		MatchReader(io.RuneReader) bool
		FindReaderSubmatchIndex(io.RuneReader) []int
	}
	for name, use := range map[string]func(readerEngine, io.RuneReader) bool{
		"match":    readerEngine.MatchReader,
		"captures": func(e readerEngine, r io.RuneReader) bool { return e.FindReaderSubmatchIndex(r) != nil },
	} {
		b.Run(name, func(b *testing.B) {
			onEveryday(b, func(compile func() engine, text []byte) func() bool {
				e, r := compile().(readerEngine), new(bytes.Reader)
				return func() bool {
					r.Reset(text)
					return use(e, r)
				}
			})
		})
	}
}
