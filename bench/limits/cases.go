//go:build linux

package main

import (
	"fmt"
	"time"
)

// prelude defines what the cases' scripts share.
const prelude = `
repeat() { yes "$1" | head -n "$2" | tr -d '\n'; }
nested() { repeat '(' "$1"; printf a; repeat ')' "$1"; }
rule() { printf '%%%%\n'; cat; printf ' return 1\n'; }
ab() { awk -v n="$1" 'BEGIN { srand(1); for (i = 0; i < 256; i++) for (b = 1; b < 256; b *= 2) t[i] = t[i] (int(i / b) % 2 ? "a" : "b")
	for (; n > 0; n -= 81) { for (i = 0; i < 10; i++) printf "%s", t[int(rand() * 256)]; print "" } }'; }
words() { seq 100000 $((99999 + $1)) | tr 0-9 a-j; }
`

const scannerSpec = `cat >scan.l <<'END'
%{
package main
import ("fmt"; "os")
%}
%%
a    return 1
a*b  return 2
%%
func main() { n := 0; for yy := NewLexer(os.Stdin); yy.Next() != 0; n++ {}; fmt.Println(n) }
END
flex -o scan.go scan.l; go build -o scan scan.go; repeat a $N >text`

func says(text string) func(int) string { return func(int) string { return text } }

// prints expects a line with a number that depends on the size.
func prints(number func(n int) int) func(int) string {
	return func(n int) string { return fmt.Sprintf("\n%d\n", number(n)) }
}

var (
	printsN    = prints(func(n int) int { return n })
	printsZero = says("\n0\n")
	printsOne  = says("\n1\n")
)

func refusal(name, setup, command string, status int, cause string) trial {
	return trial{name: name, setup: setup, command: command, status: status, want: says(cause), limit: 2 * time.Second, memory: 512}
}

