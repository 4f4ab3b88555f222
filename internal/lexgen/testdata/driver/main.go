// This program runs a scanner over standard input: driver SCANNER MODE.
package main

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"strings"
	"testing/iotest"
)

type lexer interface {
	Next() int
	Text() string
	Pos() (offset, line, column int)
	Err() error
	Reset(io.Reader)
	ResetBytes([]byte)
	ResetString(string)
	SetOutput(io.Writer)
}

var (
	scanners = map[string]lexer{}
	out      = bufio.NewWriter(io.Discard)
	places   = bufio.NewWriter(io.Discard)
	yy       lexer
	calls    int
)

func emit(n int, text string) {
	fmt.Fprintf(out, "%d:%x\n", n, text)
	offset, line, column := yy.Pos()
	fmt.Fprintln(places, offset, line, column)
}

func show(n int) { fmt.Fprintf(out, "=%d\n", n) }

// sometimes keeps actions that push text back from doing so for ever.
func sometimes() bool { calls++; return calls%5 == 0 && calls < 5000 }

// chunks gives its text in pieces of many sizes.
type chunks struct {
	text []byte
	size int
}

func (c *chunks) Read(p []byte) (int, error) {
	if len(c.text) == 0 {
		return 0, io.EOF
	}
	c.size = (c.size*5 + 3) % 64
	n := copy(p, c.text[:min(len(c.text), 1+c.size*c.size*c.size/16)])
	c.text = c.text[n:]
	return n, nil
}

func drain() {
	for token := yy.Next(); token != 0; token = yy.Next() {
		emit(token, yy.Text())
	}
	if yy.Err() != nil {
		fmt.Fprintln(out, yy.Err())
	}
}

// byteByByte leaves no token inside the buffer, so that the tables find them all.
func byteByByte(text string) { yy.Reset(iotest.OneByteReader(strings.NewReader(text))) }

// inPieces scans the start of the text as many short inputs.
func inPieces(text string, reset func(string)) {
	text = text[:min(len(text), 10_000)]
	for i := 0; text != ""; i++ {
		n := min(len(text), i%23)
		reset(text[:n])
		drain()
		text = text[n:]
	}
}

func main() {
	yy = scanners[os.Args[1]]
	mode := os.Args[2]
	yy.SetOutput(out)
	text, _ := io.ReadAll(os.Stdin)
	if mode == "lanes" || mode == "chunks" {
		// A lexer starts its lanes on a long input, and keeps them.
		yy.ResetBytes(append(make([]byte, 0, 4<<20), text...)[:4<<20])
		yy.Next()
		calls = 0
	}
	out.Reset(os.Stdout)
	places.Reset(os.Stderr)
	defer out.Flush()
	defer places.Flush()
	switch mode {
	case "short-tables":
		inPieces(string(text), byteByByte)
		return
	case "short":
		inPieces(string(text), yy.ResetString)
		return
	case "tables":
		byteByByte(string(text))
	case "direct":
		yy.ResetString(string(text))
	case "lanes":
		yy.ResetBytes(text)
	case "chunks":
		yy.Reset(&chunks{text: text})
	}
	drain()
}
