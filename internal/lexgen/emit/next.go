package emit

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/kleene/kleene/internal/lexgen/gocode"
)

// leave is the code for the end of an input.
const leave = "if !yy.PopInput() {\nreturn 0\n}\n"

// next writes the method that finds matches and runs their actions. In these break and continue both go on scanning.
//
// The code that finds a match stands inside it, since a call for each token would cost a tenth of
// the time. That code gets a method of its own only where the user hides a name that it may need.
func (g *generator) next(match string) {
	g.printf("// Next runs the rules until an action returns, and gives its result, or 0 at the end.\n")
	g.printf("func (yy *«Lexer») Next() int {\n")
	if g.spec.Options.Goyacc {
		g.printf("if yy.yylval == nil {\nyy.yylval = new(%s)\n}\n", g.program.Names.SymType)
	}
	g.user(g.program.Prologue...)
	if g.rejects() {
		g.printf("yyscan:\n")
	}
	if g.program.HidesBuiltins {
		g.printf("for {\nswitch yy.yymatch() {\n")
		g.actions()
		g.printf("}\n}\n}\n\nfunc (yy *«Lexer») yymatch() int {\n%sreturn «p»Rule\n}\n\n", match)
	} else {
		g.printf("for {\n%sswitch «p»Rule {\n", match)
		g.actions()
		g.printf("}\n")
		g.labelledActions()
		g.printf("}\n}\n\n")
	}
	if g.lanes != nil {
		g.laneResults()
	}
}

// actions writes a case for each rule.
func (g *generator) actions() {
	g.printf("case 0:\nreturn 0\n")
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
			if g.jumpedTo[number] {
				g.printf("goto «p»Action%d\n", number)
			} else {
				g.matchAction(action)
			}
		}
		if ends != nil {
			g.printf("case %s:\n", strings.Join(ends, ", "))
			g.endAction(action)
		}
	}
	g.printf("case %d:\n", g.defaultRule())
	if g.spec.Options.NoDefault {
		g.printf("yy.yyscanner.unmatched()\nreturn 0\n")
	} else {
		g.preAction()
		g.printf("yy.yyscanner.echo()\n")
	}
	g.printf("case %d:\n%s", g.endRule(), leave)
}

// jumpsToActions reports whether actions may stand outside the switch, where the direct code reaches them
// without a second branch by table. One that falls through needs the next to stay its neighbour.
func (g *generator) jumpsToActions() bool {
	return !g.program.HidesBuiltins && !g.program.FallsThrough
}

// labelledActions writes those actions, each in a switch of its own for break to leave.
func (g *generator) labelledActions() {
	for _, number := range slices.Sorted(maps.Keys(g.jumpedTo)) {
		g.printf("continue\n«p»Action%d:\nswitch 0 {\ncase 0:\n", number)
		g.matchAction(g.program.Actions[number])
		g.printf("}\n")
	}
}

func (g *generator) matchAction(action gocode.Action) {
	g.preAction()
	g.write(action.Text+"\n", action.Line)
}

func neverReturns(action gocode.Action) bool { return action.Uses&gocode.Returns == 0 }

func (g *generator) endAction(action gocode.Action) {
	if neverReturns(action) { // it would run for ever
		g.printf("if yy.yyscanner.idle() {\n%scontinue\n}\n", leave)
	}
	if action.Final {
		g.printf("yy.yyscanner.final = yy.yyscanner.condition + 1\n")
	}
	g.write(action.Text+"\n", action.Line)
}

func (g *generator) preAction() {
	if pre := g.program.PreAction; !pre.Empty {
		g.write(pre.Text+"\n", pre.Line)
	}
}
