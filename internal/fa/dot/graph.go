// Package dot parses Graphviz's language into nodes and edges, each with its line and with the
// attributes that can bear on an automaton. The parsers in Go's libraries keep no lines for messages.
package dot

import (
	"html"
	"slices"
	"strings"
)

// An Error is a fault in the text.
type Error struct {
	Line int
	Err  error
}

// A Graph is a digraph with its subgraphs dissolved.
type Graph struct {
	Line   int
	Strict bool   // Graphviz draws only one edge from a node to another; Edges has them all
	Nodes  []Node // in the order in which they first appear
	Edges  []Edge
}

// A Node has its own attributes, and the defaults that were in force where it first appeared.
type Node struct {
	Attributes
	ID   string
	Line int
}

// An Edge joins two places in Graph.Nodes.
type Edge struct {
	*Attributes // shared by the edges of one statement
	From, To    int
	Line        int
}

// Attributes are empty where they are not set.
type Attributes struct {
	Label, OuterLabel       Label // the second is xlabel, headlabel or taillabel
	Shape, Style, Direction string
	Peripheries             string
}

// HasStyle reports whether a style is among those listed.
func (a *Attributes) HasStyle(style string) bool {
	return slices.Contains(strings.FieldsFunc(a.Style, func(r rune) bool { return r == ',' || r == ' ' }), style)
}

// weight is the number of edges that the attributes count as. One long default may serve many nodes
// or edges, and is read again for each.
func (a *Attributes) weight() int64 {
	const bytesPerEdge = 256 // so that the attributes which people write weigh nothing
	return int64(len(a.Label.source)+len(a.OuterLabel.source)+len(a.Shape)+len(a.Style)+len(a.Peripheries)) / bytesPerEdge
}

// setters has the attributes that are kept.
var setters = map[string]func(*Attributes, token){
	"label":       func(a *Attributes, value token) { a.Label = labelOf(value) },
	"xlabel":      setOuterLabel,
	"headlabel":   setOuterLabel,
	"taillabel":   setOuterLabel,
	"shape":       func(a *Attributes, value token) { a.Shape = strings.ToLower(value.text) },
	"style":       func(a *Attributes, value token) { a.Style = strings.ToLower(value.text) },
	"dir":         func(a *Attributes, value token) { a.Direction = strings.ToLower(value.text) },
	"peripheries": func(a *Attributes, value token) { a.Peripheries = value.text },
}

func setOuterLabel(a *Attributes, value token) { a.OuterLabel = labelOf(value) }

func labelOf(value token) Label { return Label{value.text, value.kind == htmlID, true} }

// A Label is text with Graphviz's escapes, or HTML.
type Label struct {
	source string
	isHTML bool
	IsSet  bool
}

// Text returns the label as it is shown, with \n between its lines. The escape \N stands for the given name.
func (l Label) Text(name string) string {
	if l.isHTML {
		return withoutTags(l.source)
	}
	var text strings.Builder
	rest := html.UnescapeString(l.source)
	for {
		before, after, _ := strings.Cut(rest, `\`)
		text.WriteString(before)
		if after == "" {
			return text.String()
		}
		switch after[0] {
		case 'n', 'l', 'r':
			text.WriteByte('\n')
		case 'N':
			text.WriteString(name)
			name = "" // so that a short label cannot stand for a huge text
		default:
			text.WriteByte(after[0])
		}
		rest = after[1:]
	}
}

// LostEscape returns the first escape that patterns use for a class, and that Graphviz shows as a bare letter, or "".
func (l Label) LostEscape() string {
	for at := 0; at+1 < len(l.source) && !l.isHTML; at++ {
		if l.source[at] != '\\' {
			continue
		}
		at++
		if strings.IndexByte("dDwWsSt", l.source[at]) >= 0 {
			return l.source[at-1 : at+1]
		}
	}
	return ""
}

func withoutTags(source string) string {
	var text strings.Builder
	for source != "" {
		before, rest, _ := strings.Cut(source, "<")
		text.WriteString(html.UnescapeString(before))
		var tag string
		tag, source, _ = strings.Cut(rest, ">")
		tag = strings.ToLower(tag)
		if strings.HasPrefix(tag, "br") || tag == "/td" {
			text.WriteByte('\n')
		}
	}
	return text.String()
}
