// Package xz decodes one stream of the .xz format, version 1.2, whose only filter is LZMA2.
//
// It gives every byte that precedes a fault, and takes memory as the text grows, not as the header asks.
// The Go libraries for xz lose the last of the text when the data is cut.
package xz

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"hash"
	"hash/crc32"
	"hash/crc64"
	"io"
	"slices"
)

// Magic starts every stream.
const Magic = "\xFD7zXZ\x00"

// An UnsupportedError names a feature that sound data may use, and that this package lacks.
type UnsupportedError struct{ Feature string }

func (e *UnsupportedError) Error() string { return e.Feature + " is not supported" }

// A Reader decodes one stream at a time, and reuses its memory for the next.
// It reads nothing past the stream's end. Data that ends too soon gives io.ErrUnexpectedEOF.
type Reader struct {
	in    counter
	err   error
	flags [2]byte // of the stream
	check hash.Hash
	lzma2 lzma2

	started bool
	inBlock bool
	block   block
	blocks  ledger // as they were decoded
}

// A block is the sizes that its header states, and those found so far.
type block struct {
	statedPacked, statedText uint64 // or unstated
	start, dataStart         uint64 // offsets in the stream
	text                     uint64
}

const unstated = 1<<64 - 1

// A ledger sums up a list of blocks, so that the index can be checked in constant memory.
type ledger struct {
	count uint64
	sum   uint32
}

func (l *ledger) add(unpadded, text uint64) {
	record := binary.AppendUvarint(binary.AppendUvarint(nil, unpadded), text)
	l.sum = crc32.Update(l.sum, crc32.IEEETable, record)
	l.count++
}

// Reset starts on the stream that in has next.
func (r *Reader) Reset(in io.Reader) { *r = Reader{in: counter{Reader: in}, lzma2: r.lzma2} }

func (r *Reader) Read(p []byte) (n int, err error) {
	for n == 0 && r.err == nil && len(p) > 0 {
		switch {
		case !r.started:
			r.started = true
			r.err = r.readStreamHeader()
		case !r.inBlock:
			r.err = r.readBlockHeader()
		default:
			n, r.err = r.readBlock(p)
		}
	}
	return n, r.err
}

func (r *Reader) readStreamHeader() error {
	header, err := r.in.take(12)
	if err != nil {
		return err
	}
	if string(header[:6]) != Magic || !endsInCRC(header[6:]) {
		return errors.New("bad stream header")
	}
	r.flags = [2]byte(header[6:8])
	switch string(r.flags[:]) {
	case "\x00\x00":
	case "\x00\x01":
		r.check = crc32.NewIEEE()
	case "\x00\x04":
		r.check = crc64.New(crc64.MakeTable(crc64.ECMA))
	case "\x00\x0A":
		r.check = sha256.New()
	default:
		return &UnsupportedError{fmt.Sprintf("the check of type %#x", r.flags[:])}
	}
	return nil
}

// endsInCRC reports whether the last four bytes of data are the CRC-32 of the others.
func endsInCRC(data []byte) bool {
	n := len(data) - crc32.Size
	return crc32.ChecksumIEEE(data[:n]) == binary.LittleEndian.Uint32(data[n:])
}

// The bits of a block header's flags.
const (
	moreFilters   = 0x03
	reservedFlags = 0x3C
	statesPacked  = 0x40
	statesText    = 0x80
)

const filterLZMA2 = 0x21

var errBlockHeader = errors.New("bad block header")

// readBlockHeader starts the next block or, if there is none, finishes the stream with io.EOF.
func (r *Reader) readBlockHeader() error {
	r.block = block{statedPacked: unstated, statedText: unstated, start: r.in.taken}
	r.in.sum = 0
	size, err := r.in.ReadByte()
	if err != nil {
		return err
	}
	if size == 0 {
		return r.readIndex()
	}
	rest, err := r.in.take(4*int(size) + 3)
	if err != nil {
		return err
	}
	if !endsInCRC(append([]byte{size}, rest...)) {
		return errBlockHeader
	}
	flags := rest[0]
	if flags&reservedFlags != 0 {
		return &UnsupportedError{"a newer kind of block"}
	}
	fields := bytes.NewReader(rest[1 : len(rest)-crc32.Size])
	field := func() uint64 {
		n, failed := binary.ReadUvarint(fields)
		if failed != nil {
			err = errBlockHeader
		}
		return n
	}
	if flags&statesPacked != 0 {
		r.block.statedPacked = field()
	}
	if flags&statesText != 0 {
		r.block.statedText = field()
	}
	filter := field()
	if err == nil && filter != filterLZMA2 {
		return &UnsupportedError{"the filter " + filterName(filter)}
	}
	properties := field()
	dictionary := field()
	if err != nil || flags&moreFilters != 0 || properties != 1 || dictionary > maxDictionaryCode {
		return errBlockHeader
	}
	r.inBlock = true
	r.block.dataStart = r.in.taken
	if r.check != nil {
		r.check.Reset()
	}
	r.lzma2.reset(byte(dictionary))
	return nil
}

