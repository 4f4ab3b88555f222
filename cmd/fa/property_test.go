package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/kleene/kleene/internal/testgen"
)

// These tests check the commands against every word of up to maxLength symbols. Operands are judged
// by package regexp or by a search of their edges, and so are the patterns that fa prints.

const (
	sigma     = " ab" // the blank is no word character, which \b can tell
	maxLength = 5
)

// allWords is shortest first, then by code point.
var allWords = func() []string {
	words := []string{""}
	for i := 0; len(words[i]) < maxLength; i++ {
		for _, r := range sigma {
			words = append(words, words[i]+string(r))
		}
	}
	return words
}()

type oracle func(word string) bool

func goOracle(pattern string) oracle {
	return regexp.MustCompile(`\A(?:` + pattern + `)\z`).MatchString
}

type trial struct {
	*testing.T
	testgen.Gen
	dir   string
	files int
}

func forSeeds(t *testing.T, rounds int, check func(c *trial)) {
	dir := t.TempDir()
	for seed := range testgen.Rounds(rounds) {
		t.Run(strconv.Itoa(seed), func(t *testing.T) { check(&trial{T: t, Gen: testgen.New(uint64(seed)), dir: dir}) })
	}
}

// fa runs a command that must not fail, with Go's syntax and over sigma.
func (c *trial) fa(command string, args ...string) (out string, yes bool) {
	return c.plain(append([]string{command, "--go", "--alphabet", sigma}, args...)...)
}

func (c *trial) plain(args ...string) (out string, yes bool) {
	out, complaint, status := call(args...)
	c.Logf("fa %q\n%.2000s", args, out)
	require.NotEqual(c, exitTrouble, status, complaint)
	return strings.TrimSuffix(out, "\n"), status == exitYes
}

func (c *trial) file(text string) string {
	c.files++
	name := filepath.Join(c.dir, strconv.Itoa(c.files))
	require.NoError(c, os.WriteFile(name, []byte(text), 0o600))
	return "@" + name
}

func (c *trial) pattern(depth int) string {
	if depth == 0 {
		return c.Pick("a", "b", "a", "b", "ab", "aa", " ", "[ab]", "[^a]", ".", "()", `\b`, `\B`, "^", "$", "(?i:A)", `[^\x00-\x{10ffff}]`)
	}
	x, y := c.pattern(depth-1), c.pattern(c.IntN(depth))
	switch c.IntN(6) {
	case 0, 1:
		return "(" + x + ")" + c.Pick("*", "*", "+", "?", "{2}", "{0,2}", "{2,}", "{2,3}")
	case 2:
		return "(" + x + "|" + y + ")"
	case 3:
		return y + x
	}
	return x + y
}

// operand returns a pattern, or a file with a DFA or an ε-NFA.
func (c *trial) operand() (string, oracle) {
	if c.IntN(2) == 0 {
		pattern := c.pattern(1 + c.IntN(4))
		return pattern, goOracle(pattern)
	}
	const epsilon = len(sigma)
	n, deterministic := 1+c.IntN(5), c.IntN(2) == 0
	edges, start, final := make([][epsilon + 1][]int, n), make([]bool, n), make([]bool, n)
	table := "\" \" a b ε\n"
	for s := range n {
		if start[s] = s == 0 || !deterministic && c.IntN(6) == 0; start[s] {
			table += "->"
		}
		if final[s] = c.IntN(3) == 0; final[s] {
			table += "*"
		}
		table += strconv.Itoa(s)
		for column := range epsilon + 1 {
			if deterministic && column < epsilon && c.IntN(8) > 0 {
				edges[s][column] = []int{c.IntN(n)}
			} else if !deterministic && c.IntN(3) > column/epsilon {
				edges[s][column] = c.Perm(n)[:c.IntN(min(n, 2)+1)]
			}
			table += " {" + strings.Trim(fmt.Sprint(edges[s][column]), "[]") + "}"
		}
		table += "\n"
	}
	c.Log(table)
	return c.file(table), func(word string) bool {
		seen := make([]bool, n*(len(word)+1))
		var accepts func(s, at int) bool
		accepts = func(s, at int) bool {
			if seen[at*n+s] {
				return false
			}
			seen[at*n+s] = true
			if slices.ContainsFunc(edges[s][epsilon], func(to int) bool { return accepts(to, at) }) {
				return true
			}
			if at == len(word) {
				return final[s]
			}
			return slices.ContainsFunc(edges[s][strings.IndexByte(sigma, word[at])], func(to int) bool { return accepts(to, at+1) })
		}
		for s := range n {
			if start[s] && accepts(s, 0) {
				return true
			}
		}
		return false
	}
}

func (c *trial) requireSame(want, got oracle) {
	for _, word := range allWords {
		if want(word) != got(word) {
			c.Fatalf("%q: got %v", word, got(word))
		}
	}
}

