package input

import (
	"errors"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// collect joins the chunks that next returns, checking that they are adjacent and hold whole lines.
func collect(t *testing.T, l Layout, next func() Chunk) (text string, err error) {
	t.Helper()
	var all []byte
	for {
		c := next()
		if len(c.Text) > 0 {
			require.EqualValues(t, len(all), c.Offset)
			if end := c.Text[len(c.Text)-1]; !c.Last || c.Err != nil {
				require.True(t, end == l.Terminator || end == 0 && l.CutAtNUL, "chunk %q", c.Text)
			}
		}
		if all = append(all, c.Text...); c.Last {
			return string(all), c.Err
		}
	}
}

func readChunks(t *testing.T, l Layout, chunks Chunks) (string, error) {
	index, buf := int64(-1), new(Buffer)
	return collect(t, l, func() Chunk { index++; return chunks.Read(index, buf) })
}

func readRanges(t *testing.T, l Layout, at io.ReaderAt) (string, error) {
	return readChunks(t, l, &Ranges{l, at})
}

func readStream(t *testing.T, l Layout, source *Source) (string, error) {
	stream := NewStream(source, l)
	return collect(t, l, stream.Next)
}

var errDisk = errors.New("bad sector")

// failing gives its text and then errDisk.
type failing struct{ *strings.Reader }

func (f failing) ReadAt(p []byte, offset int64) (int, error) {
	n, err := f.Reader.ReadAt(p, offset)
	if err != nil {
		err = errDisk
	}
	return n, err
}

func TestChunksCoverTheSource(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 3000 {
		var text string
		for range r.IntN(12) {
			text += strings.Repeat("x", r.IntN(1+r.IntN(40))) + []string{"\n", "\n", "\x00", ""}[r.IntN(4)]
		}
		l := Layout{Size: 1 + r.IntN(20), Terminator: "\n\x00"[r.IntN(2)], CutAtNUL: r.IntN(2) == 0}
		l.First = l.Size + r.IntN(10)
		ends := string(l.Terminator)
		if l.CutAtNUL {
			ends += "\x00"
		}
		whole := text[:strings.LastIndexAny(text, ends)+1]

		got, err := readRanges(t, l, strings.NewReader(text))
		require.NoError(t, err)
		require.Equal(t, text, got)
		got, err = readRanges(t, l, failing{strings.NewReader(text)})
		require.ErrorIs(t, err, errDisk)
		require.Equal(t, whole, got)

		// A search may change from copying to mapping at any chunk.
		ways, index := []Chunks{&Ranges{l, strings.NewReader(text)}, &Slices{Layout: l, Text: []byte(text)}}, int64(-1)
		got, err = collect(t, l, func() Chunk {
			index++
			if offset, size := l.bounds(index); int(offset)+size >= len(text) {
				return ways[len(text)%2].Read(index, new(Buffer))
			}
			return ways[r.IntN(2)].Read(index, new(Buffer))
		})
		require.NoError(t, err)
		require.Equal(t, text, got)

		for _, wrap := range []func(io.Reader) io.Reader{iotest.OneByteReader, iotest.HalfReader, iotest.DataErrReader} {
			got, err = readStream(t, l, &Source{Reader: wrap(strings.NewReader(text)), Size: -1, Live: r.IntN(2) == 0})
			require.NoError(t, err)
			require.Equal(t, text, got)
			got, err = readStream(t, l, &Source{Reader: wrap(io.MultiReader(strings.NewReader(text), iotest.ErrReader(errDisk))), Size: -1})
			require.ErrorIs(t, err, errDisk)
			require.Equal(t, whole, got)
		}
	}
}

type metered struct {
	io.ReaderAt
	read int
}

func (m *metered) ReadAt(p []byte, offset int64) (int, error) {
	n, err := m.ReaderAt.ReadAt(p, offset)
	m.read += n
	return n, err
}

func TestLongLineIsReadABoundedNumberOfTimes(t *testing.T) {
	text := "a\n" + strings.Repeat("x", 4<<20) + "\nb\n"
	at := &metered{ReaderAt: strings.NewReader(text)}
	got, err := readRanges(t, Layout{Size: 16 << 10, First: 16 << 10, Terminator: '\n'}, at)
	require.NoError(t, err)
	assert.True(t, got == text)
	assert.Less(t, at.read, 4*len(text))
}

type stalled struct{}

func (stalled) Read([]byte) (int, error) { return 0, nil }

var small = Layout{Size: 4096, First: 4096, Terminator: '\n'}

func TestReaderThatGivesNothing(t *testing.T) {
	_, err := readStream(t, small, &Source{Reader: stalled{}, Size: -1})
	assert.ErrorIs(t, err, io.ErrNoProgress)
}

// opened returns a new file's source.
func opened(t *testing.T, text string, access Access) (source *Source, name string) {
	name = filepath.Join(t.TempDir(), "log")
	require.NoError(t, os.WriteFile(name, []byte(text), 0o600))
	source, err := (&Opener{Access: access}).Open(Path{Name: name})
	require.NoError(t, err)
	t.Cleanup(source.Close)
	return source, name
}

func TestFileShrinks(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("a mapped file cannot be truncated")
	}
	for _, c := range []struct{ lines, left int }{{1 << 14, 1 << 17}, {200, 1008}} {
		text := strings.Repeat("fifteen letters\n", c.lines)
		for _, way := range []string{"copied", "mapped", "portable"} {
			source, name := opened(t, text, map[string]Access{"copied": Copied, "mapped": Mapped}[way])
			chunks := source.Chunks(small)
			if way == "portable" {
				source.copier = openCopier(source.file, source.Size)
				chunks = &Ranges{small, source.copier}
			}
			require.NoError(t, os.Truncate(name, int64(c.left)))

			var got string
			var err error
			fault := source.Guard(func() { got, err = readChunks(t, small, chunks) })
			assert.True(t, strings.HasPrefix(text, got), way)
			if way == "copied" {
				assert.NoError(t, errors.Join(err, fault))
				assert.Len(t, got, c.left)
			} else {
				assert.ErrorIs(t, errors.Join(err, fault), errFault, way)
			}
		}
	}
}

