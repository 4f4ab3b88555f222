package main

import "github.com/kleene/kleene/bench/internal/corpus"

// A grepWorkload is a search that every grep can do. It reads one large file, or with no
// text the tree of the Go installation's source.
type grepWorkload struct {
	name  string
	text  corpus.Kind
	args  []string
	words int // identifiers from the source to search for with -F -f
}

var grepWorkloads = []grepWorkload{
	{name: "literal", text: corpus.Prose, args: []string{"-c", "Island Crystal"}},
	{name: "literal, numbered", text: corpus.Source, args: []string{"-n", "ErrDeadlineExceeded"}},
	{name: "frequent literal", text: corpus.Prose, args: []string{"-c", "and"}},
	{name: "any case", text: corpus.Prose, args: []string{"-ci", "looking-glass"}},
	{name: "any case, Cyrillic", text: corpus.Cyrillic, args: []string{"-ci", "исланд црыстал"}},
	{name: "whole word", text: corpus.Source, args: []string{"-cw", "ctx"}},
	{name: "few literals", text: corpus.Prose, args: []string{"-n", "Mercury|Vitriol|Antimony|Sal-armoniac|Amber"}},
	{name: "inner literal", text: corpus.Log, args: []string{"-c", `[a-z]+://[a-z]+\.example/`}},
	{name: "class run", text: corpus.Log, args: []string{"-c", "[0-9a-f]{40}"}},
	{name: "classes", text: corpus.Prose, args: []string{"-c", "[A-Z][a-z]+ [a-z]{2,3} [A-Z][a-z]+"}},
	{name: "Unicode classes", text: corpus.Cyrillic, args: []string{"-c", `\w{3} \w{7} \w{3}`}},
	{name: "Unicode word boundary", text: corpus.Cyrillic, args: []string{"-c", `\b\w{14}\b`}},
	{name: "motif", text: corpus.Protein, args: []string{"-c", "[AG][A-Z]{4}GK[ST]"}},
	{name: "many DFA states", text: corpus.Prose, args: []string{"-c", "[a-m][^s-z]{11}[kq]"}},
	{name: "print matches", text: corpus.Log, args: []string{"-o", "took=[0-9]+"}},
	{name: "print inverted", text: corpus.Source, args: []string{"-v", `^\s*[{}]?$`}},
	{name: "print context", text: corpus.Log, args: []string{"-n", "-C3", "level=panic"}},
	{name: "50 words", text: corpus.Source, args: []string{"-c"}, words: 50},
	{name: "5,000 words", text: corpus.Source, args: []string{"-c"}, words: 5000},
	{name: "tree, literal", args: []string{"-n", "ErrClosedPipe"}},
	{name: "tree, files", args: []string{"-l", `type [A-Z][a-z]+Error struct`}},
}

// A libraryWorkload is a use of one warm pattern on a long text, or on each of its lines.
type libraryWorkload struct {
	name    string
	text    corpus.Kind
	use     use
	pattern string
}

var libraryWorkloads = []libraryWorkload{
	{"literal", corpus.Prose, findAll, `Island Crystal`},
	{"any case", corpus.Prose, findAll, `(?i)looking-glass`},
	{"any case, Cyrillic", corpus.Cyrillic, findAll, `(?i)исланд црыстал`},
	{"few literals", corpus.Prose, findAll, `Mercury|Vitriol|Antimony|Sal-armoniac|Amber`},
	{"suffix", corpus.Prose, findAll, `\w+tions?\b`},
	{"inner literal", corpus.Log, findAll, `\w+://[\w./]+`},
	{"class run", corpus.Log, findAll, `\b[0-9a-f]{40}\b`},
	{"classes", corpus.Prose, findAll, `[A-Z][a-z]+ [a-z]{2,3} [A-Z][a-z]+`},
	{"every token", corpus.Source, findAll, `[A-Za-z_]\w*|\d+|\S`},
	{"every word, Cyrillic", corpus.Cyrillic, findAll, `\pL+`},
	{"every number", corpus.Log, findAll, `\d+`},
	{"classes, Han", corpus.Han, findAll, `[一-龥]{12,}[，。]`},
	{"overrun", corpus.Prose, findAll, `e[^;]*;;|e`},
	{"strings", corpus.Source, findAll, `"(?:[^"\\\n]|\\.)*"`},
	{"motif", corpus.Protein, findAll, `[AG][A-Z]{4}GK[ST]`},
	{"no rare byte", corpus.Protein, findAll, `[A-L]+[M-Y]{3}[A-L]{4}[M-Y]{3}`},
	{"many DFA states", corpus.Prose, findAll, `[a-m][^s-z]{11}[kq]`},
	{"lines, validate", corpus.Log, matchLines, `^\d{4}-\d\d-\d\dT\S+ level=\w+ peer=\S+ msg="[^"]*" took=\d{4}`},
	{"lines, any of", corpus.Prose, matchLines, `(?i)\b(?:red|green|blue)\b`},
	{"captures, log lines", corpus.Log, captureLines, `^(\S+) level=(\w+) peer=([\d.]+):(\d+) msg="([^"]*)"`},
	{"captures, CSV", corpus.Table, captureLines, `^(\d+),([^,]*),"([^"]*)",([^,]*),([\d.]+),(.*)$`},
	{"captures, URL", corpus.Table, captureLines, `(https?)://([^/]+)(/[^?#]*)(?:\?([^#]*))?`},
	{"captures, ambiguous", corpus.Log, captureLines, `(.*)=(.*?) (.*)=(\d+)`},
	{"captures, sparse", corpus.Source, findAllGroups, `type (\w+) (struct|interface) \{`},
	{"replace", corpus.Log, replaceAll, `peer=(\d+)\.\d+\.\d+\.\d+`},
}

// perlWorkloads are in the Perl dialect.
var perlWorkloads = []libraryWorkload{
	{"`\\K`", corpus.Log, findAll, `took=\K\d+`},
	{"between quotes", corpus.Log, findAll, `(?<=msg=")[^"]*(?=")`},
	{"not followed", corpus.Source, findAll, `\berr\b(?! != nil)`},
	{"before a bracket", corpus.Source, findAll, `\b\w+(?=\()`},
	{"not preceded", corpus.Prose, findAll, `(?<![.;] )\b[A-Z][a-z]+`},
	{"tempered dot", corpus.Source, findAll, `/\*(?:(?!\*/).)*\*/`},
	{"possessive", corpus.Source, findAll, `"(?:[^"\\\n]++|\\.)*+"`},
	{"lines, all of", corpus.Log, matchLines, `^(?=.*level=warn)(?=.*took=\d{3})(?!.*url=)`},
	{"captures in look-ahead", corpus.Log, captureLines, `level=(?=(\w+) peer=([\d.]+))`},
}
