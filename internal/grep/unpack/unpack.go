// Package unpack recognises compressed data by its first bytes, and decompresses it.
package unpack

import (
	"errors"
	"fmt"
	"io"

	"github.com/kleene/kleene/internal/grep/xz"
)

// A Head reports whether some data has text at an offset. It never waits for a byte that cannot matter.
type Head func(offset int, text string) bool

// A Format is a kind of compressed data that can be opened.
type Format string

// The formats.
const (
	None  Format = ""
	Gzip  Format = "gzip"
	Zstd  Format = "zstd"
	Xz    Format = "xz"
	Bzip2 Format = "bzip2"
)

// Recognise returns the format that the data starts in.
func Recognise(has Head) Format {
	switch {
	case has(0, "\x1F\x8B"):
		return Gzip
	case has(0, zstdMagic) || isSkippableFrame(has):
		return Zstd
	case has(0, xz.Magic):
		return Xz
	case isBzip2(has):
		return Bzip2
	}
	return None
}

// hasOneOf reports whether the data has one of some bytes at an offset.
func (has Head) hasOneOf(offset int, bytes string) bool {
	for i := range len(bytes) {
		if has(offset, bytes[i:i+1]) {
			return true
		}
	}
	return false
}

// A refusal is why data that may be sound is not read.
type refusal string

func (r refusal) Error() string { return string(r) }

// A Reader decompresses joined streams, of any formats, one after another.
// Zeros between and after them are padding, such as a tape or a block device leaves.
type Reader struct {
	in     packed
	format Format    // of the last stream begun
	stream io.Reader // nil between streams
	err    error

	// Decoders are kept for the next stream of their format.
	gzip *gzipMember
	zstd *zstdFrame
	xz   *xz.Reader
}

// NewReader returns a Reader of data that Recognise has accepted.
func NewReader(r io.Reader) *Reader { return &Reader{in: packed{source: r}} }

// Read gives all the text that comes before any fault, and then an error that names the format.
func (r *Reader) Read(p []byte) (n int, err error) {
	for n == 0 && r.err == nil && len(p) > 0 {
		if r.stream == nil {
			r.err = r.explain(r.open())
			continue
		}
		n, err = r.stream.Read(p)
		if err == io.EOF {
			r.stream = nil
		} else {
			r.err = r.explain(err)
		}
	}
	return n, r.err
}

// open starts on the next stream, or returns io.EOF.
func (r *Reader) open() error {
	in := &r.in
	for in.has(0, "\x00") {
		in.at++
	}
	if len(in.ahead(1)) == 0 {
		return io.EOF
	}
	format := Recognise(in.has)
	switch format {
	case None:
		if in.dry {
			return io.ErrUnexpectedEOF // in what began as a format's first bytes do
		}
		return refusal(fmt.Sprintf("the %s data is followed by other data, which is not searched", r.format))
	case Gzip:
		r.stream = reuse(&r.gzip).start(in)
	case Zstd:
		r.stream = reuse(&r.zstd).start(in)
	case Xz:
		reuse(&r.xz).Reset(in)
		r.stream = r.xz
	case Bzip2:
		r.stream = newBzip2Stream(in)
	}
	r.format = format
	return nil
}

func reuse[T any](p **T) *T {
	if *p == nil {
		*p = new(T)
	}
	return *p
}

// explain words a decoder's error, and blames the data only if the data is at fault.
func (r *Reader) explain(err error) error {
	if unsupported, ok := errors.AsType[*xz.UnsupportedError](err); ok {
		return fmt.Errorf("cannot open this xz data: %w; pipe it through xz -dc", unsupported)
	}
	_, refused := err.(refusal)
	switch {
	case err == nil || refused:
		return err
	case r.in.dry && r.in.err != io.EOF:
		return r.in.err
	case err == io.EOF:
		return err
	case errors.Is(err, io.ErrUnexpectedEOF):
		return fmt.Errorf("damaged %s data: it ends too soon", r.format)
	}
	return fmt.Errorf("damaged %s data: %w", r.format, err)
}
