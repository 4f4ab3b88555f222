package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"unicode/utf8"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/clip"
	"github.com/kleene/kleene/internal/fa/doubt"
	"github.com/kleene/kleene/internal/fa/file"
	"github.com/kleene/kleene/internal/fa/language"
	"github.com/kleene/kleene/internal/fa/notation"
)

// load reads each operand as what the command's synopsis calls it.
func (j *job) load(c *command, operands []string) (err error) {
	for i, kind := range strings.Fields(c.operands) {
		switch kind {
		case "A":
			j.a, err = j.operand(operands[i])
		case "B":
			j.b, err = j.operand(operands[i])
		case "WORD":
			err = j.loadWord(operands[i])
		case "FILE":
			err = j.loadList(operands[i])
		}
		if err != nil {
			return err
		}
	}
	j.warn(doubt.Label(j.alphabetSet)...)
	j.warn(doubt.Alphabet(j.alphabetList, syntax.NewSet(j.mentioned...))...)
	return nil
}

func (j *job) loadWord(word string) error {
	if !utf8.ValidString(word) {
		return errors.New("the word is not valid UTF-8")
	}
	j.warn(doubt.Word(word, j.universe.Symbols.Union(j.mentioned))...)
	j.word = []rune(word)
	for _, r := range j.word {
		j.mentioned = append(j.mentioned, syntax.Range{Lo: r, Hi: r})
	}
	return nil
}

func (j *job) operand(text string) (l *language.Language, err error) {
	if name, isFile := strings.CutPrefix(text, "@"); isFile {
		l, err = j.automaton(name)
	} else {
		l, err = j.pattern(text)
	}
	if err != nil {
		return nil, err
	}
	if len(l.Strays) > 0 {
		j.warn(fmt.Sprintf("%#q %s", clip.Text(text), usesStrays(l)))
	}
	j.mentioned = append(j.mentioned, l.Mentioned...)
	return l, nil
}

func usesStrays(l *language.Language) string {
	return "uses " + notation.Bracketed(l.Strays) + ", which is not in the alphabet, so no word has it"
}

func (j *job) pattern(text string) (*language.Language, error) {
	if info, err := os.Stat(text); err == nil && !info.IsDir() {
		j.warn(fmt.Sprintf("%#q is read as a pattern; the file of that name is %#q", clip.Text(text), "@"+clip.Text(text)))
	}
	l, err := language.FromPattern(j.universe, j.reading, text)
	if err != nil {
		return nil, err
	}
	for _, message := range doubt.Pattern(text, j.reading.Dialect, j.universe.Symbols) {
		j.warn(fmt.Sprintf("in %#q, %s", clip.Text(text), message))
	}
	return l, nil
}

func (j *job) automaton(name string) (*language.Language, error) {
	var f *file.File
	err := j.withFile(name, func(name string, source io.Reader) (err error) {
		f, err = file.Read(name, source, language.MaxWritten(j.universe))
		return err
	})
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf(`%s: no such file; a pattern that starts with @ is written \@`, name)
	}
	if err != nil {
		return nil, err
	}
	for _, w := range f.Warnings {
		j.warnAt(w.File, w.Line, w.Err.Error())
	}
	return language.FromMachine(j.universe, f.Machine), nil
}

// withFile calls read on a file, or for - on standard input.
func (j *job) withFile(name string, read func(name string, source io.Reader) error) error {
	if name == "-" {
		stdin := j.stdin
		if stdin == nil {
			return errors.New("only one operand can be standard input")
		}
		j.stdin = nil
		return read("(standard input)", stdin)
	}
	f, err := os.Open(name)
	if err == nil {
		defer f.Close()
		err = read(name, f)
	}
	if cause := withoutPath(err); cause != err {
		return fmt.Errorf("%s: %w", name, cause)
	}
	return err
}

func withoutPath(err error) error {
	if path, ok := errors.AsType[*fs.PathError](err); ok {
		return path.Err
	}
	return err
}
