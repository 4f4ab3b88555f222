package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/kleene/kleene/internal/clip"
	"github.com/kleene/kleene/internal/fa/doubt"
	"github.com/kleene/kleene/internal/fa/file"
	"github.com/kleene/kleene/internal/fa/language"
	"github.com/kleene/kleene/internal/fa/machine"
	"github.com/kleene/kleene/internal/fa/overlap"
)

// A patternList is a file with a pattern on each line.
type patternList struct {
	name      string
	lines     []int
	texts     []string
	languages []*language.Language
}

func (j *job) loadList(operand string) error {
	var text string
	err := j.withFile(strings.TrimPrefix(operand, "@"), func(name string, source io.Reader) (err error) {
		j.list.name = name
		text, err = file.ReadText(name, source, language.MaxWritten(j.universe))
		return err
	})
	if err != nil {
		return err
	}
	number, states := 0, 0
	for line := range strings.SplitSeq(text, "\n") {
		number++
		// A pattern such as #[0-9a-f]+ is no comment.
		if bare := strings.TrimSpace(line); bare == "" || bare == "#" || strings.HasPrefix(bare, "# ") {
			continue
		}
		l, err := j.addToList(number, line)
		if err != nil {
			return &file.Error{File: j.list.name, Line: number, Err: err}
		}
		states += l.Machine.Len()
		if limit := language.MaxWritten(j.universe); states > limit {
			return &file.Error{File: j.list.name, Line: number, Err: &machine.LimitError{What: "the patterns expand to more states", Limit: int64(limit)}}
		}
	}
	if len(j.list.lines) == 0 {
		return fmt.Errorf("%s: the file holds no pattern", j.list.name)
	}
	return nil
}

func (j *job) addToList(number int, pattern string) (*language.Language, error) {
	l, err := language.FromPattern(j.universe, j.reading, pattern)
	if err != nil {
		return nil, err
	}
	doubts := append(doubt.Pattern(pattern, j.reading.Dialect, j.universe.Symbols), doubt.Edges(pattern, j.reading.Dialect)...)
	if len(l.Strays) > 0 {
		doubts = append(doubts, "the pattern "+usesStrays(l))
	}
	for _, message := range doubts {
		j.warnAt(j.list.name, number, message)
	}
	j.mentioned = append(j.mentioned, l.Mentioned...)
	j.list.lines = append(j.list.lines, number)
	j.list.texts = append(j.list.texts, pattern)
	j.list.languages = append(j.list.languages, l)
	return l, nil
}

func (j *job) overlaps() error {
	list := &j.list
	findings, err := overlap.Find(j.universe, list.languages)
	if err != nil {
		return fmt.Errorf("%s: %w", list.name, err)
	}
	for f, err := range findings {
		line := list.lines[f.Pattern]
		switch {
		case err != nil && f.Kind == overlap.Shares:
			return &file.Error{File: list.name, Line: line, Err: fmt.Errorf("against line %d, %w", list.lines[f.Earlier], err)}
		case err != nil:
			return &file.Error{File: list.name, Line: line, Err: fmt.Errorf("against the earlier patterns, %w", err)}
		}
		j.no = true
		what := "is covered by the earlier patterns"
		switch f.Kind {
		case overlap.Shares:
			what = fmt.Sprintf("shares %q with line %d, %#q", f.Word, list.lines[f.Earlier], clip.Text(list.texts[f.Earlier]))
		case overlap.Empty:
			what = "never matches: it has no word"
		}
		if _, err := fmt.Fprintf(j.out, "%s:%d: %#q %s\n", list.name, line, clip.Text(list.texts[f.Pattern]), what); err != nil {
			return err
		}
	}
	if !j.no {
		j.out.WriteString("no overlaps\n")
	}
	return nil
}
