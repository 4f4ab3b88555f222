package main

import (
	"errors"
	"strings"
	"testing"
	"testing/iotest"
	"unsafe"
)

var kept string

func TestShortInputsAllocateNothing(t *testing.T) {
	text := []byte("ab 12 cd")
	equal(t, testing.AllocsPerRun(100, func() {
		for yy := NewQuickLexerString("ab 12 cd"); yy.Next() != 0; {
			kept = yy.Text()
		}
		for yy := NewQuickLexerBytes(text); yy.Next() != 0; {
			yy.Pos()
		}
	}), 0)
	equal(t, kept, "cd")
}

func TestResetStringAllocatesNothing(t *testing.T) {
	long := strings.Repeat("w", 100)
	input := "ab " + long
	yy := NewLexer(strings.NewReader("a stream"))
	yy.Next()
	equal(t, testing.AllocsPerRun(100, func() {
		for yy.ResetString(input); yy.Next() != 0; {
			kept = yy.Text()
		}
	}), 0)
	equal(t, kept, long)
	equal(t, unsafe.StringData(kept) == unsafe.StringData(input[3:]), true)
}

// A constant lies in memory that cannot be written to.
func TestUnputLeavesTheString(t *testing.T) {
	const input = "xy <c d <e f"
	yy := NewLexerString(input)
	var texts []string
	for range yy.Tokens() {
		texts = append(texts, yy.Text())
	}
	yy.Reset(strings.NewReader("overwrite whatever memory is kept"))
	scan(yy)
	equal(t, texts, []string{"xy", "<", "abc", "d", "<", "abe", "f"})
	equal(t, unsafe.StringData(texts[6]) == unsafe.StringData(input[11:]), true)
}

func TestTextOfBytesIsACopy(t *testing.T) {
	text := []byte("ab")
	yy := NewLexerString("a string first")
	yy.ResetBytes(text)
	yy.Next()
	got := yy.Text()
	text[0] = 'x'
	equal(t, got, "ab")
}

func TestMaxToken(t *testing.T) {
	const tooLong = "the token is longer than the limit of 8 bytes (max-token)"
	for input, want := range map[string]string{
		"abcdefgh":                 "1:abcdefgh@0,1,1",
		"abcdefgh!":                "1:abcdefgh@0,1,1 4:!@8,1,9",
		"a\n abcdefghi and more":   "1:a@0,1,1 2:2: " + tooLong,
		"abcdefghi":                "1:1: " + tooLong,
		"1      ;":                 "2:1@0,1,1 4:;@7,1,8",
		"1       ;":                "1:1: " + tooLong,
		"----abcd":                 "1:----abcd@0,1,1",
		"----abcde":                "1:1: " + tooLong,
		"a \"never closed, at all": "1:a@0,1,1 1:3: " + tooLong,
		"a         b":              "1:a@0,1,1 1:2: " + tooLong,
	} {
		for _, yy := range []*LimitLexer{
			NewLimitLexerString(input),
			NewLimitLexer(strings.NewReader(input)),
			NewLimitLexer(iotest.OneByteReader(strings.NewReader(input))),
		} {
			equal(t, scan(yy), want)
			equal(t, yy.Next(), 0)
		}
	}
}

func TestEndlessTokenIsNotRead(t *testing.T) {
	for _, c := range "a-1 " {
		read := 0
		yy := NewLimitLexer(readerFunc(func(p []byte) (int, error) {
			if read > 1<<20 {
				return 0, errors.New("read too much")
			}
			read += len(p)
			return copy(p, strings.Repeat(string(c), len(p))), nil
		}))
		equal(t, strings.HasSuffix(scan(yy), "(max-token)") && read < 1<<10, true)
	}
}

func TestActionFallsThrough(t *testing.T) {
	yy := NewFallsLexerString("ab")
	equal(t, scan(yy)+" "+yy.Extra, "2:a@0,1,1 2:b@1,1,2 ABB")
}

func TestNewNamesStayTheUsers(t *testing.T) {
	equal(t, scan(NewTakenLexerString("a 10 ", 2)), "1:a@0,1,1 3:10@2,1,3 1:a@5,1,6 3:10@7,1,8")
}
