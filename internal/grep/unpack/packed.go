package unpack

import "io"

// packed is buffered compressed data. Decoders take from it exactly what they use, and the last few bytes taken stay in view.
type packed struct {
	source io.Reader
	buf    []byte
	at     int   // of the next byte in buf
	err    error // that ended source
	dry    bool  // more was wanted than source had
}

const (
	bufferSize    = 64 << 10
	hindsight     = 16 // bytes before at that are kept
	maxEmptyReads = 100
)

// ahead returns what is buffered, which is at least n bytes unless the source has ended.
func (p *packed) ahead(n int) []byte {
	for empty := 0; len(p.buf)-p.at < n; {
		if p.err != nil {
			p.dry = true
			break
		}
		if p.buf == nil {
			p.buf = make([]byte, hindsight, bufferSize)
			p.at = hindsight
		}
		dropped := max(0, p.at-hindsight)
		kept := copy(p.buf, p.buf[dropped:])
		p.at -= dropped
		var read int
		read, p.err = p.source.Read(p.buf[kept:cap(p.buf)])
		p.buf = p.buf[:kept+read]
		if read == 0 {
			empty++
		}
		if p.err == nil && empty > maxEmptyReads {
			p.err = io.ErrNoProgress
		}
	}
	return p.buf[p.at:]
}

// has is the Head of what has not been taken.
func (p *packed) has(offset int, text string) bool {
	for i := range len(text) {
		data := p.ahead(offset + i + 1)
		if len(data) <= offset+i || data[offset+i] != text[i] {
			return false
		}
	}
	return true
}

// take returns the next n bytes, a small number. They are valid until the next call.
func (p *packed) take(n int) ([]byte, error) {
	data := p.ahead(n)
	if len(data) < n {
		return nil, io.ErrUnexpectedEOF
	}
	p.at += n
	return data[:n], nil
}

func (p *packed) Read(to []byte) (int, error) {
	data := p.ahead(1)
	if len(data) == 0 {
		return 0, io.EOF
	}
	n := copy(to, data)
	p.at += n
	return n, nil
}

func (p *packed) ReadByte() (byte, error) {
	if p.at == len(p.buf) && len(p.ahead(1)) == 0 {
		return 0, io.EOF
	}
	p.at++
	return p.buf[p.at-1], nil
}

// failed is a reader that has only an error to give.
type failed struct{ err error }

func (f failed) Read([]byte) (int, error) { return 0, f.err }
