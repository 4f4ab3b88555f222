// Package printer writes search results in GNU grep's formats.
package printer

import (
	"io"
	"math"
	"strconv"

	"github.com/kleene/kleene/internal/grep/search"
)

// Options say what is printed around and within lines.
type Options struct {
	FileNames     bool
	LineNumbers   bool
	ByteOffsets   bool
	OnlyMatching  bool
	InitialTab    bool
	NullAfterName bool
	LineBuffered  bool

	Before, After int64  // lines of context
	Separate      bool   // print Separator between lines that are not adjacent
	Separator     string // without its newline

	Colors Colors // the zero value is no colour
}

// Request adds to s what a printer with these options needs from a search.
func (o *Options) Request(s *search.Options) {
	s.LineNumbers = o.LineNumbers
	s.Matches = o.OnlyMatching || o.Colors.selectedMatch.on != ""
	s.Context = o.Before > 0 || o.After > 0
}

// A Printer is the search.Sink for a sequence of sources. Call Begin before each, and Flush after all.
type Printer struct {
	Options
	output
	query      *search.Query
	terminator byte
	selected   role
	context    role
	hasHead    bool // something comes before the text of each line

	// The rest describes the current source.
	name    string
	width   int  // that numbers are padded to
	eager   bool // flush after every block
	grouped bool // a line has been selected, so the next group needs a separator
	printed place
	pending int64 // lines of trailing context still owed
	history history
}

// A place is the start of a line in a source.
type place struct{ offset, line int64 }

// A role is how one kind of line, selected or context, is printed.
type role struct {
	separator   string // after each field of the head, with its colour
	name        []byte // the head's first field, with what follows it
	line, match paint
	matching    bool // such lines have matches
	whole       bool // such lines are printed as they are stored
}

// New returns a Printer that writes the results of query to w.
func New(w io.Writer, query *search.Query, o Options) *Printer {
	p := &Printer{Options: o, output: newOutput(w), query: query, terminator: query.Terminator()}
	p.ShowNames(o.FileNames)
	c, invert := &p.Colors, query.Inverted()
	p.selected = role{separator: c.separator.around(":"), line: c.selectedLine, match: c.selectedMatch, matching: !invert}
	p.context = role{separator: c.separator.around("-"), line: c.contextLine, match: c.contextMatch, matching: invert}
	if invert && c.reverse {
		p.selected.line, p.context.line = p.context.line, p.selected.line
	}
	for _, r := range []*role{&p.selected, &p.context} {
		r.matching = r.matching && (o.OnlyMatching || r.match.on != "")
		r.whole = !o.OnlyMatching && !r.matching && r.line.on == ""
	}
	return p
}

// ShowNames says whether the sources that follow have their names printed with their lines and counts.
func (p *Printer) ShowNames(on bool) {
	p.FileNames, p.hasHead = on, on || p.LineNumbers || p.ByteOffsets
}

// Begin starts a source. Its size is negative if unknown, and then the source may be slow
// to give more, so its lines are never held back.
func (p *Printer) Begin(name string, size int64) {
	p.name, p.eager = name, p.LineBuffered || size < 0
	p.printed, p.pending, p.grouped = place{offset: -1}, 0, false
	p.history.clear()
	if p.InitialTab {
		if size < 0 {
			size = math.MaxInt64
		} else if p.LineNumbers {
			size++
		}
		p.width = len(strconv.FormatInt(size, 10))
	}
	p.selected.name, p.context.name = p.selected.name[:0], p.context.name[:0]
	if p.FileNames {
		p.selected.name = p.appendName(p.selected.name, p.selected.separator)
		p.context.name = p.appendName(p.context.name, p.context.separator)
	}
}

// appendName appends the source's name and then end, or NUL in its place.
func (p *Printer) appendName(dst []byte, end string) []byte {
	if p.NullAfterName {
		end = "\x00"
	}
	dst = append(dst, p.Colors.fileName.on...)
	dst = append(dst, p.name...)
	dst = append(dst, p.Colors.fileName.off...)
	return append(dst, end...)
}

// Count prints the number of selected lines in the source.
func (p *Printer) Count(n int64) {
	p.buf = append(appendNumber(append(p.buf, p.selected.name...), n, 0), '\n')
	p.settle()
}

// Name prints the name of the source, on a line of its own.
func (p *Printer) Name() {
	p.buf = p.appendName(p.buf, "\n")
	p.settle()
}

// Grouped reports whether the source's output has begun with a group of lines, which Gap must come before.
func (p *Printer) Grouped() bool { return p.grouped }

// Gap returns what separates the groups of one source from those of the next.
func (o *Options) Gap() string {
	if o.Separate {
		return o.Colors.separator.around(o.Separator) + "\n"
	}
	return ""
}

// settle ends a batch of output.
func (p *Printer) settle() {
	if p.eager || len(p.buf) >= flushSize {
		p.Flush()
	}
}
