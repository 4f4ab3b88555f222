// Package job searches many files at once, and prints what searching them in turn would.
package job

import (
	"bufio"
	"errors"
	"io"
	"io/fs"
	"os"
	"runtime"
	"time"

	"github.com/kleene/kleene/internal/grep/input"
	"github.com/kleene/kleene/internal/grep/printer"
	"github.com/kleene/kleene/internal/grep/search"
	"github.com/kleene/kleene/internal/grep/walk"
)

// A Listing says which files are named in place of their lines.
type Listing uint8

// The listings.
const (
	ListNone Listing = iota
	ListMatching
	ListOthers
	ListAll // without opening them
)

// Options configure a job.
type Options struct {
	Walk   walk.Options
	Search search.Options
	Print  printer.Options

	Decoding input.Decoding

	List       Listing
	Count      bool   // print the number of selected lines in each file
	Stats      bool   // end with the figures, for which every file is searched to its end
	Quiet      bool   // end at the first selected line
	NameFound  bool   // show the names of files found in directories, whatever Print says
	Label      string // the name of standard input
	NoMessages bool   // say nothing of files that cannot be read
	NoHints    bool   // say nothing of files that were evidently misread
	Discarded  bool   // the output goes to the null device, so each file ends at its first selected line
	Project    bool   // as in ripgrep, binary files that were found are passed over, and no count is 0
	Program    string // that messages start with
	Access     input.Access
	Explain    bool

	Stdin          *os.File
	Stdout, Stderr io.Writer

	heldBytes, wideSize int // for tests; 0 for the defaults
}

// A Summary is how a job went.
type Summary struct {
	Selected  bool  // a line was
	Troubled  bool  // a file could not be searched
	Unmatched bool  // files were searched to their ends, and no line matched
	Err       error // why output was lost
}

// A job is what the lanes share.
type job struct {
	Options
	queue
	query  *search.Query
	output fs.FileInfo // standard output, if searching that file could feed on its own results
	inode  uint64      // of output

	// The rest belongs to whoever has the turn.
	Summary
	out               *bufio.Writer
	wide              *search.Searcher // for large files, on all threads
	grouped           bool             // an earlier file had a group of lines
	hinted            [numTopics]bool
	searched, matched bool // some file was; some file may have
	skippedBinary     bool
	stats             printer.Stats
}

// An outcome is what a file leaves to be done in its turn.
type outcome struct {
	held      [][]byte // output that came before the turn
	opens     bool     // the output starts a group, and what separates it from the last is not yet printed
	grouped   bool
	selected  bool
	binary    bool // a selected line was withheld
	searched  bool
	unmatched bool
	skipped   bool // as binary, under Project
	hint      hint
	stats     *printer.Stats
	err       error
}

// ballast is memory that is never touched, and puts off collections by as much again.
// Each stops every lane, and so waits for any that is in a call to package direct.
const ballast = 8 << 20

// Run searches the operands. ListAll does not use the query.
// If it ends early, it does not wait for the reads that are under way.
func Run(query *search.Query, operands []string, o Options) Summary {
	start := time.Now()
	j := &job{Options: o, query: query, out: bufio.NewWriterSize(o.Stdout, 64<<10)}
	if file, ok := o.Stdout.(*os.File); ok && o.List == ListNone && o.Search.Goal == search.Lines && o.Search.MaxCount != 1 {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			j.output, j.inode = info, inodeOf(info)
		}
	}
	lanes := max(1, o.Search.Threads)
	if o.List == ListAll || o.Explain {
		lanes = 1
	}
	if o.Walk.Directories == walk.Recurse {
		defer runtime.KeepAlive(make([]byte, ballast))
	}
	j.run(walk.New(operands, o.Walk), lanes)
	if j.complete {
		j.Unmatched = j.searched && !j.matched
		j.sumUpWalk()
	}
	if o.Stats {
		j.write(j.stats.Summary(time.Since(start), o.Print.JSON))
	}
	j.flush()
	return j.Summary
}

// emit prints the next part of a file's output. The caller has the turn.
func (j *job) emit(o *outcome, text []byte) {
	if o.opens && j.grouped {
		gap := j.Print.Gap()
		j.write([]byte(gap))
		j.stats.Printed += int64(len(gap))
	}
	for _, part := range o.held {
		j.write(part)
	}
	j.write(text)
	o.opens, o.held = false, nil
}

// conclude prints the rest of a file's output and its messages, and reports whether the job goes on.
func (j *job) conclude(name string, o *outcome) bool {
	j.emit(o, nil)
	if j.Print.LineBuffered {
		j.flush()
	}
	j.grouped = j.grouped || o.grouped
	j.Selected = j.Selected || o.selected
	if j.Quiet && j.Selected && !j.Stats || j.Err != nil {
		return false
	}
	if o.stats != nil {
		j.stats.Add(o.stats)
	}
	j.searched = j.searched || o.searched
	j.matched = j.matched || o.searched && !o.unmatched
	j.skippedBinary = j.skippedBinary || o.skipped
	if o.hint.text != "" && !j.hinted[o.hint.topic] {
		j.hinted[o.hint.topic] = o.hint.topic != closedFormat
		j.warn(name + ": " + o.hint.text)
	}
	if o.binary {
		j.warn(name + ": binary file matches")
	}
	if o.err != nil {
		j.Troubled = j.Troubled || o.err != walk.ErrLoop
		// NoMessages is about files that cannot be read, and this one could.
		_, undecided := errors.AsType[*search.LimitError](o.err)
		if undecided || !j.NoMessages {
			j.warn(name + ": " + input.Cause(o.err))
		}
	}
	return j.Err == nil
}

// warn prints a message in its place among the results.
func (j *job) warn(message string) {
	j.flush()
	io.WriteString(j.Stderr, j.Program+": "+message+"\n")
}

func (j *job) write(text []byte) {
	if len(text) > 0 && j.Err == nil {
		_, j.Err = j.out.Write(text)
	}
}

func (j *job) flush() {
	if j.Err == nil {
		j.Err = j.out.Flush()
	}
}
