package printer

import (
	"encoding/binary"
	"io"
	"math/bits"
	"strconv"
)

// flushSize is how much output is gathered for one write.
const flushSize = 128 << 10

// An output is a write buffer that formatting code appends to directly.
// After an error it discards what it is given.
type output struct {
	w    io.Writer
	buf  []byte
	err  error
	sent int64 // bytes
}

func newOutput(w io.Writer) output {
	// Pages that are never touched cost nothing, so the buffer starts at its full size.
	return output{w: w, buf: make([]byte, 0, 2*flushSize)}
}

// Flush writes what is buffered, and returns the first error of any write.
func (o *output) Flush() error {
	o.send(o.buf)
	o.buf = o.buf[:0]
	return o.err
}

// Err returns the first error of any write.
func (o *output) Err() error { return o.err }

func (o *output) send(data []byte) {
	if o.err == nil && len(data) > 0 {
		_, o.err = o.w.Write(data)
		o.sent += int64(len(data))
	}
}

// write adds text of any length, keeping the buffer bounded.
func (o *output) write(text []byte) {
	if len(o.buf)+len(text) > flushSize {
		o.spill(text)
		return
	}
	o.buf = append(o.buf, text...)
}

// spill copies even a long text, which may lie in a mapping: the system would blame its faults on the output.
func (o *output) spill(text []byte) {
	for len(o.buf)+len(text) > flushSize {
		n := min(len(text), max(flushSize-len(o.buf), flushSize/2))
		o.buf = append(o.buf, text[:n]...)
		text = text[n:]
		o.Flush()
	}
	o.buf = append(o.buf, text...)
}

func (o *output) writeString(s string) {
	if s != "" {
		o.buf = append(o.buf, s...)
	}
}

// appendNumber appends n, which is not negative, padded with spaces to width.
func appendNumber(dst []byte, n int64, width int) []byte {
	if width > 0 || n == 0 || n >= 1e8 {
		var room [20]byte
		digits := strconv.AppendInt(room[:0], n, 10)
		for ; width > len(digits); width-- {
			dst = append(dst, ' ')
		}
		return append(dst, digits...)
	}
	// Split into halves, pairs and digits, each step dividing all lanes of one word at once.
	// The leading digit ends in the lowest byte.
	word := uint64(uint32(n)/1e4) | uint64(uint32(n)%1e4)<<32
	high := word * 10486 >> 20 & 0x7f_0000007f
	word = high | (word-high*100)<<16
	high = word * 103 >> 10 & 0x000f_000f_000f_000f
	word = high | (word-high*10)<<8
	zeros := bits.TrailingZeros64(word) / 8
	dst = binary.LittleEndian.AppendUint64(dst, (word|0x3030303030303030)>>(8*zeros))
	return dst[:len(dst)-zeros]
}
