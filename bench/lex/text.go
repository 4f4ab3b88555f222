package main

import (
	"bytes"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/kleene/kleene/bench/internal/corpus"
)

// texts returns the inputs by name, each of about the given size.
func texts(size int) (map[string][]byte, error) {
	source, err := goSource(size)
	if err != nil {
		return nil, err
	}
	w := writer{Rand: rand.New(rand.NewPCG(1, 2))}
	const sample = 2 << 20
	for _, word := range regexp.MustCompile(`\b[a-z]{2,12}\b`).FindAll(source[:min(len(source), sample)], -1) {
		w.words = append(w.words, string(word))
	}
	return map[string][]byte{"go": source, "query": fill(size, w.query), "config": fill(size, w.section)}, nil
}

// goSource joins whole files of the Go installation. It leaves out those with
// bytes that go/scanner drops or that re2go's scanner takes for the end.
func goSource(size int) ([]byte, error) {
	root, err := corpus.SourceDir()
	if err != nil {
		return nil, err
	}
	var text []byte
	source := os.DirFS(root)
	err = fs.WalkDir(source, ".", func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case len(text) >= size:
			return fs.SkipAll
		case entry.IsDir() && (entry.Name() == "testdata" || path == "cmd"):
			return fs.SkipDir
		case entry.IsDir() || filepath.Ext(path) != ".go":
			return nil
		}
		file, err := fs.ReadFile(source, path)
		if len(file) < 200_000 && !bytes.ContainsAny(file, "\r\x00\uFEFF") { // larger files are tables
			text = append(append(text, file...), '\n')
		}
		return err
	})
	return text, err
}

func fill(size int, piece func() string) (text []byte) {
	for len(text) < size {
		text = append(text, piece()...)
	}
	return text
}

// A writer makes random text from words that are as frequent as in Go's source.
type writer struct {
	*rand.Rand
	words []string
}

func (w writer) pick(from ...string) string { return from[w.IntN(len(from))] }
func (w writer) word() string               { return w.pick(w.words...) }
func (w writer) name() string               { return w.several(2, "_", w.word) }
func (w writer) number() string             { return fmt.Sprint(w.IntN(1 << (1 + w.IntN(20)))) }

// several joins from one to most items.
func (w writer) several(most int, separator string, item func() string) string {
	items := make([]string, 1+w.IntN(most))
	for i := range items {
		items[i] = item()
	}
	return strings.Join(items, separator)
}

func (w writer) literal() string {
	return w.pick(w.number(), w.number(), w.number()+"."+w.number(), "'"+w.several(3, " ", w.word)+"'")
}

func (w writer) condition() string {
	column := w.several(2, ".", w.name)
	switch w.IntN(8) {
	case 0:
		return column + " in (" + w.several(4, ", ", w.literal) + ")"
	case 1:
		return column + w.pick(" is null", " is not null", " like '%"+w.word()+"%'")
	}
	return column + w.pick(" = ", " = ", "=", " <> ", " < ", " >= ", " > ") + w.literal()
}

// query returns a line that is a filter or a whole statement.
func (w writer) query() string {
	filter := w.several(3, w.pick(" and ", " AND ", " or "), w.condition)
	if w.IntN(2) == 0 {
		return filter + "\n"
	}
	return fmt.Sprintf(w.pick("select %s from %s where %s%s\n", "SELECT %s FROM %s WHERE %s%s\n"),
		w.pick("*", w.several(4, ", ", w.name)), w.name(), filter, w.pick("", " order by "+w.name()+" desc", " limit "+w.number()))
}

func (w writer) quoted() string {
	return `"` + w.several(5, w.pick(" ", " ", " ", "/", "/", `\\`, `\n`), w.word) + `"`
}

func (w writer) setting() string {
	if w.IntN(6) == 0 {
		return "# " + w.several(10, " ", w.word) + "\n"
	}
	value := w.pick(w.quoted(), w.quoted(), w.number(), w.pick("true", "false"), "["+w.several(4, ", ", w.quoted)+"]")
	return w.name() + " = " + value + "\n"
}

func (w writer) section() string {
	return "[" + w.several(3, ".", w.word) + "]\n" + w.several(12, "", w.setting) + "\n"
}
