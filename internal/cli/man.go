package cli

import (
	"fmt"
	"strings"
)

func (c *Command) writeMan(b *strings.Builder) {
	name := c.word(0)
	b.WriteString(".TH " + strings.ToUpper(name) + " 1 \"\" Kleene \"User Commands\"\n.nh\n.ad l\n")
	b.WriteString(".SH NAME\n" + roff(name) + ` \- ` + roff(c.Purpose) + "\n")
	b.WriteString(".SH SYNOPSIS\n.B " + roff(name) + "\n" + roff(strings.TrimPrefix(c.Usage, name+" ")) + "\n")
	b.WriteString(".SH DESCRIPTION\n")
	writeProse(b, c.Summary)
	if len(c.Groups) > 0 {
		b.WriteString(".SH OPTIONS\n")
	}
	for _, g := range c.Groups {
		if len(c.Groups) > 1 {
			b.WriteString(".SS " + roff(g.Title) + "\n")
		}
		g.writeMan(b)
	}
	if len(c.Subcommands) > 0 {
		b.WriteString(".SH COMMANDS\n")
	}
	for _, sub := range c.Subcommands {
		b.WriteString(".SS " + roff(sub.Usage) + "\n")
		writeProse(b, sub.Summary)
		for _, g := range sub.Groups {
			g.writeMan(b)
		}
	}
	// A paragraph of the footer that starts with a line like "Examples:" is a section of its own.
	section := ""
	for paragraph := range strings.SplitSeq(c.Footer, "\n\n") {
		title := "NOTES"
		if first, rest, _ := strings.Cut(paragraph, "\n"); strings.HasSuffix(first, ":") && !strings.Contains(first, " ") {
			title, paragraph = strings.ToUpper(strings.TrimSuffix(first, ":")), rest
		} else if strings.HasPrefix(paragraph, "The exit status") {
			title = "EXIT STATUS"
		}
		if paragraph != "" && title != section {
			b.WriteString(".SH " + title + "\n")
			section = title
		} else if paragraph != "" {
			b.WriteString(".PP\n")
		}
		writeProse(b, paragraph)
	}
}

func (g *Group) writeMan(b *strings.Builder) {
	for i := range g.Flags {
		if f := &g.Flags[i]; f.Help != "" {
			b.WriteString(".TP\n\\fB" + roff(strings.TrimSpace(f.synopsis())) + "\\fR\n" + roff(f.Help) + "\n")
		}
	}
}

// writeProse writes lines to be filled. An indented line is an item: its head, two spaces, and its description.
func writeProse(b *strings.Builder, text string) {
	for line := range strings.Lines(text) {
		item, indented := strings.CutPrefix(strings.TrimSuffix(line, "\n"), "  ")
		switch head, description, _ := strings.Cut(item, "  "); {
		case indented:
			b.WriteString(".TP\n\\fB" + roff(head) + "\\fR\n" + roff(strings.TrimSpace(description)) + "\n")
		case item == "":
			b.WriteString(".PP\n")
		default:
			b.WriteString(roff(item) + "\n")
		}
	}
}

// roff returns one line of text, such that it is shown as written and can be copied into a shell.
func roff(text string) string {
	var b strings.Builder
	if text == "" || text[0] == '.' {
		b.WriteString(`\&`)
	}
	for _, r := range text {
		if i := strings.IndexRune("\\-'\"`^~", r); i >= 0 {
			b.WriteString([]string{`\e`, `\-`, `\(aq`, `\(dq`, `\(ga`, `\(ha`, `\(ti`}[i])
		} else if r > '~' {
			fmt.Fprintf(&b, `\[u%04X]`, r)
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}
