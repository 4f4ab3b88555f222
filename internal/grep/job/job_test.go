package job

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/kleene/kleene/internal/grep/printer"
	"github.com/kleene/kleene/internal/grep/search"
	"github.com/kleene/kleene/internal/grep/walk"
)

func write(t *testing.T, name, text string) {
	require.NoError(t, os.MkdirAll(filepath.Dir(name), 0o700))
	require.NoError(t, os.WriteFile(name, []byte(text), 0o600))
}

func recursive(threads int, print printer.Options) Options {
	o := Options{Program: "fgrep", Print: print, NameFound: true, Walk: walk.Options{Directories: walk.Recurse, MaxDepth: -1}}
	o.Search = search.Options{MaxCount: -1, Threads: threads}
	print.Request(&o.Search)
	return o
}

func find(t *testing.T, pattern string) *search.Query {
	q, err := search.QueryOptions{}.Compile([]string{pattern})
	require.NoError(t, err)
	return q
}

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(p []byte) (int, error) { return f(p) }

func TestOutputIsThatOfSearchingEachFileInTurn(t *testing.T) {
	r, dir := rand.New(rand.NewPCG(1, 2)), t.TempDir()
	var names []string
	for i := range window + 200 {
		text := ""
		for range r.IntN(1 + r.IntN(12)) {
			text += []string{"é\n", "b\n", "b\n", "b\n", "b\n", "bbé", "\xe9\n", strings.Repeat("b", 511) + "\n"}[r.IntN(8)]
		}
		names = append(names, filepath.Join(dir, fmt.Sprintf("%03d", i/7), fmt.Sprint(i%7)))
		write(t, names[i], []string{"", "\x00"}[r.IntN(20)/19]+text)
	}
	for _, print := range []printer.Options{{}, {LineNumbers: true, After: 1, Separate: true, Separator: "--"}, {Heading: true}} {
		run := func(o Options, operands ...string) string {
			var out bytes.Buffer
			o.Stdout, o.Stderr = &out, &out
			assert.Equal(t, Summary{Selected: true, Troubled: true}, Run(find(t, "é"), append(operands, filepath.Join(dir, "gone")), o))
			return out.String()
		}
		plain := recursive(1, print)
		plain.Print.FileNames = true
		want := run(plain, names...)
		assert.Equal(t, 1, strings.Count(want, "--encoding"))
		for _, threads := range []int{1, 2, 3, 9} {
			o := recursive(threads, print)
			if threads > 2 {
				o.heldBytes, o.wideSize, o.Search.ChunkSize, o.Search.HeadSize, o.Print.LineBuffered = 1+r.IntN(500), 600, 64, 1, threads == 3
			}
			require.Equal(t, want, run(o, dir), "%d threads", threads)
		}
	}
}

func TestSlowReaderBoundsMemoryAndItsFailureEndsTheJob(t *testing.T) {
	dir := t.TempDir()
	for i := range 40 {
		write(t, filepath.Join(dir, fmt.Sprint(i)), strings.Repeat("a\n", 50_000)) // each prints megabytes
	}
	heap := func() int64 {
		var m runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&m)
		return int64(m.HeapAlloc)
	}
	o, errFull, writes, before := recursive(3, printer.Options{}), errors.New("disk full"), 0, heap()
	o.Stdout = writerFunc(func(p []byte) (int, error) {
		assert.Less(t, heap()-before, int64(ballast+24<<20))
		if writes++; writes == 60 {
			return 0, errFull
		}
		return len(p), nil
	})
	assert.Equal(t, errFull, Run(find(t, "a"), []string{dir}, o).Err)
	assert.Equal(t, 60, writes)
}

func TestVanishedFileIsReportedInItsPlace(t *testing.T) {
	dir := t.TempDir()
	for _, name := range []string{"a", "b", "c"} {
		write(t, filepath.Join(dir, name), name+"\n")
	}
	var out bytes.Buffer
	o := recursive(1, printer.Options{LineBuffered: true})
	o.NameFound, o.Stderr = false, &out
	o.Stdout = writerFunc(func(p []byte) (int, error) {
		os.Remove(filepath.Join(dir, "b"))
		return out.Write(p)
	})
	assert.Equal(t, Summary{Selected: true, Troubled: true}, Run(find(t, "."), []string{dir}, o))
	assert.Regexp(t, `^a\nfgrep: .*b: .*\nc\n$`, out.String())
}
