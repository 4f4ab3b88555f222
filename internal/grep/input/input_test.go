package input

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"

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

func readRanges(t *testing.T, l Layout, at io.ReaderAt) (string, error) {
	ranges, index, buf := Ranges{l, at}, int64(-1), new(Buffer)
	return collect(t, l, func() Chunk { index++; return ranges.Read(index, buf) })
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

func TestFileShrinks(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("a mapped file cannot be truncated")
	}
	for _, mapped := range []bool{false, true} {
		name, text := filepath.Join(t.TempDir(), "log"), bytes.Repeat([]byte("fifteen letters\n"), 1<<16)
		require.NoError(t, os.WriteFile(name, text, 0o600))
		source, err := (&Opener{Mapped: mapped}).Open(Path{Name: name})
		require.NoError(t, err)
		defer source.Close()
		require.Equal(t, mapped, source.Mapped())
		require.NoError(t, os.Truncate(name, 1<<17))

		got, err := readRanges(t, small, source.At)
		assert.True(t, bytes.HasPrefix(text, []byte(got)))
		if mapped {
			assert.ErrorIs(t, err, errFault)
			assert.Greater(t, len(got), 1<<16)
		} else {
			assert.NoError(t, err)
			assert.Equal(t, 1<<17, len(got))
		}
	}
}

func TestMappedFileShrinksWithinAPage(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("a mapped file cannot be truncated")
	}
	name, text := filepath.Join(t.TempDir(), "log"), strings.Repeat("fifteen letters\n", 200)
	require.NoError(t, os.WriteFile(name, []byte(text), 0o600))
	source, err := (&Opener{Mapped: true}).Open(Path{Name: name})
	require.NoError(t, err)
	defer source.Close()
	require.NoError(t, os.Truncate(name, 1000))

	got, err := readRanges(t, small, source.At)
	assert.ErrorIs(t, err, errFault)
	assert.True(t, strings.HasPrefix(text, got), "%q", got)
}

func TestFileThatReportsNoSize(t *testing.T) {
	source, err := (&Opener{Mapped: true}).Open(Path{Name: "/proc/self/status"})
	if err != nil {
		t.Skip(err)
	}
	defer source.Close()
	assert.Nil(t, source.At)
	got, err := readStream(t, Layout{Size: 64, First: 64, Terminator: '\n'}, source)
	require.NoError(t, err)
	assert.Contains(t, got, "\nThreads:")
}
