package file

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"iter"
	"math"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/kleene/kleene/internal/fa/machine"
)

// bytesPerState is the size of file that each state of the limit buys. Any limit buys minBytes.
const (
	bytesPerState = 128
	minBytes      = 1 << 20
)

// ReadText returns the text of a file, in UTF-8 and with \n for every kind of line end.
func ReadText(name string, source io.Reader, maxStates int) (string, error) {
	maxBytes := min(max(int64(maxStates)*bytesPerState, minBytes), math.MaxInt32-1)
	data, err := io.ReadAll(io.LimitReader(source, maxBytes+1))
	if err != nil {
		return "", err
	}
	if int64(len(data)) > maxBytes {
		return "", fmt.Errorf("%s: %w", name, &machine.LimitError{What: "the file has more bytes", Limit: maxBytes})
	}
	text, fault := decode(data)
	if fault != nil {
		fault.File = name
		return "", fault
	}
	return text, nil
}

// decode takes UTF-8, UTF-16, or a code page that the file declares.
func decode(data []byte) (string, *Error) {
	switch head := string(data[:min(2, len(data))]); {
	case len(head) < 2:
	case head == "\xFF\xFE" || head[0] != 0 && head[1] == 0:
		data = fromUTF16(data, binary.LittleEndian)
	case head == "\xFE\xFF" || head[0] == 0 && head[1] != 0:
		data = fromUTF16(data, binary.BigEndian)
	case !utf8.Valid(data): // an editor that converts a file to UTF-8 leaves its declaration as it was
		data = fromDeclared(data)
	}
	text := strings.ReplaceAll(strings.ReplaceAll(string(data), "\r\n", "\n"), "\r", "\n")
	text = strings.TrimRight(strings.TrimLeft(text, "\uFEFF"), "\x1A")
	if utf8.ValidString(text) && bytes.IndexByte(data, 0) < 0 {
		return text, nil
	}
	number := 1
	for line := range strings.Lines(text) {
		if !utf8.ValidString(line) || strings.Contains(line, "\x00") {
			break
		}
		number++
	}
	return "", errorAt(number, "this is not text in UTF-8 or UTF-16; save the file as UTF-8")
}

// fromDeclared converts from the code page that XML's encoding or DOT's charset names. Without one it changes nothing.
func fromDeclared(data []byte) []byte {
	key := "charset"
	if bytes.HasPrefix(data, []byte("<?xml")) {
		key = "encoding"
	}
	_, rest, _ := bytes.Cut(data, []byte(key))
	rest, assigned := bytes.CutPrefix(bytes.TrimSpace(rest), []byte("="))
	rest = bytes.TrimLeft(rest, ` "'`)
	end := bytes.IndexAny(rest, "\"';,] \t\r\n")
	if !assigned || end < 0 {
		return data
	}
	plain := strings.NewReplacer("-", "", "_", "", " ", "").Replace
	name := plain(strings.ToLower(string(rest[:end])))
	if name == "latin1" {
		name = "iso88591"
	}
	for _, page := range charmap.All {
		if plain(strings.ToLower(fmt.Sprint(page))) != name {
			continue
		}
		text, err := page.NewDecoder().Bytes(data)
		if err == nil && !bytes.ContainsRune(text, utf8.RuneError) {
			return text
		}
	}
	return data
}

// fromUTF16 converts to UTF-8. At a fault it stops with a byte that UTF-8 never has.
func fromUTF16(data []byte, order binary.ByteOrder) (text []byte) {
	for ; len(data) >= 2; data = data[2:] {
		r := rune(order.Uint16(data))
		if utf16.IsSurrogate(r) {
			if len(data) < 4 {
				break
			}
			if r = utf16.DecodeRune(r, rune(order.Uint16(data[2:]))); r == utf8.RuneError {
				break
			}
			data = data[2:]
		}
		text = utf8.AppendRune(text, r)
	}
	if len(data) > 0 {
		return append(text, 0xFF)
	}
	return text
}

type numberedLine struct {
	number int
	text   string
}

// lines yields the lines that are not blank, comments or Markdown fences, with their numbers.
func lines(text string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		number := 0
		for line := range strings.SplitSeq(text, "\n") {
			number++
			bare := strings.TrimSpace(line)
			skip := bare == "" || bare[0] == '#' || strings.HasPrefix(bare, "//") || strings.HasPrefix(bare, "```")
			if !skip && !yield(number, line) {
				return
			}
		}
	}
}
