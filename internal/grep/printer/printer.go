// Package printer writes search results in GNU grep's formats, and in ripgrep's.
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
	Heading       bool // a file's name goes above its lines, not before each
	Column        bool
	Vimgrep       bool   // a line is printed once for each of its matches; needs Column
	OnlyUTF8      bool   // a line that is not UTF-8 is withheld, as binary
	MaxColumns    int64  // longer lines are left out; 0 for no limit
	Replace       []byte // the template for matches; nil for none
	JSON          bool   // needs LineNumbers, and none of the options that shape a line but Replace

	Before, After int64  // lines of context
	Separate      bool   // print Separator between lines that are not adjacent
	Separator     string // without its newline

	Colors Colors // the zero value is no colour
}

// Request adds to s what a printer with these options needs from a search.
func (o *Options) Request(s *search.Options) {
	s.LineNumbers = o.LineNumbers
	s.Matches = (o.OnlyMatching || o.Colors.selectedMatch.on != "") && !o.rewrites()
	s.Rewrites = o.rewrites()
	s.Context = o.Before > 0 || o.After > 0
	s.WholeRuns = o.JSON || o.Column && !o.Vimgrep || o.Replace != nil
	s.Replace = o.Replace
}

// rewrites reports whether lines take the slower way, on which the printer finds their matches.
func (o *Options) rewrites() bool { return o.JSON || o.Column || o.MaxColumns > 0 || o.Replace != nil }

// A Printer is the search.Sink for a sequence of sources. Call Begin before each, and Flush after all.
type Printer struct {
	Options
	output
	query      *search.Query
	terminator byte
	selected   role
	context    role
	rewriting  bool
	named      bool // names are shown, in the head or above
	hasHead    bool // something comes before the text of each line

	// The rest describes the current source.
	name     string
	width    int  // that numbers are padded to
	eager    bool // flush after every block
	begun    bool // a block has had a selected line
	grouped  bool // a line has been selected, so the next group needs a separator
	printed  place
	pending  int64 // lines of trailing context still owed
	history  history
	column   int  // to show in the next head; 0 for none
	withheld bool // a line, since it is not UTF-8
	scratch  run

	path       []byte // the JSON that names the source
	counted    Stats  // by the JSON messages
	sentBefore int64
}

// A place is the start of a line in a source.
type place struct{ offset, line int64 }

func (p *place) pass(line []byte) { p.offset, p.line = p.offset+int64(len(line)), p.line+1 }

// A role is how one kind of line, selected or context, is printed.
type role struct {
	separator   string // after each field of the head, with its colour
	name        []byte // the head's first field, with what follows it
	line, match paint
	hasMatches  bool
	matching    bool // such lines have matches that show
	whole       bool // such lines are printed as they are stored
}

// New returns a Printer that writes the results of query to w.
func New(w io.Writer, query *search.Query, o Options) *Printer {
	p := &Printer{Options: o, output: newOutput(w), query: query, terminator: query.Terminator(), rewriting: o.rewrites()}
	p.ShowNames(o.FileNames)
	c, invert := &p.Colors, query.Inverted()
	p.selected = role{separator: c.separator.around(":"), line: c.selectedLine, match: c.selectedMatch, hasMatches: !invert}
	p.context = role{separator: c.separator.around("-"), line: c.contextLine, match: c.contextMatch, hasMatches: invert && !query.SpansLines()}
	if invert && c.reverse {
		p.selected.line, p.context.line = p.context.line, p.selected.line
	}
	for _, r := range []*role{&p.selected, &p.context} {
		r.matching = r.hasMatches && (o.OnlyMatching || r.match.on != "")
		r.whole = !o.OnlyMatching && !r.matching && r.line.on == "" && !p.rewriting
	}
	return p
}

// ShowNames says whether the sources that follow have their names printed with their lines and counts.
func (p *Printer) ShowNames(on bool) {
	p.named, p.FileNames = on, on && !p.Heading
	p.hasHead = p.FileNames || p.LineNumbers || p.ByteOffsets || p.Column
}

// Begin starts a source. Its size is negative if unknown, and then the source may be slow
// to give more, so its lines are never held back.
func (p *Printer) Begin(name string, size int64) {
	p.name, p.eager = name, p.LineBuffered || size < 0
	p.printed, p.pending, p.grouped = place{offset: -1}, 0, false
	p.begun, p.counted, p.sentBefore = false, Stats{}, p.sent+int64(len(p.buf))
	p.withheld = false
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

// begin prints what comes before the source's first line.
func (p *Printer) begin() {
	p.begun = true
	switch {
	case p.JSON:
		p.beginJSON()
	case p.Heading && p.named:
		p.buf = p.appendName(p.buf, "\n")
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
func (p *Printer) Grouped() bool { return p.begun }

// Withheld reports whether a line of the source was left out under OnlyUTF8.
func (p *Printer) Withheld() bool { return p.withheld }

// EndLine ends a line that a failing source has left half printed.
func (p *Printer) EndLine() {
	if n := len(p.buf); n > 0 && p.buf[n-1] != p.terminator {
		p.buf = append(p.buf, p.terminator)
	}
}

// Gap returns what separates the groups of one source from those of the next.
func (o *Options) Gap() string {
	if o.Heading {
		return "\n"
	}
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
