package emit

import (
	"embed"
	"fmt"
	"strings"
	"text/template"

	"github.com/kleene/kleene/internal/lexgen/analysis"
	"github.com/kleene/kleene/internal/lexgen/gocode"
	"github.com/kleene/kleene/internal/lexgen/spec"
)

// The skeleton is the code that scanners have in common.
//
//go:embed skeleton
var skeleton embed.FS

// features is what the skeleton may ask about a scanner. It leaves out the fields and code that a scanner does not need.
type features struct {
	gocode.Names
	spec.Options

	// What the user has left for the scanner to declare.
	Main, Error, NewString, ResetString bool

	Anchors, Rejects, Unputs, RewindsInput, SkipsMark bool

	OwnLines bool // the actions count yylineno themselves
	Stack    bool // of start conditions
	Final    bool // some <<EOF>> rule gives one token for ever
	Idles    bool // some <<EOF>> rule never returns
	Variable bool // some rule has variable trailing context
	Direct   bool

	ExtraType       string
	Trails          []cut
	Open, LastClass int32
	LastRun         rune // from here on, all characters are of LastClass
	Classes         int
	Lanes           *lanes
	methods         map[string]bool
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
	p := g.program
	f := features{
		Names:   p.Names,
		Options: g.spec.Options,

		Main:        g.spec.Options.Main && !p.HasMain,
		Error:       !p.HasError,
		NewString:   !p.Takes("New" + p.Names.Lexer + "String"),
		ResetString: !p.Takes(p.Names.Lexer + ".ResetString"),

		Anchors:      g.anchors(),
		Rejects:      g.rejects(),
		Unputs:       p.Uses&gocode.Unput != 0,
		RewindsInput: p.RewindsInput,
		SkipsMark:    g.SkipsMark,
		OwnLines:     p.OwnLines,
		Stack:        p.Methods["pushState"] || p.Methods["popState"] || p.Methods["topState"],
		Final:        g.hasEndAction(func(a gocode.Action) bool { return a.Final }),
		Idles:        g.hasEndAction(neverReturns),
		Direct:       g.hasDirect(),

		Open:    g.Open,
		Classes: g.Alphabet.Len(),
		Lanes:   g.lanes,
		methods: p.Methods,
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
		g.printf("%s", before)
		if hasExtra {
			g.write("Extra "+g.program.ExtraType.Text+"\n", g.program.ExtraType.Line)
		}
		g.printf("%s\n", after)
	}
	return nil
}