func filterName(id uint64) string {
	const first = 3
	names := [...]string{"delta", "x86", "powerpc", "ia64", "arm", "armthumb", "sparc", "arm64", "riscv"}
	if id < first || id >= first+uint64(len(names)) {
		return fmt.Sprintf("%#x", id)
	}
	return "--" + names[id-first]
}

func (r *Reader) readBlock(p []byte) (int, error) {
	n, err := r.lzma2.read(&r.in, p)
	r.block.text += uint64(n)
	if r.check != nil {
		r.check.Write(p[:n])
	}
	if err == io.EOF {
		r.inBlock = false
		err = r.finishBlock()
	}
	return n, err
}

func (r *Reader) finishBlock() error {
	b := &r.block
	packed := r.in.taken - b.dataStart
	if b.statedPacked != unstated && b.statedPacked != packed || b.statedText != unstated && b.statedText != b.text {
		return errors.New("a block is not the size that its header states")
	}
	var want []byte
	if r.check != nil {
		want = r.check.Sum(nil)
	}
	if len(want) < sha256.Size {
		slices.Reverse(want) // CRCs are stored little-endian
	}
	r.blocks.add(r.in.taken-b.start+uint64(len(want)), b.text)
	if err := r.skipPadding(); err != nil {
		return err
	}
	got, err := r.in.take(len(want))
	if err == nil && !bytes.Equal(got, want) {
		return errors.New("wrong checksum")
	}
	return err
}

// skipPadding reads the zeros up to a multiple of four bytes.
func (r *Reader) skipPadding() error {
	padding, err := r.in.take(int(-r.in.taken % 4))
	if err == nil && len(bytes.Trim(padding, "\x00")) > 0 {
		return errors.New("bad padding")
	}
	return err
}

// readIndex reads the index, less its first byte, and the footer. It returns io.EOF if they are right.
func (r *Reader) readIndex() error {
	errIndex := errors.New("the index does not match the blocks")
	count, err := binary.ReadUvarint(&r.in)
	if err != nil {
		return err
	}
	if count != r.blocks.count {
		return errIndex
	}
	var listed ledger
	for range count {
		var sizes [2]uint64
		for i := range sizes {
			if sizes[i], err = binary.ReadUvarint(&r.in); err != nil {
				return err
			}
		}
		listed.add(sizes[0], sizes[1])
	}
	if err := r.skipPadding(); err != nil {
		return err
	}
	sum := r.in.sum
	size := r.in.taken - r.block.start
	tail, err := r.in.take(crc32.Size + 12)
	if err != nil {
		return err
	}
	if listed != r.blocks || binary.LittleEndian.Uint32(tail) != sum {
		return errIndex
	}
	fields := append(binary.LittleEndian.AppendUint32(nil, uint32(size/4)), r.flags[:]...)
	footer := binary.LittleEndian.AppendUint32(nil, crc32.ChecksumIEEE(fields))
	if string(tail[crc32.Size:]) != string(footer)+string(fields)+"YZ" {
		return errors.New("bad stream footer")
	}
	return io.EOF
}

// A counter reads exact amounts, and keeps their count and their CRC-32.
type counter struct {
	io.Reader
	taken uint64
	sum   uint32
	buf   []byte
}

// take returns the next n bytes, or with an error those that there are. They are valid until the next call.
func (c *counter) take(n int) ([]byte, error) {
	c.buf = slices.Grow(c.buf[:0], n)
	n, err := io.ReadFull(c.Reader, c.buf[:n])
	if err == io.EOF {
		err = io.ErrUnexpectedEOF
	}
	c.taken += uint64(n)
	c.sum = crc32.Update(c.sum, crc32.IEEETable, c.buf[:n])
	return c.buf[:n], err
}

func (c *counter) ReadByte() (byte, error) {
	data, err := c.take(1)
	if err != nil {
		return 0, err
	}
	return data[0], nil
}
