package input

import (
	"bytes"
	"io"
	"os"
	"strings"

	"golang.org/x/text/transform"

	"github.com/kleene/kleene/internal/grep/unpack"
)

// A Decoding says how stored bytes become text.
type Decoding struct {
	Decompress bool
	NoMark     bool      // a byte-order mark is text like any other
	Encoding   *Encoding // of text without a mark; nil takes its bytes as they are

	// Sought reports whether a mark is itself searched for. The file is then taken as it is. It may be nil.
	Sought func(mark string) bool
}

// maxLayers bounds compression within compression, since a file can unpack to itself.
const maxLayers = 4

// Decode makes the source give UTF-8 text. It must come before the source is cut into chunks.
// Any error is left for the chunks to report.
func (s *Source) Decode(d Decoding) {
	for layers := 0; d.Decompress && layers < maxLayers && unpack.Recognise(s.startsWith) != unpack.None; layers++ {
		s.layer(func(r io.Reader) io.Reader { return unpack.NewReader(r) })
	}
	encoding := d.Encoding
	if !d.NoMark {
		m := s.findMark()
		switch {
		case m == nil:
		case d.Sought != nil && d.Sought(m.bytes):
			encoding = &Encoding{}
		default:
			s.dropMark(m.bytes)
			encoding = &m.encoding
		}
	}
	s.declared = encoding != nil
	if s.declared && encoding.decoder != nil {
		s.layer(func(r io.Reader) io.Reader { return transform.NewReader(r, encoding.decoder()) })
	}
}

// findMark returns the mark that the source starts with, or nil.
func (s *Source) findMark() *mark {
	if !s.peek(1) || s.buf.data[0]-1 < 0xEE { // only 0 and 0xEF upwards start a mark
		return nil
	}
	for i := range marks {
		if s.startsWith(0, marks[i].bytes) {
			return &marks[i]
		}
	}
	return nil
}

func (s *Source) dropMark(mark string) {
	s.mark = mark
	s.ahead = copy(s.buf.data, s.buf.data[len(mark):s.ahead])
	s.taken -= int64(len(mark))
	s.skip(int64(len(mark)))
}

// peekSize is how much is read ahead from a file that will be read again as Ranges.
const peekSize = 4096

// peek reads ahead until n bytes are there, and reports whether the source has so many.
func (s *Source) peek(n int) bool {
	for s.ahead < n && s.err == nil {
		want := max(n, s.first)
		if s.At != nil && s.Size > int64(want) {
			want = max(n, min(want, peekSize))
		}
		s.buf.grow(s.ahead, want)
		s.ahead += s.fill(s.buf.data[s.ahead:want])
	}
	return s.ahead >= n
}

// Unreadable returns the error of reading the source if it is a directory, and otherwise nil.
func (s *Source) Unreadable() error {
	if s.Info == nil || !s.Info.IsDir() || s.peek(1) || s.err == io.EOF {
		return nil
	}
	return s.err
}

// startsWith reports whether text comes at offset. It never waits for a byte that cannot matter.
func (s *Source) startsWith(offset int, text string) bool {
	for i := range len(text) {
		if !s.peek(offset+i+1) || s.buf.data[offset+i] != text[i] {
			return false
		}
	}
	return true
}

// layer puts a decoder between the source and its chunks.
func (s *Source) layer(decoder func(io.Reader) io.Reader) {
	rest := s.Reader
	if s.err != nil {
		rest = ended{s.err}
	}
	s.Reader = decoder(io.MultiReader(bytes.NewReader(bytes.Clone(s.buf.data[:s.ahead])), rest))
	s.At, s.Size, s.ahead, s.taken, s.err, s.sampled = nil, -1, 0, 0, nil, 0
}

// ended is a reader that has only its error left.
type ended struct{ err error }

func (e ended) Read([]byte) (int, error) { return 0, e.err }

// ReadText reads the whole of a small file, such as a list of patterns.
func ReadText(file *os.File, d Decoding) (string, error) {
	s, err := (&Opener{First: peekSize}).Inherit(file)
	if err != nil {
		return "", err
	}
	s.buf.sized(int(min(s.Size+1, 64<<10)))
	return s.readAll(d)
}

// ReadText opens and reads a small file, such as an ignore file.
func (o *Opener) ReadText(path Path) (string, error) {
	s, err := o.Open(path)
	if err != nil {
		return "", err
	}
	defer s.Close()
	return s.readAll(Decoding{})
}

func (s *Source) readAll(d Decoding) (string, error) {
	s.Decode(d)
	var text strings.Builder
	text.Grow(int(min(max(s.Size, 0), 1<<28)))
	for text.Write(s.buf.data[:s.ahead]); s.err == nil; {
		text.Write(s.buf.data[:s.fill(s.buf.data)])
	}
	if s.err != io.EOF {
		return "", s.err
	}
	return text.String(), nil
}
