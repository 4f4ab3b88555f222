package unpack

import (
	"compress/bzip2"
	"encoding/binary"
	"io"
	"strings"
)

const (
	bzip2Block = "1AY&SY"
	bzip2End   = "\x17\x72\x45\x38\x50\x90"
)

// isBzip2 looks as far as the first block or the end mark, since text can start with "BZh".
func isBzip2(has Head) bool {
	return has(0, "BZh") && has.hasOneOf(3, "123456789") && (has(4, bzip2Block) || has(4, bzip2End))
}

// A bzip2Stream reads bzip2 streams up to the first thing that is not one.
type bzip2Stream struct {
	in      *packed
	decoder io.Reader
}

func newBzip2Stream(in *packed) io.Reader { return bzip2Stream{in, bzip2.NewReader(in)} }

func (s bzip2Stream) Read(p []byte) (int, error) {
	n, err := s.decoder.Read(p)
	if err == nil || err == io.EOF {
		return n, err
	}
	// After a stream the decoder takes two bytes, and fails unless they start another.
	for extra := 1; extra <= 2; extra++ {
		if endsStream(s.in.buf[:s.in.at-extra]) {
			s.in.at -= extra
			s.in.dry = false
			return 0, io.EOF
		}
	}
	if strings.Contains(err.Error(), "randomized") {
		err = refusal("cannot open the randomised blocks of bzip2 0.9.0; pipe the file through bzip2 -dc")
	}
	// Whatever came with the error is from a block that the decoder completed with zeros.
	return 0, err
}

// endsStream reports whether data ends in the end mark, a checksum of four bytes, and up to seven bits of padding.
func endsStream(data []byte) bool {
	const mask = 1<<48 - 1
	bits := binary.BigEndian.Uint64(data[len(data)-12:])
	mark := binary.BigEndian.Uint64([]byte("\x00\x00" + bzip2End))
	for padding := range 8 {
		if bits>>padding&mask == mark {
			return true
		}
	}
	return false
}
