package main

import (
	"fmt"
	"os"
	"strings"
	"unicode/utf8"

	"github.com/kleene/kleene/internal/grep/input"
)

func (c *config) setEncoding(name string) error {
	c.Decoding.Encoding = input.EncodingNamed(name)
	if c.Decoding.Encoding == nil && name != "auto" {
		return fmt.Errorf("unknown encoding '%s'; it may be auto, %s", name, strings.Join(input.EncodingNames(), ", "))
	}
	return nil
}

// readList reads a file of patterns or globs. Unless the flags ask for exact bytes, its mark is
// obeyed and its lines end in LF. Without a mark, it is in --encoding if it cannot be UTF-8.
func (c *config) readList(name string) (string, error) {
	file, err := os.Stdin, error(nil)
	if name != "-" {
		if file, err = os.Open(name); err != nil {
			return "", fmt.Errorf("%s: %s", name, input.Cause(err))
		}
		defer file.Close()
	}
	text, err := input.ReadText(file, input.Decoding{NoMark: c.query.ExactBytes})
	if err != nil {
		return "", fmt.Errorf("%s: %s", name, input.Cause(err))
	}
	wide, valid := "", utf8.ValidString(text)
	if !c.query.NullData {
		wide = input.GuessUTF16(text)
	}
	switch {
	case valid && wide == "":
	case c.Decoding.Encoding != nil:
		text = c.Decoding.Encoding.Decode(text)
	case c.query.ExactBytes || c.inBytes():
	case wide != "":
		return "", fmt.Errorf("%s: looks like UTF-16 with no byte-order mark; save it as UTF-8, or give --encoding=%s", name, wide)
	case !c.NoMessages:
		line := 1 + strings.Count(text[:invalidAt(text)], "\n")
		c.warn(fmt.Sprintf("%s:%d: not UTF-8, so it matches only the same bytes; save it as UTF-8, or give --encoding", name, line))
	}
	if c.query.ExactBytes {
		return text, nil
	}
	if !c.NoMessages && !strings.Contains(text, "\n") && strings.Contains(strings.Trim(text, "\r"), "\r") {
		c.warn(name + ": read as one line, since CR alone ends none; save it with LF or CRLF")
	}
	return strings.ReplaceAll(text, "\r\n", "\n"), nil
}

// invalidAt returns the offset of the first byte that is not UTF-8.
func invalidAt(text string) int {
	for i, r := range text {
		if r == utf8.RuneError && !strings.HasPrefix(text[i:], string(utf8.RuneError)) {
			return i
		}
	}
	return len(text)
}
