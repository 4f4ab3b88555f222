package lexgen

import (
	"bytes"
	"flag"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/require"
)

var (
	seed  = flag.Uint64("seed", 1, "of the random specs")
	specs = flag.Int("specs", 6, "how many random specs of each kind")
)

type dice struct{ *rand.Rand }

func (d dice) pick(from ...string) string { return from[d.IntN(len(from))] }

func (d dice) pattern(depth int, atoms ...string) string {
	pattern := d.pick(atoms...) // so that it cannot match the empty string
	for range d.IntN(3) {
		atom := d.pick(atoms...)
		if depth > 0 && d.IntN(3) == 0 {
			atom = "(" + d.pattern(depth-1, atoms...) + "|" + d.pattern(depth-1, atoms...) + ")"
		}
		pattern += atom + d.pick("", "", "", "*", "+", "?", "{1,2}")
	}
	return pattern
}

// text has long runs, which make matches look far ahead.
func (d dice) text(size int, pieces ...string) []byte {
	var text []byte
	for len(text) < size {
		count := 1
		if d.IntN(200) == 0 {
			count = d.IntN(150)
		}
		text = append(text, strings.Repeat(d.pick(pieces...), count)...)
	}
	return text
}

// A trial is a spec, an input, and a way to learn what the driver should print, if there is one.
type trial struct {
	spec  string
	input []byte
	want  func() string
}

// check runs each trial through each matcher. All must give the wanted tokens, at the same places.
func check(m module, trials []trial) {
	for i, trial := range trials {
		m.add(fmt.Sprint("s", i, ".l"), fmt.Sprintf("%%option prefix=\"s%d\"\n%s%%%%\nfunc init() { scanners[\"%[1]d\"] = new(S%[1]dLexer) }\n",
			i, regexp.MustCompile(`emit\((\d+)\)`).ReplaceAllString(trial.spec, "emit($1, yytext)")))
	}
	m.must("build", "-o", "driver.exe")
	for i, trial := range trials {
		var want, wantPlaces string
		for _, mode := range []string{"tables", "direct", "lanes", "chunks", "short-tables", "short"} {
			var got, places strings.Builder
			cmd := exec.Command(filepath.Join(m.dir, "driver.exe"), fmt.Sprint(i), mode)
			cmd.Stdin, cmd.Stdout, cmd.Stderr = bytes.NewReader(trial.input), &got, &places
			require.NoError(m, cmd.Run(), "%s\n%s", trial.spec, places.String()[max(0, places.Len()-1000):])
			if strings.HasSuffix(mode, "tables") {
				want, wantPlaces = got.String(), places.String()
			}
			if mode == "tables" && trial.want != nil {
				want = trial.want()
			}
			requireSame(m.T, want, got.String(), mode+"\n"+trial.spec)
			requireSame(m.T, wantPlaces, places.String(), mode+"\n"+trial.spec)
		}
	}
}

func requireSame(t *testing.T, want, got, about string) {
	at := 0
	for at < min(len(want), len(got)) && want[at] == got[at] {
		at++
	}
	around := func(s string) string { return s[max(0, at-100):min(len(s), at+100)] }
	require.Equal(t, around(want), around(got), about)
}

const cHead = `%option noyywrap
%{
#define emit(n) do { printf("%d:", n); for (int i = 0; i < yyleng; i++) printf("%02x", yytext[i] & 255); puts(""); } while (0)
#define show(e) printf("=%d\n", (int) (e))
static int calls;
static int sometimes(void) { return ++calls % 5 == 0 && calls < 5000; }
%}
`
const cTail = "%%\nint main(void) { for (int t; (t = yylex());) emit(t); }\n"

