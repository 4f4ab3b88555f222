package input

import (
	"bufio"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
	"github.com/ulikunitz/xz/lzma"
)

// A format is a kind of compressed data.
type format struct {
	name       string
	recognises func(*Source) bool
	open       func(*packed) (io.Reader, error)
}

var formats = [...]format{
	{"gzip", func(s *Source) bool { return s.startsWith(0, "\x1F\x8B") }, openGzip},
	{"zstd", isZstd, openZstd},
	{"xz", func(s *Source) bool { return s.startsWith(0, "\xFD7zXZ\x00") }, openXz},
	{"bzip2", isBzip2, func(p *packed) (io.Reader, error) { return bzip2.NewReader(p.Reader), nil }},
}

// isZstd also accepts a skippable frame, which parallel compressors put first.
func isZstd(s *Source) bool {
	return s.startsWith(0, "\x28\xB5\x2F\xFD") || s.peek(1) && s.buf.data[0]>>4 == 5 && s.startsWith(1, "\x2A\x4D\x18")
}

// isBzip2 looks as far as the first block or the end mark, since text can start with "BZh".
func isBzip2(s *Source) bool {
	return s.startsWith(0, "BZh") && s.peek(4) && '1' <= s.buf.data[3] && s.buf.data[3] <= '9' &&
		(s.startsWith(4, "1AY&SY") || s.startsWith(4, "\x17\x72\x45\x38\x50\x90"))
}

// packed is compressed data. It notes what the decoders do not pass on faithfully.
type packed struct {
	*bufio.Reader
	err error // of the source
}

type readFunc func([]byte) (int, error)

func (f readFunc) Read(p []byte) (int, error) { return f(p) }

// reader returns what r holds, with errors that name the format.
func (f *format) reader(r io.Reader) io.Reader {
	p := new(packed)
	p.Reader = bufio.NewReaderSize(readFunc(func(b []byte) (n int, _ error) {
		n, p.err = r.Read(b)
		return n, p.err
	}), 64<<10)
	decoder, err := f.open(p)
	if err == io.EOF {
		err = io.ErrUnexpectedEOF
	}
	if err != nil {
		decoder = ended{err}
	}
	return readFunc(func(b []byte) (int, error) {
		n, err := decoder.Read(b)
		switch {
		case err == nil:
		case p.err != nil && p.err != io.EOF:
			err = p.err
		case errors.Is(err, io.ErrUnexpectedEOF):
			err = fmt.Errorf("damaged %s data: it ends too soon", f.name)
		case err != io.EOF:
			err = fmt.Errorf("damaged %s data: %w", f.name, err)
		}
		return n, err
	})
}

// openGzip reads one member after another. Like gzip, it accepts the zeros that pad a tape block.
func openGzip(p *packed) (io.Reader, error) {
	z, err := gzip.NewReader(p.Reader)
	if err != nil {
		return nil, err
	}
	z.Multistream(false)
	return readFunc(func(b []byte) (int, error) {
		for {
			n, err := z.Read(b)
			if err != io.EOF {
				return n, err
			}
			if n > 0 {
				return n, nil // before waiting for the next member
			}
			next, err := p.ReadByte()
			for err == nil && next == 0 {
				next, err = p.ReadByte()
			}
			if err != nil {
				return 0, err
			}
			p.UnreadByte()
			if err := z.Reset(p.Reader); err != nil {
				return 0, err
			}
			z.Multistream(false)
		}
	}), nil
}

// openZstd returns a decoder that has no goroutines, and so need not be closed.
func openZstd(p *packed) (io.Reader, error) {
	return zstd.NewReader(p.Reader, zstd.WithDecoderConcurrency(1), zstd.WithDecoderLowmem(false), zstd.WithDecoderMaxWindow(1<<31))
}

// openXz checks for the footer itself: the decoder takes an end between blocks for the end of the stream.
func openXz(p *packed) (io.Reader, error) {
	var last [2]byte // the last two bytes before any padding
	// The dictionary is as large as the data asks for; this only lowers the least.
	z, err := xz.ReaderConfig{DictCap: lzma.MinDictCap}.NewReader(readFunc(func(b []byte) (int, error) {
		n, err := p.Read(b)
		for _, c := range b[:n] {
			if c != 0 {
				last = [2]byte{last[1], c}
			}
		}
		return n, err
	}))
	if err != nil {
		return nil, err
	}
	return readFunc(func(b []byte) (int, error) {
		n, err := z.Read(b)
		if err == io.EOF && string(last[:]) != "YZ" {
			err = io.ErrUnexpectedEOF
		}
		return n, err
	}), nil
}
