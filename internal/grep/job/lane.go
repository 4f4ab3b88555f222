package job

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"os"
	"time"

	"github.com/kleene/kleene/internal/grep/input"
	"github.com/kleene/kleene/internal/grep/printer"
	"github.com/kleene/kleene/internal/grep/search"
	"github.com/kleene/kleene/internal/grep/walk"
)

var (
	errIsOutput = errors.New("input file is also the output")
	errEnded    = errors.New("the job has ended")
)

// defaultWideSize is the size from which a file waits for its turn and then gets every thread.
const defaultWideSize = 4 << 20

// A lane searches one file at a time. It is the writer behind its own printer.
type lane struct {
	job      *job
	opener   input.Opener
	searcher *search.Searcher
	printer  *printer.Printer

	// The rest describes the current file.
	index   int64
	slot    *slot
	hasTurn bool
	live    bool // its lines are never held back
	opened  bool // slot.opens has been set
}

func newLane(j *job) *lane {
	l := &lane{job: j}
	l.printer = printer.New(l, j.query, j.Print)
	if j.List != ListAll {
		options := j.Search
		if j.lanes > 1 {
			options.Threads = 1
		}
		l.searcher = search.New(j.query, options)
		l.opener = input.Opener{First: l.searcher.First(), Access: j.Access}
	}
	return l
}

// process searches file number index, and leaves its outcome in s.
func (l *lane) process(index int64, s *slot) {
	l.index, l.slot, l.hasTurn, l.live, l.opened = index, s, false, false, false
	stdin := s.Operand && s.Name == walk.Stdin
	if stdin {
		s.Name = l.job.Label
	}
	switch {
	case s.Err != nil:
		s.err = s.Err
	case l.job.List == ListAll:
		l.printer.Begin(s.Name, 0)
		l.printer.Name()
		l.printer.Flush()
		s.selected, s.searched = true, true
	case s.Special && !l.takeTurn():
	case stdin:
		s.err = l.searchStdin()
	default:
		s.err = l.searchFile()
	}
	s.Release()
}

// takeTurn waits for the turn, and reports whether it came before the job ended.
func (l *lane) takeTurn() bool {
	if !l.hasTurn {
		l.hasTurn, _ = l.job.await(l.index, 0)
	}
	if l.hasTurn && l.slot.Special {
		l.job.flush() // the file may keep us waiting
	}
	return l.hasTurn
}

func (l *lane) searchFile() error {
	s := l.slot
	s.Local = s.Local && (l.job.output == nil || s.Inode != l.job.inode)
	source, err := l.opener.Open(s.Path)
	s.Release()
	if err != nil {
		return err
	}
	defer source.Close()
	_, err = l.search(source)
	return err
}

func (l *lane) searchStdin() error {
	source, err := l.opener.Inherit(l.job.Stdin)
	if err != nil {
		return err
	}
	result, err := l.search(source)
	// Standard input is shared, so leave it where GNU grep does.
	switch {
	case err != nil || l.job.Search.Goal == search.Any && !result.Exhausted && !l.job.Discarded:
		return err
	case result.Limited && result.Resume >= 0:
		return source.LeaveAt(result.Resume)
	case source.At != nil || !result.Limited && !result.Exhausted:
		return source.Drain()
	}
	return nil
}

// search searches an open file and prints its results, even those before an error.
func (l *lane) search(source *input.Source) (search.Result, error) {
	j, s, p := l.job, l.slot, l.printer
	if j.output != nil && source.Info != nil && os.SameFile(j.output, source.Info) {
		return search.Result{}, errIsOutput
	}
	var start time.Time
	if j.Stats {
		start = time.Now()
	}
	source.Decode(j.Decoding)
	searcher := l.searcher
	searcher.SetBinary(l.binaryTreatment())
	if j.lanes > 1 && source.At != nil && source.Size >= int64(cmp.Or(j.wideSize, defaultWideSize)) && !searcher.EndsAtOnce(source) {
		if !l.takeTurn() {
			return search.Result{}, errEnded
		}
		if j.wide == nil {
			j.wide = search.New(j.query, j.Search)
		}
		searcher = j.wide
		searcher.SetBinary(l.searcher.Binary)
	}
	if j.Explain { // there is only one lane
		j.Explain = false
		io.WriteString(j.Stderr, searcher.Explain(source))
	}
	size := source.Size
	if size >= 0 && source.Info != nil {
		size = source.Info.Size() // of the whole file, which is what -T pads to
	}
	l.live = source.Live
	p.ShowNames(j.Print.FileNames || j.NameFound && !s.Operand)
	p.Begin(s.Name, size)
	result, err := searcher.Search(source, p)
	if result.Torn {
		p.EndLine()
	}
	s.selected = result.Selected > 0
	s.binary = result.BinaryMatch || p.Withheld() && searcher.Binary == search.BinaryReport
	s.skipped = j.Project && searcher.Binary == search.BinarySkip && result.BinaryAt >= 0 && !s.selected
	s.searched = !s.skipped
	s.unmatched = result.Unmatched || searcher.Binary == search.BinarySkip && result.BinaryAt >= 0 && !s.selected
	_, undecided := errors.AsType[*search.LimitError](err)
	switch {
	case undecided: // a count or a verdict would be wrong
	case s.skipped || j.Project && j.Count && !s.selected:
	case j.Count:
		p.Count(result.Selected)
	case j.List == ListMatching && s.selected, j.List == ListOthers && !s.selected:
		p.Name()
	}
	if j.Stats {
		if j.Search.Binary == search.BinaryText {
			result.BinaryAt = -1
		}
		s.stats = new(p.End(&result, time.Since(start)))
		s.selected = s.stats.Lines > 0
	}
	if !j.NoMessages && !j.NoHints && err == nil {
		s.hint = l.hint(source, &result, searcher.Binary)
	}
	p.Flush()
	l.noteGroup()
	s.grouped = l.opened || s.binary && !j.Print.Heading // a withheld line counts as a group, as in GNU grep
	return result, err
}

// binaryTreatment says what to do with binary data in the current file. Like ripgrep, a search of a project
// skips the files that it found and not those that were named. So does JSON, which can carry any bytes.
func (l *lane) binaryTreatment() search.Binary {
	j := l.job
	switch {
	case j.Search.Binary != search.BinaryReport:
	case !l.slot.Operand && (j.Print.JSON || j.Project):
		return search.BinarySkip
	case j.Print.JSON:
		return search.BinaryText
	}
	return j.Search.Binary
}

func (l *lane) noteGroup() {
	if !l.opened && l.printer.Grouped() {
		l.opened, l.slot.opens = true, true
	}
}

// Write prints the current file's output if it has the turn, and otherwise holds it or waits.
func (l *lane) Write(text []byte) (int, error) {
	j, s := l.job, l.slot
	l.noteGroup()
	if !l.hasTurn {
		var room bool
		l.hasTurn, room = j.await(l.index, len(text))
		if room {
			s.held = append(s.held, bytes.Clone(text))
			return len(text), nil
		}
		if !l.hasTurn {
			return 0, errEnded
		}
	}
	j.emit(&s.outcome, text)
	if l.live || j.Print.LineBuffered {
		j.flush()
	}
	return len(text), j.Err
}
