package input

import (
	"bytes"
	"io"
	"os"
	"strings"

	"golang.org/x/text/transform"
)

// A Decoding says how stored bytes become text.
type Decoding struct {
	Decompress bool
	NoMark     bool      // a byte-order mark is text like any other
	Encoding   *Encoding // of text without a mark; nil takes its bytes as they are
}

// Decode makes the source give UTF-8 text. It must come before the source is cut into chunks.
// Any error is left for the chunks to report.
func (s *Source) Decode(d Decoding) {
	if d.Decompress {
		for i := range formats {
			if f := &formats[i]; f.recognises(s) {
				s.layer(f.reader)
				break
			}
		}
	}
	encoding := d.Encoding
	if !d.NoMark && s.peek(1) && s.buf.data[0]-1 >= 0xEE { // only 0 and 0xEF upwards start a mark
		for i := range marks {
			if m := &marks[i]; s.startsWith(0, m.bytes) {
				s.ahead = copy(s.buf.data, s.buf.data[len(m.bytes):s.ahead])
				s.taken -= int64(len(m.bytes))
				s.skip(int64(len(m.bytes)))
				encoding = &m.encoding
				break
			}
		}
	}
	if s.declared = encoding != nil; s.declared && encoding.decoder != nil {
		s.layer(func(r io.Reader) io.Reader { return transform.NewReader(r, encoding.decoder()) })
	}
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
