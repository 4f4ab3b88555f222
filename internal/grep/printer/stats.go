package printer

import (
	"fmt"
	"time"

	"github.com/kleene/kleene/internal/grep/search"
)

// Stats are the figures of one source's search, or the sum of several.
type Stats struct {
	Matches, Lines       int64 // in selected lines; selected lines
	Files, FilesSelected int64
	Searched, Printed    int64 // bytes
	Elapsed              time.Duration
}

// Add adds t to s.
func (s *Stats) Add(t *Stats) {
	s.Matches += t.Matches
	s.Lines += t.Lines
	s.Files += t.Files
	s.FilesSelected += t.FilesSelected
	s.Searched += t.Searched
	s.Printed += t.Printed
	s.Elapsed += t.Elapsed
}

// Summary returns what follows all other output, for a job that took total.
func (s *Stats) Summary(total time.Duration, json bool) []byte {
	if !json {
		return fmt.Appendf(nil, "\n%d matches\n%d matched lines\n%d files contained matches\n%d files searched\n"+
			"%d bytes printed\n%d bytes searched\n%.6f seconds spent searching\n%.6f seconds total\n",
			s.Matches, s.Lines, s.FilesSelected, s.Files, s.Printed, s.Searched, s.Elapsed.Seconds(), total.Seconds())
	}
	duration := func(d time.Duration) string {
		return fmt.Sprintf(`{"human":"%.6fs","nanos":%d,"secs":%d}`, d.Seconds(), d%time.Second, d/time.Second)
	}
	return fmt.Appendf(nil, `{"data":{"elapsed_total":%s,"stats":{"bytes_printed":%d,"bytes_searched":%d,"elapsed":%s,`+
		`"matched_lines":%d,"matches":%d,"searches":%d,"searches_with_match":%d}},"type":"summary"}`+"\n",
		duration(total), s.Printed, s.Searched, duration(s.Elapsed), s.Lines, s.Matches, s.Files, s.FilesSelected)
}

// appendEnd appends the last field of a source's end message, and closes it.
func (s *Stats) appendEnd(dst []byte) []byte {
	return fmt.Appendf(dst, `,"stats":{"elapsed":{"secs":%d,"nanos":%d,"human":"%.6fs"},"searches":%d,"searches_with_match":%d,`+
		`"bytes_searched":%d,"bytes_printed":%d,"matched_lines":%d,"matches":%d}}}`+"\n",
		s.Elapsed/time.Second, s.Elapsed%time.Second, s.Elapsed.Seconds(),
		s.Files, s.FilesSelected, s.Searched, s.Printed, s.Lines, s.Matches)
}

// End finishes a source whose figures are wanted, and returns them.
func (p *Printer) End(result *search.Result, elapsed time.Duration) Stats {
	s := Stats{Matches: result.Matches, Lines: result.Lines, Files: 1, Searched: result.Searched, Elapsed: elapsed}
	s.Printed = p.sent + int64(len(p.buf)) - p.sentBefore
	if result.Limited && result.Resume >= 0 {
		s.Searched = result.Resume
	}
	if p.JSON && p.begun {
		s.Matches, s.Lines = p.counted.Matches, p.counted.Lines
	}
	if p.JSON && result.BinaryAt >= 0 {
		s.Searched = min(s.Searched, result.BinaryAt)
	}
	s.FilesSelected = min(s.Lines, 1)
	if p.JSON && p.begun {
		p.endJSON(&s, result.BinaryAt)
	}
	return s
}
