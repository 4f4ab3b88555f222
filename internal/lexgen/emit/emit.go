// Package emit writes a scanner as one Go file.
//
// A scanner has three matchers, each of which leaves its doubts to the one before. walk follows
// compressed tables and can do everything. match is the busiest states written out as code.
// The lanes find the tokens of long inputs ahead of time, with no branch to mispredict.
package emit

import (
	"bytes"
	"embed"
	"fmt"
	"slices"
	"strings"
	"text/template"

	"github.com/kleene/kleene/internal/lexgen/analysis"
	"github.com/kleene/kleene/internal/lexgen/gocode"
	"github.com/kleene/kleene/internal/lexgen/spec"
)

// In the skeleton and in all code written here, «p» stands for the start of an unexported
// name and «Lexer» for the lexer's type.
//
//go:embed skeleton
var skeleton embed.FS

// A Target says where a scanner goes.
type Target struct {
	Package  string
	File     string // the output's name, without its folder
	SpecPath string // the way from that folder to the spec
}

// Banner returns the first line of the scanner.
func (t Target) Banner() string {
	return gocode.BannerStart + printable(t.SpecPath) + ". DO NOT EDIT.\n"
}

// Stats are the sizes of a scanner, and the names that it declares.
type Stats struct {
	TableBytes, DirectStates, Keywords int
	Names                              []string // at the top level; the members of its type are written Type.Name
}

type generator struct {
	*analysis.Automaton
	spec    *spec.Spec
	program *gocode.Program
	names   *strings.Replacer
	stats   Stats

	out       bytes.Buffer
	specLines []int // for each line of out, its line in the spec, or 0
}

// Scanner returns the Go file for a spec.
func Scanner(s *spec.Spec, program *gocode.Program, a *analysis.Automaton, target Target) ([]byte, Stats, error) {
	g := &generator{Automaton: a, spec: s, program: program}
	g.names = strings.NewReplacer("«p»", program.Names.Private, "«Lexer»", program.Names.Lexer)
	direct := g.direct()

	g.printf("%s\n", target.Banner())
	for _, header := range program.Header {
		g.write(strings.TrimLeft(header.Text, " \t\n"), 0)
	}
	g.printf("package %s\n\n", target.Package)
	g.imports(direct)
	g.user(program.Decls...)
	if err := g.skeleton("api"); err != nil {
		return nil, Stats{}, err
	}
	g.next()
	g.printf("%s", direct)
	if err := g.skeleton("lanes", "walk", "actions", "input"); err != nil {
		return nil, Stats{}, err
	}
	g.tables()
	g.user(program.Epilogue)
	code, err := g.finish(target)
	return code, g.stats, err
}

// write appends text whose first line is the given line of the spec, or 0 for our own.
func (g *generator) write(text string, line int) {
	g.out.WriteString(text)
	for i := range strings.Count(text, "\n") {
		g.specLines = append(g.specLines, line+min(line, 1)*i)
	}
}

// printf appends code of our own. The user's text must not pass through it, or its «p» would change.
func (g *generator) printf(format string, args ...any) {
	g.write(g.names.Replace(fmt.Sprintf(format, args...)), 0)
}

func (g *generator) user(fragments ...gocode.Fragment) {
	for _, f := range fragments {
		if strings.TrimSpace(f.Text) != "" {
			g.write(f.Text+"\n\n", f.Line)
		}
	}
}

func (g *generator) imports(direct string) {
	g.user(g.program.Imports...)
	g.printf("import (\n«p»Bytes %q\n«p»Fmt %q\n«p»IO %q\n«p»Iter %q\n«p»OS %q\n", "bytes", "fmt", "io", "iter", "os")
	if g.lanes() != nil {
		g.printf("«p»Binary %q\n", "encoding/binary")
	}
	if g.lanes() != nil || strings.Contains(direct, "«p»Bits.") {
		g.printf("«p»Bits %q\n", "math/bits")
	}
	if g.spec.Options.Unicode {
		g.printf("«p»UTF8 %q\n", "unicode/utf8")
	}
	g.printf(")\n\n")
}

// Rules are numbered from 1 in a scanner, where 0 means none.
func (g *generator) defaultRule() int { return len(g.spec.Rules) + 1 }
func (g *generator) endRule() int     { return len(g.spec.Rules) + 2 } // for conditions with no <<EOF>>

// rule returns the rule that wins in a state.
func (g *generator) rule(state int32) int {
	if len(g.Accepts[state]) == 0 {
		return 0
	}
	return int(g.Accepts[state][0]) + 1
}

func (g *generator) trail(rule int) analysis.Trail {
	if rule > len(g.Trails) {
		return analysis.Trail{}
	}
	return g.Trails[rule-1]
}

func (g *generator) rejects() bool { return g.program.Uses&gocode.Reject != 0 }

// anchors reports whether anything asks where lines start.
func (g *generator) anchors() bool {
	return g.program.Methods["atLineStart"] || g.program.Methods["setLineStart"] ||
		slices.ContainsFunc(g.spec.Rules, func(r spec.Rule) bool { return r.Pattern != nil && r.Pattern.BeginLine })
}

func (g *generator) hasFinal() bool {
	return slices.ContainsFunc(g.spec.Rules, func(r spec.Rule) bool { return r.Pattern == nil && g.program.Actions[r.Action].Final })
}

