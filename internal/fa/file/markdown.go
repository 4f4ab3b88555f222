package file

import (
	"html"
	"strings"
)

// readMarkedUpTable reads a table as it is typed, or if that fails as Markdown displays it.
func readMarkedUpTable(text string, maxStates int) (*File, *Error) {
	f, fault := readTable(text, maxStates)
	if fault == nil {
		return f, nil
	}
	plain := withoutMarkup(text)
	if plain == text {
		return nil, fault
	}
	return readTable(plain, maxStates)
}

// checkMarkup warns of a name in a table with bars whose stars Markdown would read otherwise.
func (b *builder) checkMarkup(line int, text, name string) {
	switch {
	case !strings.Contains(text, "|"):
	case strings.HasPrefix(name, `\*`):
		b.warn(line, `\* is read as part of a name, not as the mark of an accepting state; leave out the backslash`)
	case strings.Contains(text, "*"+name+"*"):
		b.warn(line, "stars round a name are read as the mark of an accepting state, not as bold or italic type; the mark is one *")
	}
}

// withoutMarkup takes Markdown's decoration out of the cells between bars. Each line keeps its number.
func withoutMarkup(text string) string {
	var b strings.Builder
	for line := range strings.Lines(text) {
		if !strings.Contains(line, "|") || isRule(line, true) {
			b.WriteString(line)
			continue
		}
		separator := ""
		for cell := range strings.SplitSeq(strings.TrimSuffix(line, "\n"), "|") {
			b.WriteString(separator + displayed(cell))
			separator = "|"
		}
		b.WriteByte('\n')
	}
	return b.String()
}

// inlineMarkup has the escapes, tags and bits of TeX that tables of automata use.
var inlineMarkup = strings.NewReplacer(
	`\*`, "*", `\_`, "_", `\{`, "{", `\}`, "}", `\>`, ">", `\-`, "-",
	"<sub>", "", "</sub>", "", "<b>", "", "</b>", "",
	`\rightarrow`, "→", `\to`, "→", `\varepsilon`, "ε", `\epsilon`, "ε", `\lambda`, "λ",
	`\delta`, "δ", `\Sigma`, "Σ", `\emptyset`, "∅", `\varnothing`, "∅",
)

func displayed(cell string) string {
	const hiddenStar = "\x00" // no text has it, and it keeps an escaped star out of the pairs
	cell = strings.ReplaceAll(cell, `\*`, hiddenStar)
	for _, mark := range []string{"`", "$", "**", "__"} {
		if strings.Count(cell, mark)%2 == 0 {
			cell = strings.ReplaceAll(cell, mark, "")
		}
	}
	cell = inlineMarkup.Replace(strings.ReplaceAll(cell, hiddenStar, "*"))
	decoded := html.UnescapeString(cell)
	if strings.ContainsAny(decoded, "|\n\r") { // which would move the cells
		return cell
	}
	return decoded
}

// withoutTeX spells q_{0} as q_0, and a text that has \delta as TeX would set it. Each line keeps its number.
func withoutTeX(text string) string {
	if strings.Contains(text, `\delta`) {
		withoutMath := strings.NewReplacer(`\$`, `\$`, "$", "", "\\\\\n", "\n")
		text = inlineMarkup.Replace(withoutMath.Replace(text))
	}
	var b strings.Builder
	for text != "" {
		before, after, found := strings.Cut(text, "_{")
		b.WriteString(before)
		index := leadingName(after)
		text = after
		if rest, closed := strings.CutPrefix(after[len(index):], "}"); closed {
			b.WriteString("_" + index)
			text = rest
		} else if found {
			b.WriteString("_{")
		}
	}
	return b.String()
}