var quotedWord = regexp.MustCompile(`"(?:[^"\\]|\\.)*"`)

func wordsIn(text string) (words []string) {
	for _, quoted := range quotedWord.FindAllString(text, -1) {
		word, _ := strconv.Unquote(quoted)
		words = append(words, word)
	}
	return words
}

func TestOperationsAgreeWithEnumeration(t *testing.T) {
	forSeeds(t, 80, func(c *trial) {
		a, inA := c.operand()
		b, inB := c.operand()
		splits := func(word string, from int, head, tail oracle) bool {
			for at := from; at <= len(word); at++ {
				if head(word[:at]) && tail(word[at:]) {
					return true
				}
			}
			return false
		}
		var inStar oracle
		inStar = func(w string) bool { return w == "" || splits(w, 1, inA, inStar) }
		for _, op := range []struct {
			name     string
			operands []string
			want     oracle
		}{
			{"regex", []string{a}, inA},
			{"union", []string{a, b}, func(w string) bool { return inA(w) || inB(w) }},
			{"intersect", []string{a, b}, func(w string) bool { return inA(w) && inB(w) }},
			{"minus", []string{a, b}, func(w string) bool { return inA(w) && !inB(w) }},
			{"concat", []string{a, b}, func(w string) bool { return splits(w, 0, inA, inB) }},
			{"complement", []string{a}, func(w string) bool { return !inA(w) }},
			{"star", []string{a}, inStar},
			{"reverse", []string{a}, func(w string) bool { r := []rune(w); slices.Reverse(r); return inA(string(r)) }},
		} {
			pattern, _ := c.fa(op.name, op.operands...)
			c.requireSame(op.want, goOracle(pattern))
			if op.name != "regex" {
				automaton, _ := c.fa(op.name, append(op.operands, "--format", c.Pick("table", "json", "dot", "jflap"), "--stage", c.Pick("enfa", "nfa", "dfa", "min"))...)
				_, same := c.fa("equiv", pattern, c.file(automaton))
				require.True(c, same)
			}
		}
	})
}

func TestDecisionsAgreeWithEnumeration(t *testing.T) {
	forSeeds(t, 500, func(c *trial) {
		a, inA := c.operand()
		b, inB := c.operand()
		for _, decision := range []struct {
			name     string
			operands []string
			refutes  oracle
		}{
			{"empty", []string{a}, inA},
			{"equiv", []string{a, b}, func(w string) bool { return inA(w) != inB(w) }},
			{"subset", []string{a, b}, func(w string) bool { return inA(w) && !inB(w) }},
			{"disjoint", []string{a, b}, func(w string) bool { return inA(w) && inB(w) }},
		} {
			out, yes := c.fa(decision.name, decision.operands...)
			first := slices.IndexFunc(allWords, decision.refutes)
			if yes {
				require.Negative(c, first)
				continue
			}
			witness := wordsIn(out)[0]
			require.True(c, decision.refutes(witness))
			require.True(c, first < 0 || len(witness) == len(allWords[first]))
			require.Equal(c, inA(witness), !strings.Contains(out, "only by B"))
		}
	})
}

func TestRoundTrips(t *testing.T) {
	forSeeds(t, 100, func(c *trial) {
		a, _ := c.operand()
		if unicode := c.GoPattern(); len(unicode) < 40 && c.IntN(3) > 0 {
			a = unicode
		}
		same := func(args ...string) {
			_, yes := c.plain(append([]string{"equiv"}, args...)...)
			require.True(c, yes)
		}
		var saved string
		for _, stage := range []string{"min", "dfa", "nfa", "enfa"} {
			for _, command := range [][]string{{"show", "--format", "table"}, {"show", "--format", "json"}, {"show", "--format", "dot"}, {"grammar"}} {
				text, _ := c.plain(append(command, "--go", "--stage", stage, "--", a)...)
				saved = c.file(text)
				same("--go", "--", a, saved)
			}
		}
		pattern, _ := c.plain("regex", saved)
		same(saved, pattern)
		pattern, _ = c.plain("regex", "--go", "--", a)
		same("--go", saved, pattern)
		pattern, _ = c.plain("regex", "--textbook", "--alphabet", sigma+"+ε", saved)
		same("--textbook", "--alphabet", sigma+"+ε", saved, pattern)
	})
}

func TestSearchAgreesWithRegexp(t *testing.T) {
	forSeeds(t, 100, func(c *trial) {
		pattern := c.pattern(1 + c.IntN(3))
		contains := regexp.MustCompile(pattern).MatchString
		whole, _ := c.fa("show", "--search", "--no-dead", pattern)
		respelled, _ := c.fa("regex", c.file(whole))
		c.requireSame(contains, goOracle(respelled))
		respelled, _ = c.fa("regex", "--search", pattern)
		c.requireSame(contains, regexp.MustCompile(respelled).MatchString)
	})
}

