// Package corpus makes the texts that the benchmarks search. They are generated
// from fixed seeds or taken from the Go installation.
package corpus

import (
	"bytes"
	"fmt"
	"hash/crc32"
	"io/fs"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A Kind is a kind of text.
type Kind string

// The kinds of text.
const (
	Prose    Kind = "prose"    // lines of Newton's Opticks, drawn at random
	Cyrillic Kind = "cyrillic" // the same, with each letter exchanged for a Cyrillic one
	Han      Kind = "han"      // the same, with each word exchanged for one or two Han characters, and no spaces
	Source   Kind = "source"   // the Go installation's source files
	Log      Kind = "log"      // a service's log, as key=value pairs
	Table    Kind = "table"    // comma-separated values, some in quotes
	Protein  Kind = "protein"  // random lines of the twenty amino acids' letters
)

// SourceDir returns the folder of the Go installation's source.
func SourceDir() (string, error) {
	root, err := exec.Command("go", "env", "GOROOT").Output()
	if err != nil {
		return "", fmt.Errorf("go env GOROOT: %w", err)
	}
	return filepath.Join(strings.TrimSpace(string(root)), "src"), nil
}

// Text returns whole lines of a kind, of nearly the given size.
func Text(kind Kind, size int) ([]byte, error) {
	dir, err := SourceDir()
	if err != nil {
		return nil, err
	}
	book, err := os.ReadFile(filepath.Join(dir, "testdata", "Isaac.Newton-Opticks.txt"))
	if err != nil {
		return nil, err
	}
	r, text := rand.New(rand.NewPCG(1, 1)), make([]byte, 0, size+1<<20)
	var more func()
	switch kind {
	case Prose, Cyrillic, Han:
		if kind == Cyrillic {
			book = bytes.Map(toCyrillic, book)
		}
		if kind == Han {
			book = toHan(book)
		}
		lines := slices.Collect(bytes.Lines(book))
		more = func() { text = append(text, lines[r.IntN(len(lines))]...) }
	case Source:
		if text, err = appendSource(text, dir, size); err != nil {
			return nil, err
		}
		more = func() { text = append(text, text[:min(len(text), size-len(text))]...) }
	case Log:
		words := Words(book, 3, 3000)
		more = func() { text = appendLogLine(text, r, words) }
	case Table:
		words := Words(book, 3, 3000)
		more = func() { text = appendTableRow(text, r, words) }
	case Protein:
		more = func() {
			for range 70 {
				text = append(text, "ACDEFGHIKLMNPQRSTVWY"[r.IntN(20)])
			}
			text = append(text, '\n')
		}
	default:
		return nil, fmt.Errorf("no text of kind %q", kind)
	}
	for len(text) < size {
		more()
	}
	return text[:bytes.LastIndexByte(text[:size], '\n')+1], nil
}

var cyrillic = []rune("абцдефгхийклмнопщрстувшжыз")

func toCyrillic(r rune) rune {
	switch {
	case 'a' <= r && r <= 'z':
		return cyrillic[r-'a']
	case 'A' <= r && r <= 'Z':
		return unicode.ToUpper(cyrillic[r-'A'])
	}
	return r
}

// hanCharacters is about as many as a newspaper uses.
const hanCharacters = 3500

func toHan(book []byte) (text []byte) {
	punctuation := strings.NewReplacer(",", "，", ".", "。", ";", "；")
	for line := range bytes.Lines(book) {
		for field := range strings.FieldsSeq(string(line)) {
			word := strings.TrimRight(field, ",.;")
			hash := crc32.ChecksumIEEE([]byte(strings.ToLower(word)))
			text = utf8.AppendRune(text, '一'+rune(hash%hanCharacters))
			if len(word) > 4 {
				text = utf8.AppendRune(text, '一'+rune(hash/hanCharacters%hanCharacters))
			}
			text = append(text, punctuation.Replace(field[len(word):])...)
		}
		text = append(text, '\n')
	}
	return text
}

// appendSource takes the files in a shuffled order, so that a short text is a fair sample.
func appendSource(text []byte, dir string, size int) ([]byte, error) {
	var paths []string
	err := filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Name() == "testdata" {
			return fs.SkipDir
		}
		if err == nil && entry.Type().IsRegular() && strings.HasSuffix(path, ".go") {
			paths = append(paths, path)
		}
		return err
	})
	rand.New(rand.NewPCG(2, 2)).Shuffle(len(paths), func(i, j int) { paths[i], paths[j] = paths[j], paths[i] })
	for ; err == nil && len(paths) > 0 && len(text) < size; paths = paths[1:] {
		var file []byte
		if file, err = os.ReadFile(paths[0]); len(file) < 200_000 && !bytes.ContainsAny(file, "\r\x00\ufeff") {
			text = append(text, file...)
		}
	}
	return text, err
}

func appendLogLine(text []byte, r *rand.Rand, words []string) []byte {
	word := func() string { return words[r.IntN(len(words))] }
	level := "info"
	if roll := r.IntN(1000); roll < 60 {
		level = []string{"panic", "error", "error", "warn", "warn", "warn"}[min(roll/2, 5)]
	}
	text = fmt.Appendf(text, "2026-%02d-%02dT%02d:%02d:%02d.%03dZ level=%s peer=10.%d.%d.%d:%d msg=\"%s %s %s\" took=%dms",
		1+r.IntN(12), 1+r.IntN(28), r.IntN(24), r.IntN(60), r.IntN(60), r.IntN(1000), level,
		r.IntN(256), r.IntN(256), r.IntN(256), 1024+r.IntN(60000), word(), word(), word(), r.IntN(1<<r.IntN(14)))
	switch r.IntN(40) {
	case 0:
		text = fmt.Appendf(text, " commit=%016x%016x%08x", r.Uint64(), r.Uint64(), r.Uint32())
	case 1:
		text = fmt.Appendf(text, " url=https://%s.example/%s/%s", word(), word(), word())
	}
	return append(text, '\n')
}

func appendTableRow(text []byte, r *rand.Rand, words []string) []byte {
	word := func() string { return words[r.IntN(len(words))] }
	return fmt.Appendf(text, "%d,%s,\"%s, %s\",%s@%s.example,%d.%02d,https://%s.example/%s/%s?page=%d\n",
		r.IntN(1<<r.IntN(30)), word(), word(), word(), word(), word(), r.IntN(5000), r.IntN(100), word(), word(), word(), r.IntN(200))
}

// Words returns up to n distinct runs of ASCII letters from text, each of at least so many, in a shuffled order.
func Words(text []byte, shortest, n int) []string {
	var words []string
	seen := map[string]bool{}
	for word := range bytes.FieldsFuncSeq(text, func(r rune) bool { return r|0x20 < 'a' || r|0x20 > 'z' }) {
		if len(word) >= shortest && len(word) <= 40 && !seen[string(word)] {
			words, seen[string(word)] = append(words, string(word)), true
		}
	}
	rand.New(rand.NewPCG(3, 3)).Shuffle(len(words), func(i, j int) { words[i], words[j] = words[j], words[i] })
	return words[:min(n, len(words))]
}
