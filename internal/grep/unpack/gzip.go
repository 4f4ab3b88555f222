package unpack

import (
	"compress/flate"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
)

// A gzipMember reads one member (RFC 1952). Package compress/gzip would refuse a name or comment of 512 bytes.
type gzipMember struct {
	in        *packed
	inflater  io.Reader
	sum, size uint32 // of the text so far
}

// The flags of a member's header.
const (
	hasHeaderSum = 0x02
	hasExtra     = 0x04
	hasName      = 0x08
	hasComment   = 0x10
	reservedBits = 0xE0
)

var errChecksum = errors.New("wrong checksum")

func (m *gzipMember) start(in *packed) io.Reader {
	if err := skipGzipHeader(in); err != nil {
		return failed{err}
	}
	*m = gzipMember{in: in, inflater: m.inflater}
	if m.inflater == nil {
		m.inflater = flate.NewReader(in)
	} else if err := m.inflater.(flate.Resetter).Reset(in, nil); err != nil {
		return failed{err}
	}
	return m
}

func skipGzipHeader(in *packed) (err error) {
	const fixedSize, deflate = 10, 8
	var sum uint32
	next := func(n int) []byte { // zeros, once the data has ended
		data, ended := in.take(n)
		if ended != nil {
			err = ended
			return make([]byte, n)
		}
		sum = crc32.Update(sum, crc32.IEEETable, data)
		return data
	}
	fixed := next(fixedSize)
	flags := fixed[3]
	if err == nil && (fixed[2] != deflate || flags&reservedBits != 0) {
		return errors.New("bad header")
	}
	if flags&hasExtra != 0 {
		for range binary.LittleEndian.Uint16(next(2)) {
			next(1)
		}
	}
	for _, text := range []byte{hasName, hasComment} {
		for flags&text != 0 && next(1)[0] != 0 {
		}
	}
	if flags&hasHeaderSum != 0 {
		want := uint16(sum)
		if binary.LittleEndian.Uint16(next(2)) != want && err == nil {
			return errChecksum
		}
	}
	return err
}

func (m *gzipMember) Read(p []byte) (int, error) {
	n, err := m.inflater.Read(p)
	m.sum = crc32.Update(m.sum, crc32.IEEETable, p[:n])
	m.size += uint32(n)
	if err != io.EOF {
		return n, err
	}
	trailer, err := m.in.take(8)
	if err != nil {
		return n, err
	}
	if binary.LittleEndian.Uint32(trailer) != m.sum || binary.LittleEndian.Uint32(trailer[4:]) != m.size {
		return n, errChecksum
	}
	return n, io.EOF
}