var groups = []group{
	{"Past a limit", false, []trial{
		refusal("200,000 nested groups", "nested 200000 >nested", "fgrep -f nested /dev/null", 2, "limit of 1000"),
		refusal("200,000 nested groups", "nested 200000 >nested", "fgrep -P -f nested /dev/null", 2, "1000"),
		refusal("200,000 nested groups", "nested 200000 >nested", "library FindAll @nested", 1, "nests too deeply"),
		refusal("200,000 nested groups", "nested 200000 | rule >nested.l", "flex nested.l", 1, "limit of 1000"),
		refusal("60,000 nested groups, as many as an argument holds", "nested 60000 >nested", `fa empty "$(cat nested)"`, 2, "limit of 1000"),
		refusal("a billion by repetition", "", "fgrep '((a{1000}){1000}){1000}' /dev/null", 2, "limit of 4194304"),
		refusal("a billion by repetition", "", "library FindAll '((a{1000}){1000}){1000}'", 1, "invalid repeat count"),
		refusal("a billion by repetition", "", "printf '((a{1000}){1000}){1000}' | rule | flex", 1, "limit of 4194304"),
		refusal("a billion by repetition", "", "fa empty '((a{1000}){1000}){1000}'", 2, "limit"),
		{name: "2⁴¹ DFA states", command: "printf '(a|b)*a(a|b){40}' | rule | flex", status: 1, want: says("(a|b)*a(a|b){40}"), limit: 10 * time.Second, memory: 512},
		refusal("2⁴¹ DFA states", "", "fa classes '(a|b)*a(a|b){40}'", 2, "limit of 300000"),
		{name: "back-references that explode", setup: "(repeat a 200; echo bc) >text", command: `fgrep -c '^(a*)(a*)(a*)(a*)(a*)(a*)b\1\2\3\4\5\6c' text`,
			status: 2, want: says("--backtrack-limit"), limit: 2 * time.Second, memory: 512},
		refusal("circular definitions", `(printf 'A x{B}\nB y{A}\n'; printf '{A}' | rule) >circular.l`, "flex circular.l", 1, "circular (in"),
		refusal("60 definitions, each twice the last",
			`(echo 'D0 ab'; for i in $(seq 60); do echo "D$i {D$((i-1))}{D$((i-1))}"; done; printf '{D60}' | rule) >doubling.l`, "flex doubling.l", 1, "limit"),
	}},
	{"Below the limits", true, []trial{
		{name: "state explosion, N bytes of random lines", setup: `ab $N >text; awk 'substr($0, 49, 1) substr($0, 80) == "ab"' text | wc -l >want`, command: "fgrep -c 'a[ab]{30}b$' text | cmp - want && echo same",
			size: 8 << 20, want: says("same"), limit: time.Second, memory: 128},
		{name: "state explosion with no anchor", setup: "ab $N >text", command: "fgrep -c 'a[ab]{30}b[^ab]' text",
			size: 8 << 20, status: 1, want: printsZero, limit: time.Second, memory: 128},
		{name: "ε-edges, N the count", setup: "repeat a $N >text", command: `fgrep -c "(a?){$N}a{$N}" text`, size: 100, want: printsOne},
		{name: "ε-edges, N lines of 1,500", setup: `yes "$(repeat a 1500)" | head -n $N >text`, command: "fgrep -xc '(a?){1000}a{1000}' text", size: 10000, want: printsN},
		{name: "a starred list of N words", setup: `echo "($(words $N | paste -sd'|'))*" >list; words $N | paste -d '\0' - - - - >text`,
			command: "fgrep -xc -f list text", size: 10000, want: prints(func(n int) int { return n / 4 })},
		{name: "all matches in N `A`s", setup: "repeat A $N >text", command: "fgrep -o '.*[^A-Z]|[A-Z]' text | wc -l", size: 2_000_000, want: printsN},
		{name: "all matches in N `A`s", setup: "repeat A $N >text", command: "library FindAll '.*[^A-Z]|[A-Z]' <text", size: 2_000_000, want: printsN},
		{name: "all matches in N `A`s", setup: "repeat A $N >text", command: "library ReplaceAll '.*[^A-Z]|[A-Z]' <text", size: 2_000_000, want: prints(func(n int) int { return 2 * n })},
		{name: "a scanner for `a` and `a*b` on N `a`s", setup: scannerSpec, command: "./scan <text", size: 2_000_000, want: printsN},
		{name: "an inner literal N times, never a match", setup: "repeat needle $N >text", command: `fgrep -c '\d\w+needle\w*:' text`, size: 2_000_000, status: 1, want: printsZero},
		{name: "an inner literal N times, never a match", setup: "repeat needle $N >text", command: `library FindAll '\d\w+needle' <text`, size: 2_000_000, want: printsZero},
		{name: "a literal that almost matches N times", setup: "repeat a $N >text", command: `fgrep -c "$(repeat a 120)b" text`, size: 10_000_000, status: 1, want: printsZero},
		{name: "N matches whose starts need the reverse scan", setup: "repeat aab $N >text", command: "library FindAll 'aac|a*b|[ab]*c' <text", size: 500_000, want: printsN},
		{name: "look-ahead to the end, from each of N places", setup: "(repeat a $N; echo b) >text", command: `fgrep -oP 'a(?=a*b)(?<!b.*)' text | wc -l`, size: 1_000_000, want: printsN},
		{name: "nested atomic groups on N bytes", setup: "repeat a $N >text", command: `fgrep -cP '(?>(?>a+|ab)+|a)(?!a*$)[ab]' text`, size: 2_000_000, status: 1, want: printsZero},
		{name: "a set of N rules", setup: `words $N | sed 's/.*/&=[0-9]+.*;/' >list; words $N | sed 's/$/=1;/' >text`, command: "fgrep -c -f list text", size: 5000, want: printsN},
		{name: "a pipe of N bytes", command: `yes 'some hay, and a straw' | head -c $N | fgrep -c '\w{6}'`, size: 110_000_000, status: 1, want: printsZero, memory: 64},
		{name: "N lines to a slow reader", setup: "seq $N >text", command: "fgrep -n . text | (sleep 2; wc -l)", size: 3_000_000, want: printsN, memory: 64},
		{name: "one line of N bytes", setup: `head -c $N /dev/zero | tr '\0' a >text; echo b >>text`, command: "fgrep -ob 'ab$' text",
			size: 110_000_000, want: func(n int) string { return fmt.Sprintf("\n%d:ab\n", n-1) }},
		{name: "N lines of a megabyte, then a match", setup: `for i in $(seq $N); do truncate -s $((i * 1048576 - 1)) text; echo >>text; done; echo needle >>text
			cat text >/dev/null # filling the page cache is not what is measured`,
			command: "fgrep -anb needle text", size: 450, want: func(n int) string { return fmt.Sprintf("\n%d:%d:needle\n", n+1, int64(n)<<20) }, memory: 64},
	}},
	{"Faults", false, []trial{
		{name: "a file shrinks while mapped", setup: "seq 5000000 >text",
			command: "(fgrep --mmap . text; echo status $? >&2) | (sleep 0.3; : >text; cat >/dev/null)", want: says("status 2")},
		{name: "a file reports size 0", command: "fgrep -c ^Name: /proc/self/status", want: printsOne},
		{name: "short reads", command: `(printf 'caf\303'; sleep 0.1; printf '\251\r'; sleep 0.1; echo) | fgrep -c 'é$'`, want: printsOne},
		{name: "a read error", setup: "echo a >text", command: "fgrep a /proc/self/mem text", status: 2, want: says("nput/output error\ntext:a")},
		{name: "a full disk", setup: "seq 100000 >text", command: "fgrep 1 text >/dev/full", status: 2, want: says("space left")},
		{name: "a closed pipe, with endless input", command: "yes | fgrep y 2>errors | head -n 1; wc -c <errors", want: says("\ny\n0\n"), limit: time.Second},
		{name: "the input is the output", setup: "echo a >text", command: "fgrep a text >>text", status: 2, want: says("is also the output")},
	}},
}
