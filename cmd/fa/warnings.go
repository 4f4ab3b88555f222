package main

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/dfa"
	"github.com/kleene/kleene/internal/clip"
	"github.com/kleene/kleene/internal/fa/language"
	"github.com/kleene/kleene/internal/fa/machine"
	"github.com/kleene/kleene/internal/fa/notation"
)

// This file warns where an answer is right, but probably to another question than the one meant.

func (j *job) warn(messages ...string) {
	for _, message := range messages {
		j.warnOnce("fa", message)
	}
}

func (j *job) warnAt(name string, line int, message string) {
	j.warnOnce(fmt.Sprintf("%s:%d", name, line), message)
}

func (j *job) warnOnce(place, message string) {
	if !j.warned[message] {
		io.WriteString(j.stderr, place+": warning: "+message+"\n")
	}
	j.warned[message] = true
}

// checkWord reports whether the word is made of symbols of Σ, and warns if not.
func (j *job) checkWord() bool {
	sigma := j.universe.Sigma()
	at := slices.IndexFunc(j.word, func(r rune) bool { return !sigma.Contains(r) })
	if at >= 0 {
		j.warn(fmt.Sprintf("the word has %q, which is not in the alphabet", string(j.word[at])))
	}
	return at < 0
}

// asSearch returns an operand as --search would read it, if it is a pattern of a kind that is usually searched for.
func (j *job) asSearch(l *language.Language) (*language.Language, bool) {
	dialect := j.reading.Dialect
	if l == nil || l.Parsed == nil || j.reading.Search || dialect != syntax.Go && dialect != syntax.Perl {
		return nil, false
	}
	search, err := language.FromTree(language.Quick(j.universe), l.Parsed, true)
	return search, err == nil
}

const wholeWords = "fa matches whole words, and a search would give the other answer; give --search for that, or anchor with ^ and $"

// checkDecision warns if a search for the two patterns is quickly shown to give the other answer.
func (j *job) checkDecision(op dfa.Operation) {
	a, ok := j.asSearch(j.a)
	if !ok {
		return
	}
	b, ok := j.asSearch(j.b)
	if !ok {
		return
	}
	if w, err := a.Shortest(op, b); err == nil && (w != nil) != j.no {
		j.warn(wholeWords)
	}
}

// checkRejection warns if a search would find the pattern in the word.
func (j *job) checkRejection() {
	search, ok := j.asSearch(j.a)
	if ok && search.Machine.Accepts(j.word) {
		j.warn(wholeWords)
	}
}

// ownAlphabet returns the symbols of an operand that was written with a small alphabet in mind, unless one is given.
func (j *job) ownAlphabet(l *language.Language) (syntax.Set, bool) {
	if l == nil || j.universe.Symbols != nil || l.Parsed != nil && j.reading.Dialect != syntax.Textbook {
		return nil, false
	}
	symbols := machine.Symbols(&l.Machine.Graph)
	return symbols, len(symbols) > 0 && !symbols.Contains(unicode.MaxRune)
}

// checkComplement warns if the words outside a file's language are taken from all of Unicode.
func (j *job) checkComplement(l *language.Language) {
	if symbols, ok := j.ownAlphabet(l); ok {
		j.warn("the alphabet is all of Unicode, not just the operand's symbols; for those give --alphabet " + alphabetOption(symbols))
	}
}

// checkWitness warns if what tells a file from a pattern is a symbol that only a dot or a negated set brings in.
func (j *job) checkWitness(word string) {
	if strings.ContainsFunc(word, j.isUnmentioned()) {
		j.checkComplement(j.a)
		j.checkComplement(j.b)
	}
}

// checkListed warns if the first words by code point have control characters that nobody asked for.
func (j *job) checkListed(d *language.DFA) {
	if j.universe.Symbols != nil {
		return
	}
	const sample = 100 // words, since such characters come first
	isUnmentioned := j.isUnmentioned()
	left := min(j.count, sample)
	for word := range d.Words() {
		if left == 0 {
			return
		}
		left--
		if strings.ContainsFunc(word, func(r rune) bool { return !unicode.IsPrint(r) && isUnmentioned(r) }) {
			j.warn("words go by code point, so control characters come first; --alphabet '[ -~]' keeps to printable ASCII")
			return
		}
	}
}

func (j *job) isUnmentioned() func(rune) bool {
	mentioned := syntax.NewSet(j.mentioned...)
	return func(r rune) bool { return !mentioned.Contains(r) }
}

// alphabetOption spells symbols for --alphabet, in a shell.
func alphabetOption(symbols syntax.Set) string {
	const maxListed = 10
	if machine.Count(symbols) > maxListed {
		return "'" + clip.Text(notation.Bracketed(symbols)) + "'"
	}
	var list []rune
	for _, r := range symbols {
		for c := r.Lo; c <= r.Hi; c++ {
			list = append(list, c)
		}
	}
	if slices.ContainsFunc(list, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }) {
		return "'" + notation.Printable(string(list)) + "'"
	}
	return string(list)
}