// TestAgainstFlex uses actions that are both C and Go, and keeps clear of flex's known faults.
func TestAgainstFlex(t *testing.T) {
	if version, _ := exec.Command("flex", "--version").Output(); !bytes.HasPrefix(version, []byte("flex 2.6")) {
		t.Skip("needs flex 2.6")
	}
	if _, err := exec.LookPath("cc"); err != nil {
		t.Skip("needs a C compiler")
	}
	m := newModule(t, "testdata/driver")
	d := dice{rand.New(rand.NewPCG(*seed, 1))}
	var trials []trial
	for i := range *specs {
		actions := []string{"BEGIN(S);", "BEGIN X;", "BEGIN(INITIAL);", "yyless(1);", "show(YY_START);", "ECHO;"}
		actions = append(actions, [][]string{
			{"REJECT;", "if (yyleng > 2) { REJECT; }", "yymore();", "BEGIN(S); REJECT;", "if (sometimes()) { yymore(); REJECT; }"},
			{"yymore();", "if (sometimes()) { yyless(0); }", "if (sometimes()) { yyless(yyleng - yyleng/2); yymore(); }"},
			{"show(input());", "if (sometimes()) { unput('a'); unput('\\n'); }", "input(); if (sometimes()) { unput('b'); }",
				"yyless(1); if (sometimes()) { unput('c'); }", "show(yylineno);"},
		}[i%3]...)
		text := "%option yylineno\n%s S\n%x X\n%%\n"
		if i%3 == 0 {
			text = text[len("%option yylineno\n"):]
		}
		quick := i%2 == 1 // mostly constant results, which the lanes want
		for n := 1; n < 12; n++ {
			pattern := d.pattern(1, "a", "b", "c", "[ab]", "[^a\\n1]", `\n`, `" "`, "[a-c]")
			if d.IntN(4) == 0 {
				pattern += d.pick("$", "/b", "/[ac]b", "/1+", "/1+[ab]*")
			}
			action := fmt.Sprintf("{ emit(%d); %s }", n, d.pick(actions...))
			if quick && n%4 != 0 {
				action = d.pick("", fmt.Sprintf("return %d;", n), fmt.Sprintf("return %d;", n), fmt.Sprintf("return %d;", n))
			} else if !quick && d.IntN(5) == 0 {
				pattern = "^" + pattern
			}
			text += d.pick("", "", "", "", "<S>", "<*>") + pattern + " " + action + "\n"
		}
		text += "<X,S>c BEGIN(INITIAL);\n<*>\\n ECHO;\n" // flex's default rule counts no lines
		input := append(d.text(40_000, "a", "a", "b", "b", "c", "1", " ", "\n", "ab"), "\n\n\n"...)
		trials = append(trials, trial{text, input, func() string {
			build := exec.Command("sh", "-c", "flex -w -t | cc -w -xc -o flexed -")
			build.Dir, build.Stdin = m.dir, strings.NewReader(cHead+text+cTail)
			out, err := build.CombinedOutput()
			require.NoError(t, err, "%s", out)
			run := exec.Command(filepath.Join(m.dir, "flexed"))
			run.Stdin = bytes.NewReader(input)
			out, err = run.Output()
			require.NoError(t, err, text)
			return string(out)
		}})
	}
	check(m, trials)
}

// TestMatchersAgree mixes the macros in ways that flex leaves undefined.
func TestMatchersAgree(t *testing.T) {
	m := newModule(t, "testdata/driver")
	d := dice{rand.New(rand.NewPCG(*seed, 3))}
	var trials []trial
	for i := range *specs / 2 {
		text := "%option unicode\n%s S\n%%\n"
		for n := 1; n < 12; n++ {
			action := fmt.Sprint("return ", n)
			if n%3 == 0 {
				action = ""
				for range 3 {
					action += d.pick("yymore()", "show(input())", "unput('a')", "unput('é')", `unput('\n')`,
						"yyless(yyleng/2)", "BEGIN(1-YY_START)", "show(yylineno)", "ECHO") + "; "
				}
				action = fmt.Sprintf("if sometimes() { %s%s }; emit(%d)", action, []string{"", "", "REJECT"}[i%3], n)
			}
			text += d.pattern(1, "a", "b", "é", "[ab]", "[^b]", `\n`) + d.pick("", "", "", "$", "/b+", "/[aé]*b") + " " + action + "\n"
		}
		trials = append(trials, trial{spec: text, input: d.text(30_000, "a", "a", "b", "é", " ", "\n", "\xc3")})
	}
	check(m, trials)
}

// TestMatchersAgreeOnLimits has tokens of every length about max-token, with blanks and keywords among them.
func TestMatchersAgreeOnLimits(t *testing.T) {
	m := newModule(t, "testdata/driver")
	d := dice{rand.New(rand.NewPCG(*seed, 4))}
	var trials []trial
	for range *specs / 2 {
		text := fmt.Sprintf("%%option unicode max-token=\"%d\"\n%%%%\n\" \"+\nkk|kak return 20\nk[ak]* return 21\n", 3+d.IntN(6))
		for n := 1; n < 8; n++ {
			action := d.pick("", "yymore()", fmt.Sprint("return ", n), fmt.Sprint("return ", n))
			text += d.pattern(1, "a", "b", "é", "[ab]", "[^b ]") + d.pick("", "", "", "/b+", "/ab") + " " + action + "\n"
		}
		trials = append(trials, trial{spec: text, input: d.text(10_000, "a", "a", "b", "é", "k", "k", " ")})
	}
	check(m, trials)
}

