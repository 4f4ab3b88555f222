package job

import (
	"strings"

	"github.com/kleene/kleene/internal/grep/input"
	"github.com/kleene/kleene/internal/grep/search"
	"github.com/kleene/kleene/internal/grep/unpack"
)

// A hint says why a file's results are evidently not what the user was after.
type hint struct {
	topic topic
	text  string // "" for no hint
}

// A topic gets one hint in a job, but for closedFormat: each such file is a search that was not made.
type topic uint8

const (
	encoding topic = iota
	droppedMark
	falseMark
	lineEnds
	compressed
	closedFormat
	numTopics
)

// hint looks over a source that has been searched. For most that is a few tests of its first bytes.
func (l *lane) hint(source *input.Source, result *search.Result, binary search.Binary) hint {
	j := l.job
	// Under -v, lines that were misread are selected.
	missed := result.Selected == 0 || j.query.Inverted() && j.Search.Goal != search.Any && !result.Limited
	if j.Decoding.Decompress || l.slot.Operand && missed && binary == search.BinaryReport {
		if h := l.packingHint(string(source.Sample()), missed); h.text != "" {
			return h
		}
	}
	switch {
	case result.Misread:
		return hint{encoding, "not UTF-8, so the pattern cannot match as written; name its encoding, as in --encoding=windows-1252"}
	case j.Decoding.NoMark:
		return hint{}
	case missed && binary != search.BinarySkip && source.FalseMark():
		return hint{falseMark, "read as UTF-16 or UTF-32 for its byte-order mark, but looks binary; -U searches its bytes"}
	case missed && source.Mark() != "" && j.query.Seeks(source.Mark()):
		return hint{droppedMark, "its byte-order mark, which the pattern matches, is not part of the text; -U searches it too"}
	case j.query.Terminator() == 0:
		return hint{}
	}
	// A word is found in one long line as well as in many; only a whole line, or a count of them, goes wrong.
	linesMatter := j.query.Anchored() || j.query.Inverted() || j.query.SpansLines() || result.Selected > 0 && j.Search.Goal != search.Any
	if linesMatter && result.BinaryAt < 0 && source.EndsLinesInCR() {
		return hint{lineEnds, `its lines end in CR alone, so they are read as one; convert it, as with tr '\r' '\n'`}
	}
	if missed {
		if name := source.GuessUTF16(); name != "" {
			return hint{encoding, "looks like UTF-16 with no byte-order mark; try --encoding=" + name}
		}
	}
	return hint{}
}

// packingHint names the archive or compressed format that the searched text was still in.
func (l *lane) packingHint(sample string, missed bool) hint {
	decompress := l.job.Decoding.Decompress
	if format := unpack.Recognise(unpack.HeadOf(sample)); format != unpack.None {
		if decompress {
			return hint{closedFormat, "is compressed too many times over, and was searched as " + string(format) + " data"}
		}
		return hint{compressed, "is " + string(format) + " data; --decompress searches inside it"}
	}
	name := unpack.Closed(sample)
	if name == "" && strings.HasSuffix(l.slot.Name, ".br") && !isText(sample) {
		name = "brotli data"
	}
	switch {
	case name == "" || !decompress:
		return hint{}
	case name != unpack.Tar:
		return hint{closedFormat, "is " + name + ", which --decompress does not open"}
	case missed:
		return hint{closedFormat, "is " + name + ", whose members were searched as they are stored, not opened"}
	}
	return hint{}
}

func isText(sample string) bool {
	return !strings.ContainsFunc(sample, func(r rune) bool { return r < '\t' || '\r' < r && r < '\x1B' })
}

// maxDoubts bounds the warnings about globs, of which a file may hold hundreds.
const maxDoubts = 5

// sumUpWalk reports the rules that evidently did not do what was meant. The walk is over.
func (j *job) sumUpWalk() {
	if j.NoMessages || j.NoHints {
		return
	}
	doubts := j.walker.Doubts()
	for _, doubt := range doubts[:min(len(doubts), maxDoubts)] {
		j.warn(doubt)
	}
	if j.searched || j.Troubled || !j.Project && j.Walk.Globs == nil {
		return
	}
	var causes []string
	for _, skip := range []struct {
		happened bool
		cause    string
	}{
		{j.walker.Skipped.Ignored, "ignored (see --no-ignore)"},
		{j.walker.Skipped.Hidden, "hidden (see --hidden)"},
		{j.skippedBinary, "binary (see -a)"},
		{j.walker.Skipped.Unchosen, "left out by a glob or a type"},
	} {
		if skip.happened {
			causes = append(causes, skip.cause)
		}
	}
	if causes != nil {
		j.warn("no files were searched: all were " + strings.Join(causes, " or "))
	}
}
