package main

import (
	"errors"
	"fmt"
	"io"
	"iter"
	"math/rand/v2"
	"reflect"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"
)

type lexer interface {
	Tokens() iter.Seq[int]
	Text() string
	Pos() (offset, line, column int)
	Err() error
}

// scan lists the tokens as kind:text@offset,line,column, and then any error.
func scan(yy lexer) string {
	var list []string
	for token := range yy.Tokens() {
		offset, line, column := yy.Pos()
		list = append(list, fmt.Sprintf("%d:%s@%d,%d,%d", token, yy.Text(), offset, line, column))
	}
	if yy.Err() != nil {
		list = append(list, yy.Err().Error())
	}
	return strings.Join(list, " ")
}

func equal[T any](t *testing.T, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got  %v\nwant %v", got, want)
	}
}

func TestWords(t *testing.T) {
	for _, c := range []struct{ input, want, extra string }{
		{"", "", ""},
		{"ab 12\n cd", "1:ab@0,1,1 12:12@3,1,4 1:cd@7,2,2", ""},
		{"a\n b*c", `1:a@0,1,1 1:b@3,2,2 2:3: no rule matches "*"`, ""},
		{"a !b", "1:a@0,1,1 1:3: bang", ""},
		{"\n#\n#a", "1:a@4,3,2", "2 101"},
		{`"x y"a`, "1:a@5,1,6", "X Y"},
		{"a\n@in b", "1:a@0,1,1 2:in@3,2,2 1:in@0,1,1 1:in@3,2,1 1:b@6,2,5", ""},
		{"(a)b(c", "1:b@3,1,4", "open"},
		{" )a", "1:2: yy_pop_state: the stack of start conditions is empty", ""},
		{"%x\na%", "3:%@0,1,1 1:a@3,2,1 3:%@4,2,2", ""},
		{"<c d", "4:<@0,1,1 1:abc@1,1,2 1:d@3,1,4", ""},
		{"?a", "1:1: yyless(5) on a token of 1 bytes", ""},
		{"$a", "1:1: 17 is not a start condition", ""},
	} {
		text := []byte(c.input)
		for _, yy := range []*Lexer{
			NewLexerBytes(text),
			NewLexerString(c.input),
			NewLexer(iotest.DataErrReader(strings.NewReader(c.input))),
			NewLexer(iotest.OneByteReader(strings.NewReader(c.input))),
		} {
			equal(t, scan(yy), c.want)
			equal(t, yy.Next(), 0)
			equal(t, strings.Join(yy.Extra, " "), c.extra)
			yy.Reset(strings.NewReader("again"))
			equal(t, scan(yy), "1:again@0,1,1")
		}
		equal(t, string(text), c.input)
	}
}