func TestWorkingEndsInTheSameResult(t *testing.T) {
	forSeeds(t, 40, func(c *trial) {
		a, inA := c.operand()
		b, _ := c.operand()
		for _, args := range [][]string{
			{"show", "--stage", c.Pick("enfa", "nfa", "dfa", "min"), a}, {"regex", a},
			{c.Pick("union", "intersect", "minus"), a, b}, {c.Pick("equiv", "subset", "disjoint"), a, b},
		} {
			result, yes := c.fa(args[0], args[1:]...)
			working, explainedYes := c.fa(args[0], append(args[1:], "--explain")...)
			require.Equal(c, yes, explainedYes)
			require.True(c, strings.HasSuffix(working, ":\n\n"+result))
			if _, rest, found := strings.Cut(working, "The last edge has "); found {
				eliminated, _, _ := strings.Cut(rest, "\n")
				c.requireSame(inA, goOracle(eliminated))
			}
		}
	})
}

func TestRunWordsAndPumpAgreeWithEnumeration(t *testing.T) {
	forSeeds(t, 300, func(c *trial) {
		a, in := c.operand()
		accepted := slices.DeleteFunc(slices.Clone(allWords), func(w string) bool { return !in(w) })
		out, _ := c.fa("words", "-n", strconv.Itoa(len(accepted)+1), a)
		listed := wordsIn(out)
		require.True(c, slices.Equal(accepted, listed[:len(accepted)]))
		require.True(c, len(listed) == len(accepted) || len(listed[len(accepted)]) > maxLength && in(listed[len(accepted)]))
		infinite := strings.HasSuffix(out, "infinite")

		// A language is infinite just if it has a word as long as its pumping length.
		out, _ = c.fa("pump", a, "")
		var length int
		fmt.Sscanf(out, "pumping length: %d", &length)
		out, finite := c.fa("disjoint", a, fmt.Sprintf(".{%d,}", length))
		require.Equal(c, infinite, !finite)

		for _, word := range append(wordsIn(out), allWords[c.IntN(len(allWords))], allWords[c.IntN(13)]) {
			trace, yes := c.fa("run", "--stage", c.Pick("enfa", "nfa", "dfa", "min"), a, word)
			require.Equal(c, in(word), yes)
			require.Equal(c, len(word)+1, strings.Count(trace, "\n"))
			out, split := c.fa("pump", a, word)
			if !split {
				require.True(c, !in(word) || len(word) < length)
				continue
			}
			x, y, z := wordsIn(out)[0], wordsIn(out)[1], wordsIn(out)[2]
			require.True(c, x+y+z == word && y != "" && len(x+y) <= length)
			for turns := range 4 {
				require.True(c, in(x+strings.Repeat(y, turns)+z))
			}
		}
	})
}

func TestClassesAndPairsAgreeWithEnumeration(t *testing.T) {
	forSeeds(t, 150, func(c *trial) {
		a, in := c.operand()
		out, _ := c.fa("classes", a)
		members := wordsIn(out)
		require.Len(c, members, strings.Count(out, "\n")+1)

		byName := map[string]string{}
		for i, line := range strings.Split(out, "\n") {
			byName[strings.Split(line, "\t")[1]] = members[i]
		}

		// The classes are the states of the minimal DFA, whose table of pairs shows that no two are alike.
		minimal, _ := c.fa("show", "--stage", "min", a)
		out, _ = c.fa("minimize", "--explain", c.file(minimal))
		require.Contains(c, out, "Merged: none")
		suffixes := append(wordsIn(out), "")
		for i, pair := 1, 0; i < len(members) && a[0] != '@'; i++ {
			for j := range i {
				x, y := byName[fmt.Sprint("m", i)], byName[fmt.Sprint("m", j)]
				separates := func(w string) bool { return in(x+w) != in(y+w) }
				first := slices.IndexFunc(allWords, separates)
				require.True(c, separates(suffixes[pair]) && (first < 0 || len(allWords[first]) == len(suffixes[pair])))
				pair++
			}
		}
		suffixes = slices.Compact(slices.Sorted(slices.Values(append(suffixes, allWords[:13]...))))
		future := func(prefix string) (verdicts string) {
			for _, suffix := range suffixes {
				verdicts += strconv.FormatBool(in(prefix + suffix))
			}
			return verdicts
		}
		memberOf := map[string]string{}
		for _, member := range members {
			memberOf[future(member)] = member
		}
		require.Len(c, memberOf, len(members))
		for _, word := range allWords[:121] {
			member, ok := memberOf[future(word)]
			require.True(c, ok && len(member) <= len(word), word)
		}
	})
}
