package main

import (
	"os"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/cli"
	"github.com/kleene/kleene/internal/grep/input"
	"github.com/kleene/kleene/internal/grep/job"
	"github.com/kleene/kleene/internal/grep/search"
	"github.com/kleene/kleene/internal/grep/walk"
)

// command returns the flag table. Flags that GNU grep lacks yield, so its abbreviations keep their meaning.
func (c *config) command() *cli.Command {
	on := func(p *bool) func(string) error { return cli.Assign(p, true) }
	parse := &c.query.Syntax
	_, posix := os.LookupEnv("POSIXLY_CORRECT")
	return &cli.Command{
		Purpose: "print the lines that match regular expressions",
		Usage:   c.Program + " [OPTION]... PATTERNS [FILE]...",
		Summary: "Print the lines of each FILE that match PATTERNS: regular expressions, one a line.\n" +
			"With no FILE, or when FILE is -, read standard input; with -r and no FILE,\nsearch the current directory.",
		InOrder: posix,
		Groups: []cli.Group{{Title: "Patterns", Flags: []cli.Flag{
			{Short: 'e', Long: "regexp", Value: "PATTERNS", Help: "search for PATTERNS; may be repeated", Set: c.addPatterns(false)},
			{Short: 'f', Long: "file", Value: "FILE", Help: "take patterns from FILE, one a line", Set: c.addPatterns(true)},
			{Short: 'F', Long: "fixed-strings", Alias: "fixed-regexp", Help: "patterns are plain strings", Set: c.dialect(syntax.Fixed)},
			{Short: 'E', Long: "extended-regexp", Help: "patterns are POSIX extended expressions", Set: c.dialect(syntax.ERE)},
			{Short: 'G', Long: "basic-regexp", Help: "patterns are POSIX basic expressions", Set: c.dialect(syntax.BRE)},
			{Short: 'P', Long: "perl-regexp", Help: `patterns are in Perl's syntax, with look-around and \K`, Set: c.dialect(syntax.Perl)},
			{Long: "lex", Yields: true, Help: `patterns are in lex syntax, with "quoted text"`, Set: c.dialect(syntax.Lex)},
		}}, {Title: "Selecting lines", Flags: []cli.Flag{
			{Short: 'i', Long: "ignore-case", Help: "ignore case", Set: c.setCase(true, false)},
			{Short: 'y', Set: c.setCase(true, false)},
			{Short: 'S', Long: "smart-case", Yields: true, Help: "ignore case unless a pattern has a capital letter", Set: c.setCase(false, true)},
			{Long: "no-ignore-case", Help: "undo an earlier -i or -S", Set: c.setCase(false, false)},
			{Short: 'w', Long: "word-regexp", Help: "match only whole words", Set: on(&parse.WholeWord)},
			{Short: 'x', Long: "line-regexp", Help: "match only whole lines", Set: on(&parse.WholeText)},
			{Long: "and", Value: "PATTERNS", Yields: true, Help: "a line must match these too; may be repeated", Set: c.addAnd},
			{Long: "not", Value: "PATTERNS", Yields: true, Help: "a line must not match these; may be repeated", Set: c.addNot},
			{Short: 'v', Long: "invert-match", Help: "select the lines that do not match", Set: on(&c.query.Invert)},
			{Short: 'm', Long: "max-count", Value: "NUM", Help: "stop each file after NUM selected lines", Set: c.setMaxCount},
			{Long: "multiline", Yields: true, Help: "let a match span lines, and select all that it touches", Set: on(&c.query.Multiline)},
			{Long: "no-multiline", Yields: true, Help: "undo an earlier --multiline", Set: cli.Assign(&c.query.Multiline, false)},
		}}, {Title: "Choosing files", Flags: []cli.Flag{
			{Long: "project", Yields: true, Help: "search as ripgrep does: recursively, skipping hidden, binary and ignored files", Set: on(&c.Project)},
			{Long: "hidden", Yields: true, Help: "with --project, search hidden files too", Set: on(&c.hidden)},
			{Long: "no-ignore", Yields: true, Help: "with --project, obey no ignore file; without it, --no-ignore-case", Set: c.setNoIgnore},
			{Short: 'r', Long: "recursive", Help: "search directories, or with no FILE the current one", Set: cli.Assign(&c.Walk.Directories, walk.Recurse)},
			{Short: 'R', Long: "dereference-recursive", Help: "the same, following every symbolic link", Set: c.followLinks},
			{Long: "max-depth", Value: "NUM", Yields: true, Help: "go at most NUM levels below each FILE", Set: c.setMaxDepth},
			{Long: "gitignore", Yields: true, Help: "skip .git and what git ignores", Set: c.obeyGit},
			{Short: 'g', Long: "glob", Value: "GLOB", Yields: true, Help: "search only paths that match GLOB, or skip those that match !GLOB; the later wins", Set: c.addGlob(false)},
			{Long: "iglob", Value: "GLOB", Yields: true, Help: "the same, in any case", Set: c.addGlob(true)},
			{Short: 't', Long: "type", Value: "TYPE", Yields: true, Suggest: typeNames, Help: "search only files of TYPE, such as go", Set: c.addType(true)},
			{Long: "type-not", Value: "TYPE", Yields: true, Suggest: typeNames, Help: "skip files of TYPE", Set: c.addType(false)},
			{Long: "type-add", Value: "TYPE:GLOB", Yields: true, Help: "add GLOB to a new or known TYPE", Set: c.addTypeDefinition},
			{Long: "type-list", Yields: true, Help: "list the types and their globs", Set: on(&c.typeList)},
			{Long: "include", Value: "GLOB", Help: "search only files whose names match GLOB", Set: c.addFileRule(fileRule{include: true})},
			{Long: "exclude", Value: "GLOB", Help: "skip files whose names match GLOB", Set: c.addFileRule(fileRule{})},
			{Long: "exclude-from", Value: "FILE", Help: "skip files that match a glob in FILE", Set: c.addFileRule(fileRule{isFile: true})},
			{Long: "exclude-dir", Value: "GLOB", Help: "skip directories whose names match GLOB", Set: c.excludeDir},
			{Short: 'd', Long: "directories", Value: "ACTION", Suggest: cli.Words("read", "recurse", "skip"), Help: "read, recurse into or skip directories", Set: c.setDirectories},
			{Short: 'D', Long: "devices", Value: "ACTION", Choices: []string{"read", "skip"}, Help: "read or skip devices, FIFOs and sockets", Set: c.setDevices},
		}}, {Title: "What to print", Flags: []cli.Flag{
			{Short: 'o', Long: "only-matching", Help: "each nonempty match, on its own line", Set: on(&c.Print.OnlyMatching)},
			{Short: 'c', Long: "count", Help: "the number of selected lines in each file", Set: on(&c.Count)},
			{Short: 'l', Long: "files-with-matches", Help: "the names of files with a selected line", Set: cli.Assign(&c.List, job.ListMatching)},
			{Short: 'L', Long: "files-without-match", Help: "the names of files with none", Set: cli.Assign(&c.List, job.ListOthers)},
			{Long: "files", Yields: true, Help: "the names of the files that would be searched; takes no PATTERNS", Set: on(&c.files)},
			{Long: "replace", Value: "TEXT", Yields: true, Help: "TEXT in place of each match, with $1 for its first group; no file is changed", Set: c.setReplace},
			{Long: "vimgrep", Yields: true, Help: "FILE:LINE:COLUMN:TEXT for each match, as editors read it", Set: on(&c.Print.Vimgrep)},
			{Long: "json", Yields: true, Help: "results in ripgrep's JSON Lines format", Set: on(&c.Print.JSON)},
			{Long: "stats", Yields: true, Help: "counts and times after the results", Set: on(&c.Stats)},
			{Short: 'q', Long: "quiet", Alias: "silent", Help: "nothing; exit at the first selected line", Set: on(&c.Quiet)},
			{Short: 's', Long: "no-messages", Help: "no messages about unreadable files, and no warnings", Set: on(&c.NoMessages)},
		}}, {Title: "How to print it", Flags: []cli.Flag{
			{Short: 'n', Long: "line-number", Help: "show line numbers", Set: cli.Assign(&c.numbers, new(true))},
			{Short: 'N', Long: "no-line-number", Yields: true, Help: "hide them", Set: cli.Assign(&c.numbers, new(false))},
			{Long: "column", Yields: true, Help: "show line numbers, and the column of the first match", Set: on(&c.Print.Column)},
			{Short: 'b', Long: "byte-offset", Help: "show byte offsets", Set: on(&c.Print.ByteOffsets)},
			{Short: 'H', Long: "with-filename", Help: "show file names (the default for several files)", Set: cli.Assign(&c.names, new(true))},
			{Short: 'h', Long: "no-filename", Help: "hide file names", Set: cli.Assign(&c.names, new(false))},
			{Long: "heading", Yields: true, Help: "show each file's name once, above its lines", Set: cli.Assign(&c.heading, new(true))},
			{Long: "no-heading", Yields: true, Help: "show it before each line", Set: cli.Assign(&c.heading, new(false))},
			{Short: 'M', Long: "max-columns", Value: "NUM", Yields: true, Help: "print a note in place of a line over NUM bytes", Set: c.setMaxColumns},
			{Long: "label", Value: "LABEL", Help: "call standard input LABEL", Set: cli.Text(&c.Label)},
			{Short: 'T', Long: "initial-tab", Help: "start the text of each line at a tab stop", Set: on(&c.Print.InitialTab)},
			{Short: 'Z', Long: "null", Help: "put NUL after each file name", Set: on(&c.Print.NullAfterName)},
			{Long: "color", Alias: "colour", Value: "WHEN", Optional: true, Suggest: cli.Words("always", "never", "auto"), Help: "highlight matches: always, never or auto; GREP_COLORS sets the colours", Set: c.setColor},
			{Long: "line-buffered", Help: "write each line without delay", Set: on(&c.Print.LineBuffered)},
		}}, {Title: "Context", Flags: []cli.Flag{
			{Short: 'A', Long: "after-context", Value: "NUM", Help: "print NUM lines after each selected line", Set: contextLength(&c.after)},
			{Short: 'B', Long: "before-context", Value: "NUM", Help: "print NUM lines before it", Set: contextLength(&c.before)},
			{Short: 'C', Long: "context", Value: "NUM", Help: "print NUM lines on both sides", Set: contextLength(&c.context)},
			{Short: cli.Digits, Value: "NUM", Help: "the same as -C NUM", Set: contextLength(&c.context)},
			{Long: "group-separator", Value: "SEP", Help: "print SEP, not --, between groups of lines", Set: c.setSeparator},
			{Long: "no-group-separator", Help: "print nothing between them", Set: on(&c.noSeparator)},
		}}, {Title: "Reading files", Flags: []cli.Flag{
			{Long: "encoding", Value: "NAME", Yields: true, Suggest: input.EncodingNames, Help: "decode files that have no byte-order mark from NAME, such as windows-1252", Set: c.setEncoding},
			{Long: "decompress", Yields: true, Help: "search inside gzip, zstd, xz and bzip2 data", Set: on(&c.Decoding.Decompress)},
			{Long: "binary-files", Value: "TYPE", Choices: []string{"binary", "text", "without-match"}, Help: "treat files with NUL bytes as binary (report a match, print no lines), text or without-match", Set: c.setBinary},
			{Short: 'a', Long: "text", Help: "the same as --binary-files=text", Set: cli.Assign(&c.Search.Binary, search.BinaryText)},
			{Short: 'I', Help: "the same as --binary-files=without-match", Set: cli.Assign(&c.Search.Binary, search.BinarySkip)},
			{Short: 'z', Long: "null-data", Help: "lines end in NUL, not newline", Set: on(&c.query.NullData)},
			{Short: 'U', Long: "binary", Help: "search exact bytes: byte-order marks and CR are ordinary text", Set: on(&c.query.ExactBytes)},
			{Short: 'u', Long: "unix-byte-offsets", Set: func(string) error { return nil }},
		}}, {Title: "Speed", Flags: []cli.Flag{
			{Short: 'j', Long: "threads", Value: "NUM", Yields: true, Help: "use NUM threads (default: one for each processor)", Set: c.setThreads},
			{Long: "mmap", Yields: true, Help: "map files into memory (by default, large ones where that measures faster)", Set: cli.Assign(&c.Access, input.Mapped)},
			{Long: "no-mmap", Yields: true, Help: "never map them", Set: cli.Assign(&c.Access, input.Copied)},
			{Long: "backtrack-limit", Value: "STEPS", Yields: true, Help: "let back-references take STEPS steps on a line (default: 100000000)", Set: c.setBacktrackLimit},
			{Long: "explain", Yields: true, Help: "describe the search plan on standard error", Set: on(&c.Explain)},
		}}, {Title: "About", Flags: []cli.Flag{
			{Short: 'V', Long: "version", Help: "print the version", Set: on(&c.version)},
			{Long: "help", Help: "print a summary of the flags", Set: on(&c.help)},
			{Long: "no-config", Yields: true, Help: "do not read default flags from the file that " + configVariable + " names", Set: on(&c.noConfig)},
			cli.GenerateFlag(&c.generate),
		}}},
		Footer: `Examples:
  fgrep -n 'time(d )?out' app.log         numbered lines that match
  fgrep -F 'a[i]' *.go                    a plain string
  fgrep --project -n -t go TODO           the Go files of a project
  fgrep --multiline 'if .*\{\n\s*\}' a.c  a match that spans lines
  fgrep error --and disk --not retry log  lines that meet three conditions
  fgrep -o '(\d+)ms' --replace '$1' log   only a part of each match
  fgrep --decompress -c ERROR logs/*.gz   inside compressed files
  tail -f app.log | fgrep -i -A2 error    follow a log, with context

Environment:
  ` + configVariable + `  a file of default flags, one argument a line
  GREP_COLORS        the colours of --color
  LC_ALL             if it is C or POSIX, each byte is a character

Called as grep or egrep, the program takes GNU grep's defaults: basic or
extended expressions, exact bytes, the locale, and no file of default flags.

The exit status is 0 if a line was selected, 1 if none was, and 2 after an error
(unless -q found a line).`,
	}
}