func TestGuardPassesOnOtherPanics(t *testing.T) {
	source, _ := opened(t, "a\n", Mapped)
	text := source.Whole(small).Text
	assert.Panics(t, func() { source.Guard(func() { _ = text[len(text)] }) })
}

func TestTrialGivesTheSameTextWhicheverWayWins(t *testing.T) {
	text := strings.Repeat("seventeen letters\n", trialSource/18)
	l := Layout{Size: 100 << 10, First: 100 << 10, Terminator: '\n'}
	for _, mapped := range []bool{false, true} {
		source, _ := opened(t, text, Fastest)
		chunks := &trial{ranges: Ranges{l, source.At}, source: source}
		if mapped && canMapInPlace {
			chunks.mapped.Store(&mappedChunks{Slices{Layout: l, Text: source.mapText()}, source})
		}
		got, err := readChunks(t, l, chunks)
		require.NoError(t, err)
		assert.True(t, got == text)
	}
	assert.True(t, faultsWithin(make([]byte, trialWindow), time.Hour))
	assert.False(t, faultsWithin(make([]byte, trialWindow), -1))
}

func TestFileThatReportsNoSize(t *testing.T) {
	source, err := (&Opener{Access: Mapped}).Open(Path{Name: "/proc/self/status"})
	if err != nil {
		t.Skip(err)
	}
	defer source.Close()
	assert.Nil(t, source.At)
	got, err := readStream(t, Layout{Size: 64, First: 64, Terminator: '\n'}, source)
	require.NoError(t, err)
	assert.Contains(t, got, "\nThreads:")
}
