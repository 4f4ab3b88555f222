package main

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"unicode"

	"github.com/kleene/kleene/bench/internal/corpus"
)

// A kind is a family of rule sets, made from the words of the text that they search.
type kind struct {
	title string
	text  corpus.Kind
	count int
	rule  func(p picker, i int) string
}

var kinds = []kind{
	{"secrets", corpus.Source, 200, secretRule},
	{"long words", corpus.Prose, 2000, func(p picker, _ int) string { return p.word(6) + p.word(9) }},
	{"whole words, any case", corpus.Prose, 1000, func(p picker, _ int) string { return `(?i)\b` + p.word(4) + `\b` }},
	{"Cyrillic words, any case", corpus.Cyrillic, 1000, func(p picker, _ int) string { return `(?i)` + p.word(5) }},
	{"`a.*b`", corpus.Prose, 1000, func(p picker, _ int) string { return p.word(4) + `.*` + p.word(4) }},
	{"`a.{0,200}b`", corpus.Prose, 500, func(p picker, _ int) string {
		return fmt.Sprintf(`%s.{0,%d}%s`, p.word(4), 20+p.IntN(181), p.word(4))
	}},
	{"log routes", corpus.Log, 300, func(p picker, i int) string {
		return fmt.Sprintf([]string{`level=error .*msg="%s `, `msg="\w+ %s \w+" took=\d{3,}ms`, `url=https://%s\.example/`}[i%3], p.word(4))
	}},
	{"no literals", corpus.Source, len(shapes), func(_ picker, i int) string { return shapes[i] }},
}

// shapes are what a search for personal data looks for.
var shapes = []string{
	`\b\d{3}-\d{2}-\d{4}\b`, `\b(?:\d[ -]?){13,16}\b`, `[\w.+-]+@[\w-]+\.[\w.]+`, `\b\d{1,3}(?:\.\d{1,3}){3}\b`,
	`\b[0-9a-f]{32}\b`, `[A-Za-z0-9+/]{40,}`, `\b[A-Z]{2}\d{2}[A-Z0-9]{11,30}\b`, `(?:[0-9a-f]{2}:){5}[0-9a-f]{2}`,
	`\(\d{3}\) ?\d{3}-\d{4}`, `[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}`,
}

func secretRule(p picker, i int) string {
	vendor := strings.ToLower(p.word(3)[:3] + p.word(3)[:3])
	length := 16 + 4*p.IntN(12)
	if i%2 == 0 {
		return fmt.Sprintf(`\b%s_[0-9A-Za-z]{%d}\b`, vendor[:4], length)
	}
	return fmt.Sprintf(`(?i)%s[\w.-]{0,20}["']?\s{0,3}(?:=|:=?)\s{0,3}["']([a-z0-9]{%d})["']`, vendor, length)
}

type picker struct {
	*rand.Rand
	words []string
}

// word returns a word of at least so many letters, each distinct one being as likely.
func (p picker) word(shortest int) string {
	for {
		if word := p.words[p.IntN(len(p.words))]; len([]rune(word)) >= shortest {
			return word
		}
	}
}

// minSample has long words of every kind of text.
const minSample = 256 << 10

func (k kind) workload(size int) (workload, error) {
	sample, err := corpus.Text(k.text, minSample)
	if err != nil {
		return workload{}, err
	}
	words := strings.FieldsFunc(string(sample), func(r rune) bool { return !unicode.In(r, unicode.Latin, unicode.Cyrillic) })
	if k.text != corpus.Cyrillic {
		words = corpus.Words(sample, 1, len(sample))
	}
	slices.Sort(words)
	p := picker{rand.New(rand.NewPCG(14, 0)), slices.Compact(words)}
	w := workload{title: k.title}
	for i := range k.count {
		w.rules = append(w.rules, k.rule(p, i))
	}
	w.text, err = corpus.Text(k.text, size)
	return w, err
}
