package spec

import (
	"go/token"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/clip"
)

// Options are the settings of %option lines and of the command line.
type Options struct {
	IgnoreCase, Unicode, NoDefault bool
	Debug, Main                    bool
	Lineno, NoLineno               bool // at most one: the spec says whether lines are counted for it
	LexCompat, POSIXCompat         bool
	NoInput, NoUnput               bool // the names input and unput are the user's own
	NoLines, NoWarn                bool
	Stdout, Verbose                bool
	Goyacc                         bool

	Prefix, Outfile, Package string
	GoyaccPrefix             string
	ExtraType, PreAction     Code

	MaxToken int // in bytes; 0 for no limit
}

// inert are the options that only tune flex's C, or switch on what is always there.
var inert = strings.Fields(`7bit 8bit align always-interactive ansi-definitions ansi-prototypes array backup
	batch bison-locations c++ ecs fast full hex interactive meta-ecs never-interactive perf-report pointer read
	reentrant reject stack stdinit tables-verify unistd yymore yywrap yyalloc yyrealloc yyfree
	yy_push_state yy_pop_state yy_top_state yy_scan_buffer yy_scan_bytes yy_scan_string
	yyget_column yyget_debug yyget_extra yyget_in yyget_leng yyget_lineno yyget_lloc yyget_lval yyget_out yyget_text
	yyset_column yyset_debug yyset_extra yyset_in yyset_lineno yyset_lloc yyset_lval yyset_out`)

var inertWithValue = strings.Fields(`bufsize header header-file tables-file yyclass yylmax`)

// flag returns the field that an option without a value sets, and what it sets it to.
func (o *Options) flag(name string) (field *bool, value bool) {
	switch name {
	case "case-insensitive", "caseless":
		return &o.IgnoreCase, true
	case "case-sensitive", "caseful":
		return &o.IgnoreCase, false
	case "unicode":
		return &o.Unicode, true
	case "default":
		return &o.NoDefault, false
	case "yylineno":
		return &o.Lineno, true
	case "lex-compat":
		return &o.LexCompat, true
	case "posix-compat":
		return &o.POSIXCompat, true
	case "debug":
		return &o.Debug, true
	case "main":
		return &o.Main, true
	case "input":
		return &o.NoInput, false
	case "unput":
		return &o.NoUnput, false
	case "line":
		return &o.NoLines, false
	case "warn":
		return &o.NoWarn, false
	case "stdout":
		return &o.Stdout, true
	case "verbose":
		return &o.Verbose, true
	case "goyacc", "bison-bridge":
		return &o.Goyacc, true
	}
	if slices.Contains(inert, name) {
		return new(bool), true
	}
	if rest, ok := strings.CutPrefix(name, "no"); ok && !strings.HasPrefix(rest, "nono") {
		field, value = o.flag(rest)
	}
	return field, !value
}

func (o *Options) compat() syntax.Compat {
	switch {
	case o.LexCompat:
		return syntax.LexCompat
	case o.POSIXCompat:
		return syntax.POSIXCompat
	}
	return 0
}

// IsName reports whether s can be a prefix or the name of a package.
func IsName(s string) bool { return token.IsIdentifier(s) && s != "_" }

// options parses the rest of a %option line.
func (p *parser) options() {
	for p.skipComments(); !p.eat("\n"); p.skipComments() {
		at := p.pos
		name := strings.ToLower(p.span(func(c byte) bool { return !isSpace(c) && c != '=' }))
		if p.skipBlanks(); p.eat("=") {
			p.skipBlanks()
			p.setValue(at, name, p.optionValue())
		} else {
			p.setFlag(at, name)
		}
	}
}

// optionValue reads a word, or text in double quotes or back quotes, which has no escapes.
func (p *parser) optionValue() Code {
	at := p.pos
	if !p.eat(`"`) && !p.eat("`") {
		return Code{p.span(func(c byte) bool { return !isSpace(c) }), at}
	}
	quote := p.text[at]
	value := p.span(func(c byte) bool { return c != quote && c != '\n' })
	if !p.eat(string(quote)) {
		p.fail(at, "the option's value has no closing %c", quote)
	}
	if !isSpace(p.text[p.pos]) {
		p.fail(p.pos, "text follows the option's value; put a value that holds double quotes in back quotes")
	}
	return Code{value, at + 1}
}

func (p *parser) setFlag(at int, name string) {
	field, value := p.Options.flag(name)
	if field == nil {
		p.setValue(at, name, Code{Offset: at})
		return
	}
	*field = value
	if field == &p.Options.Lineno {
		p.Options.NoLineno = !value
	}
}

// tokenLimit reads the value of max-token, which must fit an int on every machine.
func (p *parser) tokenLimit(at int, value Code) int {
	if value.Text == "" {
		p.fail(at, `%%option max-token needs a value, as in max-token="65536"`)
	}
	limit, err := strconv.ParseInt(value.Text, 10, 32)
	if err != nil || limit < 1 {
		p.fail(value.Offset, "the value of %%option max-token must be a number of bytes from 1 to %d, in plain digits", math.MaxInt32)
	}
	return int(limit)
}

func (p *parser) setValue(at int, name string, value Code) {
	o := &p.Options
	isName := false
	switch name {
	case "prefix":
		o.Prefix, isName = value.Text, true
	case "package":
		o.Package, isName = value.Text, true
	case "goyacc":
		o.Goyacc, o.GoyaccPrefix, isName = true, value.Text, true
	case "outfile":
		o.Outfile = value.Text
	case "extra-type":
		o.ExtraType = value
	case "pre-action":
		o.PreAction = value
	case "max-token":
		o.MaxToken = p.tokenLimit(at, value)
	default:
		if field, _ := o.flag(name); field != nil {
			p.fail(at, "%%option %s takes no value", name)
		} else if !slices.Contains(inertWithValue, name) {
			p.fail(at, "unknown option %q", clip.Text(name))
		}
	}
	if value.Text == "" {
		p.fail(at, `%%option %s needs a value, as in %[1]s="..."`, name)
	}
	if isName && !IsName(value.Text) {
		p.fail(value.Offset, "the value of %%option %s must be a Go identifier", name)
	}
}
