// Package emit writes a scanner as one Go file.
//
// A scanner has three matchers, each of which leaves its doubts to the one before. walk follows
// compressed tables and can do everything. The direct code is the busiest states written out as Go.
// The lanes find the tokens of long inputs ahead of time, with no branch to mispredict.
//
// In the skeleton and in all code written here, «p» stands for the start of an unexported
// name and «Lexer» for the lexer's type.
package emit

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/kleene/kleene/internal/lexgen/analysis"
	"github.com/kleene/kleene/internal/lexgen/gocode"
	"github.com/kleene/kleene/internal/lexgen/spec"
)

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
	lanes   *lanes // nil if there are none
	stats   Stats

	jumpedTo map[int]bool // the actions that the direct code goes to by a label

	out       bytes.Buffer
	specLines []int // for each line of out, its line in the spec, or 0
}

// Scanner returns the Go file for a spec.
func Scanner(s *spec.Spec, program *gocode.Program, a *analysis.Automaton, target Target) ([]byte, Stats, error) {
	g := &generator{Automaton: a, spec: s, program: program, jumpedTo: map[int]bool{}}
	g.names = strings.NewReplacer("«p»", program.Names.Private, "«Lexer»", program.Names.Lexer)
	g.lanes = g.planLanes()
	match, tables := g.match()

	g.printf("%s\n", target.Banner())
	for _, header := range program.Header {
		g.write(strings.TrimLeft(header.Text, " \t\n"), 0)
	}
	g.printf("package %s\n\n", target.Package)
	g.imports(match)
	g.user(program.Decls...)
	if err := g.skeleton("api"); err != nil {
		return nil, Stats{}, err
	}
	g.next(match)
	g.printf("%s", tables)
	if err := g.skeleton("lanes", "walk", "actions", "state", "input"); err != nil {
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

func (g *generator) imports(match string) {
	g.user(g.program.Imports...)
	g.printf("import (\n«p»Bytes %q\n«p»Fmt %q\n«p»IO %q\n«p»Iter %q\n«p»OS %q\n«p»Unsafe %q\n", "bytes", "fmt", "io", "iter", "os", "unsafe")
	if g.hasDirect() {
		g.printf("«p»Binary %q\n", "encoding/binary")
	}
	if strings.Contains(match, "«p»Bits.") {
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

// action returns that of a rule of the spec.
func (g *generator) action(rule int) gocode.Action {
	return g.program.Actions[g.spec.Rules[rule-1].Action]
}

// mayReject reports whether a rule's action, or the pre-action, has a REJECT.
func (g *generator) mayReject(rule int) bool {
	uses := g.program.PreAction.Uses
	if rule != g.defaultRule() {
		uses |= g.action(rule).Uses
	}
	return uses&gocode.Reject != 0
}

// skips reports whether a rule's matches can be passed over unseen.
func (g *generator) skips(rule int) bool {
	return rule != g.defaultRule() && g.program.PreAction.Empty && g.action(rule).Empty
}

// hasDirect reports whether the scanner has direct code. Only walk traces its matches.
func (g *generator) hasDirect() bool { return !g.spec.Options.Debug }

// anchors reports whether anything asks where lines start.
func (g *generator) anchors() bool {
	return g.program.Methods["atLineStart"] || g.program.Methods["setLineStart"] ||
		slices.ContainsFunc(g.spec.Rules, func(r spec.Rule) bool { return r.Pattern != nil && r.Pattern.BeginLine })
}

// hasEndAction reports whether the action of some <<EOF>> rule passes a test.
func (g *generator) hasEndAction(test func(gocode.Action) bool) bool {
	return slices.ContainsFunc(g.spec.Rules, func(r spec.Rule) bool { return r.Pattern == nil && test(g.program.Actions[r.Action]) })
}