func TestBytesAreNotCopied(t *testing.T) {
	text := []byte(strings.Repeat("word ", 1000))
	yy := NewLexerBytes(text)
	yy.Next()
	equal(t, &yy.Bytes()[0] == &text[0], true)
	equal(t, cap(yy.Bytes()), 4)
	equal(t, testing.AllocsPerRun(500, func() { yy.Next() }), 0)
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

func TestReadErrors(t *testing.T) {
	broken := errors.New("broken")
	for input, want := range map[string]string{
		"ab\ncd": "1:ab@0,1,1 1:cd@3,2,1 2:3: broken",
		"(a":     "1:3: broken",
		"%ab":    "3:%@0,1,1 1:4: broken",
	} {
		yy := NewLexer(io.MultiReader(strings.NewReader(input), iotest.ErrReader(broken)))
		equal(t, scan(yy), want)
		var placed *LexerError
		equal(t, errors.Is(yy.Err(), broken) && errors.As(yy.Err(), &placed) && placed.Offset == len(input), true)
		equal(t, len(yy.Extra), 0)
	}
	yy := NewLexer(readerFunc(func([]byte) (int, error) { return 0, nil }))
	equal(t, yy.Next() == 0 && errors.Is(yy.Err(), io.ErrNoProgress), true)
}

func TestEcho(t *testing.T) {
	var out strings.Builder
	yy := NewQuickLexerBytes([]byte("A b!"))
	yy.SetOutput(&out)
	equal(t, scan(yy)+" "+out.String(), "1:b@2,1,3 A!")

	r, w := io.Pipe()
	r.Close()
	yy.ResetBytes([]byte(" Ab"))
	yy.SetOutput(w)
	equal(t, scan(yy), "1:2: "+io.ErrClosedPipe.Error())
}

func TestNoWaitingForUnneededInput(t *testing.T) {
	yy := NewLexer(io.MultiReader(strings.NewReader("ab;"), readerFunc(func([]byte) (int, error) {
		t.Error("read past a token that nothing can extend")
		return 0, io.EOF
	})))
	equal(t, []int{yy.Next(), yy.Next()}, []int{1, ';'})
}

func TestStreamsInBoundedMemory(t *testing.T) {
	for _, piece := range []string{"some words\n", "<", "%"} {
		block, left := strings.Repeat(piece, 1<<16), 8<<20
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		yy := NewLexer(readerFunc(func(p []byte) (int, error) {
			if left <= 0 {
				return 0, io.EOF
			}
			n := copy(p, block)
			left -= n
			return n, nil
		}))
		for yy.Next() != 0 {
		}
		runtime.ReadMemStats(&after)
		if used := after.TotalAlloc - before.TotalAlloc; left > 0 || used > 1<<20 {
			t.Errorf("%q: allocated %d bytes, with %d unread", piece, used, left)
		}
	}
}

func TestActions(t *testing.T) {
	yy := NewActionsLexerBytes([]byte("abcdefghijkqlmma"))
	equal(t, []int{yy.Next(), yy.Next()}, []int{9, 0})
	equal(t, yy.Extra, []any{0, 1, "label", "d", "e", "mine", true, "g", 7, true, "} ECHO «p»\n%% yytext", "REJECT }", '}',
		1, 2, "percent", "second", "late", 13, true, true})
	equal(t, yy.Condition(), actions_ONE)
}

// Were any of these quadratic, it would take 10^11 steps and outlast the test's timeout.
func TestLinear(t *testing.T) {
	const n = 500_000
	for token, input := range map[int]string{
		1: strings.Repeat("a", n),
		3: strings.Repeat("c", n) + "d",
		5: strings.Repeat("e", n),
		6: strings.Repeat("g ", n) + ";",
		7: strings.Repeat("h", n) + "j",
		8: strings.Repeat("k", n),
	} {
		for _, yy := range []*LinearLexer{NewLinearLexerBytes([]byte(input + " aab")), NewLinearLexer(strings.NewReader(input + " aab"))} {
			counts := map[int]int{}
			for token := range yy.Tokens() {
				counts[token]++
			}
			equal(t, counts, map[int]int{token: n, 2: 1})
		}
	}
}

func TestLookingAheadKeepsPlaces(t *testing.T) {
	const input, want = "a\nb\nc", "1:a@0,1,1 2:\n@1,1,2 2:b@2,2,1 2:\n@3,2,2 2:c@4,3,1"
	equal(t, scan(NewPeekLexerBytes([]byte(input))), want)
	equal(t, scan(NewPeekLexer(iotest.OneByteReader(strings.NewReader(input)))), want)
}

func TestLongTokens(t *testing.T) {
	yy := NewLongLexer(strings.NewReader(strings.Repeat("a\n", 200_000) + "bbc"))
	equal(t, []int{yy.Next(), len(yy.Text())}, []int{200_001, 400_000})
	equal(t, fmt.Sprint(yy.Next(), " ", yy.Text()), "3 bbc")
	equal(t, []int{yy.Next(), len(yy.Text()), yy.Next()}, []int{200_001, 100_000, 0})
}

func TestCharacters(t *testing.T) {
	const input = "añ世\xff€\n\n#=a +\xe4\xb8"
	const want = "1:añ世@0,1,1 3:\xff@6,1,7 2:€@7,1,8 3:#@12,3,1 1:éa@14,3,3 3: @15,3,4 1:é@17,3,6 3:\xe4@17,3,6 3:\xb8@18,3,7"
	equal(t, scan(NewCharsLexerBytes([]byte(input))), want)
	equal(t, scan(NewCharsLexer(iotest.OneByteReader(strings.NewReader(input)))), want)
}

func TestGoyacc(t *testing.T) {
	var lval calcSymType
	yy := NewParserLexerBytes([]byte("ab cd"))
	equal(t, []int{yy.Next(), yy.Lex(&lval)}, []int{1, 1})
	equal(t, lval.text, "cd")
	yy.Error("syntax error")
	yy.Error("another")
	equal(t, yy.Err().Error(), "1:4: syntax error")
}

func TestParserLearnsOfErrors(t *testing.T) {
	const unknown = 57345
	var lval calcSymType
	yy := NewParserLexer(io.MultiReader(strings.NewReader("ab "), iotest.ErrReader(io.ErrClosedPipe)))
	equal(t, []int{yy.Lex(&lval), yy.Lex(&lval), yy.Lex(&lval)}, []int{1, unknown, 0})
	yy.Error("syntax error")
	equal(t, errors.Is(yy.Err(), io.ErrClosedPipe), true)

	yy.ResetBytes([]byte("ab"))
	yy.Error("a complaint that the parser recovers from")
	equal(t, []int{yy.Lex(&lval), yy.Lex(&lval)}, []int{1, 0})
	yy.Fail(io.ErrClosedPipe)
	equal(t, yy.Lex(&lval), unknown)
}

func TestLegacySpec(t *testing.T) {
	yy := NewLegacyLexerBytes([]byte("1212 xyy caf\xe9 \xe9t\xe9\n\xe0"))
	equal(t, scan(yy), "1:1212@0,1,1 1:xyy@5,1,6 2:caf\xe9@9,1,10 3:\xe9t\xe9@14,1,15 3:\xe0@18,2,1 9:@19,2,2")
	equal(t, yy.Next(), 9)
}

func TestOwnLineCountOutlastsRestart(t *testing.T) {
	equal(t, scan(NewLinesLexerBytes([]byte("a\nb\n@"))), "1:a@0,1,1 3:b@2,2,1 5:r@3,1,4")
}

func TestByteOrderMark(t *testing.T) {
	const input, want = "\uFEFFa\uFEFF and more", "1:a@3,1,4 99:\uFEFF@4,1,5 "
	for _, yy := range []lexer{NewLinesLexerBytes([]byte(input)), NewLinesLexer(iotest.OneByteReader(strings.NewReader(input)))} {
		equal(t, scan(yy)[:len(want)], want)
	}
	equal(t, scan(NewLinesLexerBytes([]byte("\uFEFF"))), "")
	equal(t, scan(NewMarkLexerBytes([]byte("\uFEFFa"))), "1:\uFEFF@0,1,1 2:a@3,1,4")
	equal(t, scan(NewLexerBytes([]byte("\uFEFFa"))), `1:1: no rule matches "\xef"; the input starts with a UTF-8 byte-order mark`)
	equal(t, strings.Contains(scan(NewLexer(strings.NewReader("\xFF\xFEa\x00"))), "UTF-16"), true)
}

// These are results in quick.l.
const number = 2

var semicolons int

func TestLanesAcrossInputs(t *testing.T) {
	yy := NewQuickLexerBytes([]byte(strings.Repeat(strings.Repeat("ab 12;", 5000)+"@", 10)))
	counts := map[string]int{}
	semicolons = 1
	for token := range yy.Tokens() {
		if yy.Text() == ";" {
			token, semicolons = token-semicolons, semicolons+1
		}
		counts[fmt.Sprint(token, yy.Text())]++
	}
	equal(t, counts, map[string]int{"1ab": 50_000, "212": 50_000, "0;": 50_000, "27": 10})
	equal(t, quickScanResults(), [...]int{1: word, 2: number, 7: 0})
}

func TestLanesTakeNoFloatForAConstant(t *testing.T) {
	const count = 50_000
	level = 1
	for token := range NewQuickLexerString(strings.Repeat("~", count)).Tokens() {
		if token != int(level) {
			t.Fatalf("got %d, want %v", token, level)
		}
		level++
	}
	equal(t, level, count+1)
}

// The lanes list the tokens that a plain loop finds, from one at every byte to almost none.
func TestLanesListTokens(t *testing.T) {
	type token struct{ start, end, rule int }
	random, l := rand.New(rand.NewPCG(1, 2)), quickScanNewLanes()
	for trial := range 100 {
		gap, kinds := 1<<(trial%13), []string{";", "a1; ", "a ", " "}[trial%4]
		text := make([]byte, 0, quickScanBlock)
		for len(text) < quickScanBlock {
			text = append(text, strings.Repeat(string(kinds[random.IntN(len(kinds))]), 1+random.IntN(gap))...)
		}
		var got, want []token
		for i, start := 1, 0; i <= quickScanBlock; i++ {
			switch last := text[i-1]; {
			case i%quickScanLane == 0:
				want, start = append(want, token{end: i}), i
			case last == ' ':
				start = i
			case last == ';' || last != text[i]:
				want, start = append(want, token{start, i, 1 + strings.IndexByte("a1;", last)}), i
			}
		}
		l.rest(-1)
		for l.catchUp(0, text); l.left > 0; {
			var next token
			if slots := l.lists[l.head:]; slots[5] != 0 {
				next.start = l.origin + int(slots[2]) + int(slots[3])<<8
				next.rule = quickScanLaneRule(int(slots[5]))
			}
			l.pass(l.from + 1)
			next.end = l.from
			got = append(got, next)
		}
		equal(t, got, want)
		equal(t, l.count, len(want))
	}
}
