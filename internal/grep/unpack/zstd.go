package unpack

import (
	"encoding/binary"
	"errors"
	"io"

	"github.com/cespare/xxhash/v2"
	"github.com/klauspost/compress/zstd"
)

const zstdMagic = "\x28\xB5\x2F\xFD"

// maxZstdWindow is the most that zstd --long asks for.
const maxZstdWindow = 1 << 31

// isSkippableFrame reports a frame of other data, which parallel compressors put first.
func isSkippableFrame(has Head) bool {
	return has.hasOneOf(0, `PQRSTUVWXYZ[\]^_`) && has(1, "\x2A\x4D\x18")
}

// A zstdFrame reads one frame (RFC 8878). It checks the checksum itself,
// because the decoder withholds the last block if that is cut off.
type zstdFrame struct {
	decoder *zstd.Decoder
	blocks  zstdBlocks
	hasSum  bool
	sum     xxhash.Digest
}

func (f *zstdFrame) start(in *packed) io.Reader {
	if isSkippableFrame(in.has) {
		return failed{skipFrame(in)}
	}
	var header zstd.Header
	err := io.ErrUnexpectedEOF
	for n := len(zstdMagic); err == io.ErrUnexpectedEOF && !in.dry; n++ {
		err = header.Decode(in.ahead(n))
	}
	if err != nil {
		return failed{err}
	}
	if header.DictionaryID != 0 {
		return failed{refusal("cannot open zstd data that needs a dictionary; pipe it through zstd -dc -D DICTIONARY")}
	}
	const hasSumFlag = 0x04
	in.buf[in.at+len(zstdMagic)] &^= hasSumFlag
	f.hasSum = header.HasCheckSum
	f.sum.Reset()
	f.blocks = zstdBlocks{in: in, left: header.HeaderSize}
	if f.decoder != nil {
		err = f.decoder.Reset(&f.blocks)
	} else { // with no goroutines, so it need not be closed
		f.decoder, err = zstd.NewReader(&f.blocks,
			zstd.WithDecoderConcurrency(1), zstd.WithDecoderLowmem(false), zstd.WithDecoderMaxWindow(maxZstdWindow))
	}
	if err != nil {
		return failed{err}
	}
	return f
}

// skipFrame returns io.EOF if the whole frame is there.
func skipFrame(in *packed) error {
	header, err := in.take(8)
	if err != nil {
		return err
	}
	if _, err := io.CopyN(io.Discard, in, int64(binary.LittleEndian.Uint32(header[4:]))); err != nil {
		return io.ErrUnexpectedEOF
	}
	return io.EOF
}

func (f *zstdFrame) Read(p []byte) (int, error) {
	n, err := f.decoder.Read(p)
	if errors.Is(err, zstd.ErrDecoderSizeExceeded) || errors.Is(err, zstd.ErrWindowSizeExceeded) && f.blocks.begun == 0 {
		return n, refusal("cannot open zstd data whose window is over 2 GiB")
	}
	in := f.blocks.in
	if err == io.EOF && in.dry {
		return n, io.ErrUnexpectedEOF
	}
	if !f.hasSum {
		return n, err
	}
	f.sum.Write(p[:n])
	if err != io.EOF {
		return n, err
	}
	stored, err := in.take(4)
	if err != nil {
		return n, err
	}
	if binary.LittleEndian.Uint32(stored) != uint32(f.sum.Sum64()) {
		return n, errChecksum
	}
	return n, io.EOF
}

// zstdBlocks passes on a frame's header and blocks, and ends there.
type zstdBlocks struct {
	in    *packed
	left  int // bytes of the header or the current block
	begun int64
	last  bool
}

func (b *zstdBlocks) Read(p []byte) (int, error) {
	if b.left == 0 {
		if b.last {
			return 0, io.EOF
		}
		const headerSize, runOfOneByte = 3, 1
		data := b.in.ahead(headerSize)
		if len(data) < headerSize {
			return 0, io.ErrUnexpectedEOF
		}
		header := int(data[0]) | int(data[1])<<8 | int(data[2])<<16
		b.begun++
		b.last = header&1 != 0
		b.left = headerSize + header>>3
		if header>>1&3 == runOfOneByte {
			b.left = headerSize + 1
		}
	}
	n, err := b.in.Read(p[:min(len(p), b.left)])
	b.left -= n
	return n, err
}
