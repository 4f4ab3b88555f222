package xz

import (
	"encoding/binary"
	"errors"
	"io"
)

var errData = errors.New("bad LZMA2 data")

// lzma2 decodes a block's data: a row of chunks, each stored or compressed by LZMA.
type lzma2 struct {
	window window
	model  *model
	coder  rangeDecoder

	left     int    // bytes of text in the rest of the chunk
	isStored bool   // the chunk is not compressed
	stored   []byte // its rest
	cut      error  // why the chunk's data is not all there
	err      error

	needsWindow, needsProperties bool // the next chunk must reset them
}

// maxDictionaryCode stands for 4 GiB, less a byte.
const maxDictionaryCode = 40

func (d *lzma2) reset(dictionaryCode byte) {
	*d = lzma2{window: d.window, model: d.model, needsWindow: true, needsProperties: true}
	d.window.limit = int(min(uint64(2+dictionaryCode&1)<<(dictionaryCode/2+11), maxWindow))
	d.window.reset()
}

// read gives the next text, and io.EOF after the last.
func (d *lzma2) read(in *counter, p []byte) (int, error) {
	for len(d.window.unread()) == 0 {
		switch {
		case d.err != nil:
			return 0, d.err
		case d.left == 0:
			d.err = d.startChunk(in)
		default:
			d.err = d.decode(len(p))
		}
	}
	n := copy(p, d.window.unread())
	d.window.given += n
	return n, nil
}

// What a chunk's first byte means. From compressed upwards, each resets what the one before it does, and more.
const (
	endOfData        = 0x00
	storedAfresh     = 0x01
	storedOn         = 0x02
	compressed       = 0x80
	resetsState      = 0xA0
	resetsProperties = 0xC0
	resetsWindow     = 0xE0
)

func (d *lzma2) startChunk(in *counter) error {
	control, err := in.ReadByte()
	switch {
	case err != nil:
		return err
	case control == endOfData:
		return io.EOF
	case control == storedAfresh || control >= resetsWindow:
		d.window.reset()
		d.needsWindow = false
		d.needsProperties = true
	case d.needsWindow || control > storedOn && control < compressed:
		return errData
	}
	size, err := in.take(2)
	if err != nil {
		return err
	}
	d.left = int(binary.BigEndian.Uint16(size)) + 1
	d.isStored = control < compressed
	if d.isStored {
		d.stored, d.cut = in.take(d.left)
		return nil
	}
	d.left += int(control&0x1F) << 16
	if size, err = in.take(2); err != nil {
		return err
	}
	packed := int(binary.BigEndian.Uint16(size)) + 1
	if err := d.resetModel(in, control); err != nil {
		return err
	}
	var data []byte
	data, d.cut = in.take(packed)
	if !d.coder.start(data) {
		return d.fault()
	}
	return nil
}

func (d *lzma2) resetModel(in *counter, control byte) error {
	if control >= resetsProperties {
		properties, err := in.ReadByte()
		if err != nil {
			return err
		}
		if d.model == nil {
			d.model = new(model)
		}
		d.needsProperties = !d.model.setProperties(properties)
	}
	if d.needsProperties {
		return errData
	}
	if control >= resetsState {
		d.model.reset()
	}
	return nil
}

// decode adds up to n bytes of the chunk to the window.
func (d *lzma2) decode(n int) error {
	w := &d.window
	end := w.makeRoom(min(n, d.left))
	ok := true
	if d.isStored {
		copied := copy(w.data[w.at:end], d.stored)
		d.stored = d.stored[copied:]
		w.at += copied
		ok = w.at == end
	} else {
		ok = d.model.decode(&d.coder, w, end)
	}
	d.left -= len(w.unread())
	if !ok || d.left == 0 && !d.isStored && (d.model.pending > 0 || !d.coder.finish()) {
		return d.fault()
	}
	return nil
}

func (d *lzma2) fault() error {
	if d.cut != nil {
		return d.cut
	}
	return errData
}

// A window is the recent text, which matches copy from. It grows to its limit, and then is a ring.
type window struct {
	data    []byte
	limit   int // a multiple of 16, so that an index has the low bits of its place in the text
	at      int // where the next byte goes
	given   int // data[given:at] has not been read
	wrapped bool
}

const (
	firstWindow = 64 << 10
	maxWindow   = 1<<31 - 16 // xz writes at most 1.5 GiB
)

func (w *window) reset() {
	*w = window{data: w.data[:min(cap(w.data), w.limit)], limit: w.limit}
}

func (w *window) unread() []byte { return w.data[w.given:w.at] }

// makeRoom returns the index up to which the next bytes, n at most, can be written. All text must have been read.
func (w *window) makeRoom(n int) (end int) {
	switch {
	case w.at < len(w.data):
	case len(w.data) < w.limit:
		grown := make([]byte, min(max(4*int64(len(w.data)), firstWindow), int64(w.limit)))
		copy(grown, w.data)
		w.data = grown
	default:
		w.at, w.given = 0, 0
		w.wrapped = true
	}
	return w.at + min(n, len(w.data)-w.at)
}

// reaches reports whether there is a byte at a distance, of which 0 is the last byte written.
func (w *window) reaches(distance uint32) bool {
	if w.wrapped {
		return distance < uint32(len(w.data))
	}
	return distance < uint32(w.at)
}

// index returns where the byte at a distance is.
func (w *window) index(distance uint32) int {
	i := w.at - 1 - int(distance)
	if i < 0 {
		i += len(w.data)
	}
	return i
}

// repeat appends n bytes, each a copy of the one at a distance.
func (w *window) repeat(distance uint32, n int) {
	for n > 0 {
		from := w.index(distance)
		run := min(n, len(w.data)-from)
		to := w.data[w.at : w.at+run]
		if run <= int(distance)+1 {
			copy(to, w.data[from:])
		} else {
			// The run overlaps its source, so it is periodic, and each copy can take all the periods so far.
			for done := 0; done < run; {
				done += copy(to[done:], w.data[from:w.at+done])
			}
		}
		w.at += run
		n -= run
	}
}