// TestAgainstRegexp covers what flex lacks or gets wrong: Unicode, and any trailing context.
// Its rules also have keywords, which are hashed.
func TestAgainstRegexp(t *testing.T) {
	m := newModule(t, "testdata/driver")
	d := dice{rand.New(rand.NewPCG(*seed, 2))}
	var trials []trial
	for i := range *specs {
		atoms := []string{"1", "!", "é", "世", `[^a-zA-Z\n]`, `\p{Greek}`, `[1é!]`, `\n`}
		pieces := []string{"a", "b", "K", "k", "1", "1", "!", "!", " ", " ", "\n", "é", "世", "λ", "\u212a", "\U0001F600", "\xff", "\xe4\xb8"}
		var rules [][2]string
		for range 5 {
			word := string(d.text(1+d.IntN(11), "a", "b", "k"))
			word = word[:min(len(word), 12)]
			pieces = append(pieces, word, " "+word+" ", strings.ToUpper(word))
			if i%3 == 0 {
				word = "(?i:" + word + ")"
			}
			rules = append(rules, [2]string{word})
		}
		rules = append(rules, [2]string{d.pick(`[a-zA-Z]+`, `[a-zA-Z][a-zA-Z1]*`, `\p{L}+`)}, [2]string{`![^!\n]*!`})
		for range 5 {
			rule := [2]string{d.pattern(1, atoms...)}
			if d.IntN(2) == 0 {
				rule[1] = d.pattern(1, atoms...)
			}
			rules = append(rules, rule)
		}
		input := d.text(20_000, pieces...)
		trials = append(trials, trial{specOf(rules), input, func() string { return model(rules, input) }})
	}
	trials = append(trials, manyStates(d))
	// Heads that look far ahead, with and without success, in matches that end at several places.
	rules := [][2]string{{`(é|é(éé)*b|é+bé*k)`, `[ébk]*!`}, {`(a|(aaa)+b)`, `([ab][ab])+`}}
	var input []byte
	for range 12 {
		input = fmt.Append(input, strings.Repeat(d.pick("a", "é"), d.IntN(200)), "b", strings.Repeat(d.pick("a", "é"), d.IntN(100)), d.pick("!", "k!", "b!"))
	}
	check(m, append(trials, trial{specOf(rules), input, func() string { return model(rules, input) }}))
}

// manyStates has more states than a byte can number, more keywords than a plain
// hash can place, and text that is passed over unless it goes on to be a token.
func manyStates(d dice) trial {
	rules := [][2]string{{`[ ]+`}, {`[ ]+\n`}, {`#[^\n]*`}}
	pieces := []string{"a", "\n", "#", "\n"}
	for range 140 {
		word := string(d.text(6, "a", "b", "c", "d", "e", "f")[:6])
		rules = append(rules, [2]string{word})
		pieces = append(pieces, word+" ")
	}
	rules = append(rules, [2]string{`[a-z]+`})
	input := d.text(20_000, pieces...)
	spec := strings.NewReplacer(" return 1\n", "\n", " return 3\n", "\n").Replace(specOf(rules))
	return trial{spec, input, func() string {
		return regexp.MustCompile(`\b[13]:[0-9a-f]+\n`).ReplaceAllString(model(rules, input), "")
	}}
}

func specOf(rules [][2]string) string {
	text := "%option unicode\n%%\n"
	for n, rule := range rules {
		text += strings.TrimSuffix(rule[0]+"/"+rule[1], "/") + fmt.Sprintf(" return %d\n", n+1)
	}
	return text
}

// model scans by trying every rule, each a head and a tail, at every token.
func model(rules [][2]string, input []byte) string {
	var wholes, heads, tails []*regexp.Regexp
	for _, rule := range rules {
		whole := regexp.MustCompile("^(?:" + rule[0] + ")(?:" + rule[1] + ")")
		whole.Longest()
		wholes = append(wholes, whole)
		heads = append(heads, regexp.MustCompile("^(?:"+rule[0]+")$"))
		tails = append(tails, regexp.MustCompile("^(?:"+rule[1]+")$"))
	}
	var out strings.Builder
	for len(input) > 0 {
		best, match := -1, []byte{}
		for i, whole := range wholes {
			if found := whole.Find(input); len(found) > len(match) {
				best, match = i, found
			}
		}
		_, n := utf8.DecodeRune(input)
		if best < 0 {
			out.Write(input[:n])
		} else {
			for n = len(match); !tails[best].Match(match[n:]) || !heads[best].Match(match[:n]); {
				_, width := utf8.DecodeLastRune(match[:n])
				n -= width
			}
			fmt.Fprintf(&out, "%d:%x\n", best+1, match[:n])
		}
		input = input[n:]
	}
	return out.String()
}