// next writes the method that runs the actions. In them break and continue both go on scanning.
func (g *generator) next() {
	g.printf("// Next runs the rules until an action returns, and gives its result, or 0 at the end.\n")
	method := "Next"
	if g.lanes() != nil {
		g.quickNext()
		method = "yyact"
	}
	g.printf("func (yy *«Lexer») %s() int {\n", method)
	if g.spec.Options.Goyacc {
		g.printf("if yy.yylval == nil {\nyy.yylval = new(%s)\n}\n", g.program.Names.SymType)
	}
	g.user(g.program.Prologue...)
	matcher := "match"
	if g.rejects() {
		g.printf("yyscan:\n")
	}
	if !g.hasDirect() {
		matcher = "walk"
	}
	g.printf("for {\nswitch yy.yyscanner.%s() {\ncase 0:\nreturn 0\n", matcher)
	const leave = "if !yy.PopInput() {\nreturn 0\n}\n"
	for first, last := 0, 0; first < len(g.spec.Rules); first = last {
		number := g.spec.Rules[first].Action
		var matches, ends []string
		for ; last < len(g.spec.Rules) && g.spec.Rules[last].Action == number; last++ {
			if g.spec.Rules[last].Pattern != nil {
				matches = append(matches, fmt.Sprint(last+1))
			} else {
				ends = append(ends, fmt.Sprint(last+1))
			}
		}
		action := g.program.Actions[number]
		if matches != nil {
			g.printf("case %s:\n", strings.Join(matches, ", "))
			g.preAction()
			g.write(action.Text+"\n", action.Line)
		}
		if ends != nil {
			g.printf("case %s:\n", strings.Join(ends, ", "))
			if action.Uses&gocode.Returns == 0 { // it would run for ever
				g.printf("if yy.yyscanner.idle() {\n%scontinue\n}\n", leave)
			}
			if action.Final {
				g.printf("yy.yyscanner.final = yy.yyscanner.condition + 1\n")
			}
			g.write(action.Text+"\n", action.Line)
		}
	}
	g.printf("case %d:\n", g.defaultRule())
	if g.spec.Options.NoDefault {
		g.printf("yy.yyscanner.unmatched()\nreturn 0\n")
	} else {
		g.preAction()
		g.printf("yy.yyscanner.echo()\n")
	}
	g.printf("case %d:\n%s}\n}\n}\n\n", g.endRule(), leave)
}

func (g *generator) preAction() {
	if pre := g.program.PreAction; !pre.Empty {
		g.write(pre.Text+"\n", pre.Line)
	}
}

// features is what the skeleton may ask about a scanner.
type features struct {
	gocode.Names
	Unicode, NoDefault, Debug, Main, Goyacc, HasError bool
	Anchors, Rejects, Unputs, RewindsInput            bool
	OwnLines                                          bool // the actions count yylineno themselves
	SkipsMark                                         bool
	Final                                             bool // some <<EOF>> rule gives one token for ever
	ExtraType                                         string
	Trails                                            []cut
	Variable                                          bool // some rule has variable trailing context
	Open, LastClass                                   int32
	LastRun                                           rune // from here on, all characters are of LastClass
	Classes                                           int
	Lanes                                             *lanes
	methods                                           map[string]bool
}

// A cut is the statement that takes a rule's trailing context off n.
type cut struct {
	Rule int
	Cut  string
}

// Calls reports whether a macro needs this method of the scanner's state.
func (f features) Calls(method string) bool { return f.methods[method] }

// extraField stands in the skeleton's output for the one line that holds the user's text.
const extraField = "«extra»\n"

func (g *generator) features() features {
	o, p := &g.spec.Options, g.program
	f := features{
		Names: p.Names, Unicode: o.Unicode, NoDefault: o.NoDefault, Debug: o.Debug,
		Main: o.Main && !p.HasMain, Goyacc: o.Goyacc, HasError: p.HasError,
		Anchors: g.anchors(), Rejects: g.rejects(), Unputs: p.Uses&gocode.Unput != 0, RewindsInput: p.RewindsInput,
		OwnLines: p.OwnLines, SkipsMark: g.SkipsMark, Final: g.hasFinal(),
		Open: g.Open, Classes: g.Alphabet.Len(), methods: p.Methods, Lanes: g.lanes(),
	}
	if p.ExtraType.Text != "" {
		f.ExtraType = extraField
	}
	f.LastRun, f.LastClass = g.lastRun()
	for i, t := range g.Trails {
		switch t.Kind {
		case analysis.FixedTail:
			f.Trails = append(f.Trails, cut{i + 1, fmt.Sprintf("n -= %d", t.Len)})
		case analysis.FixedHead:
			f.Trails = append(f.Trails, cut{i + 1, fmt.Sprintf("n = %d", t.Len)})
		case analysis.Variable:
			f.Trails = append(f.Trails, cut{i + 1, fmt.Sprintf("n = s.split(%d, %d, n)", t.Head, t.Tail)})
			f.Variable = true
		}
	}
	return f
}

func (g *generator) skeleton(parts ...string) error {
	f := g.features()
	for _, part := range parts {
		t, err := template.ParseFS(skeleton, "skeleton/"+part+".tmpl")
		if err != nil {
			return err
		}
		var text strings.Builder
		if err := t.Execute(&text, f); err != nil {
			return err
		}
		before, after, hasExtra := strings.Cut(text.String(), extraField)
		if g.printf("%s", before); hasExtra {
			g.write("Extra "+g.program.ExtraType.Text+"\n", g.program.ExtraType.Line)
		}
		g.printf("%s\n", after)
	}
	return nil
}
