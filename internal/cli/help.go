package cli

import "strings"

const (
	helpColumn = 30 // where the descriptions of flags start
	helpWidth  = 80
)

// Help returns the text for --help.
func (c *Command) Help() string {
	var b strings.Builder
	b.WriteString("Usage: " + c.Usage + "\n")
	if c.Summary != "" {
		b.WriteString(c.Summary + "\n")
	}
	for _, g := range c.Groups {
		b.WriteString("\n" + g.Title + ":\n")
		for i := range g.Flags {
			if f := &g.Flags[i]; f.Help != "" {
				writeRow(&b, "  "+f.synopsis(), f.Help)
			}
		}
	}
	if c.Footer != "" {
		b.WriteString("\n" + c.Footer + "\n")
	}
	return b.String()
}

// synopsis spells the flag, as in "-m, --max-count=NUM".
func (f *Flag) synopsis() string {
	if f.Short == Digits {
		return "-" + f.Value
	}
	names, attach := "    --"+f.Long, "="
	switch {
	case f.Long == "" && f.Optional:
		names, attach = "-"+string(f.Short), ""
	case f.Long == "":
		names, attach = "-"+string(f.Short), " "
	case f.Short != 0:
		names = "-" + string(f.Short) + ", --" + f.Long
	}
	if f.Alias != "" {
		names += ", --" + f.Alias
	}
	switch {
	case f.Optional:
		return names + "[" + attach + f.Value + "]"
	case f.Value != "":
		return names + attach + f.Value
	}
	return names
}

// writeRow writes line, then text wrapped in the right-hand column.
func writeRow(b *strings.Builder, line, text string) {
	for i, word := range strings.Fields(text) {
		if i == 0 && len(line)+2 > helpColumn || len(line)+1+len(word) > helpWidth {
			b.WriteString(line + "\n")
			line = ""
		}
		line += strings.Repeat(" ", max(1, helpColumn-len(line))) + word
	}
	b.WriteString(line + "\n")
}
