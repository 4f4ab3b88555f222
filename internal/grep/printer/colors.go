package printer

import "strings"

// Colors are the terminal attributes of each part of the output.
type Colors struct {
	selectedMatch, contextMatch paint
	selectedLine, contextLine   paint
	fileName, separator         paint
	lineNumber, byteOffset      paint
	reverse                     bool // an inverted query swaps selectedLine and contextLine
}

// A paint is the escape sequences around coloured text. Both are empty for plain text.
type paint struct{ on, off string }

func (p paint) around(text string) string { return p.on + text + p.off }

// ParseColors returns GNU grep's colours, as changed by the values of GREP_COLORS and the older
// GREP_COLOR. Like GNU grep, it skips unknown names and stops at the first malformed entry.
func ParseColors(grepColors, grepColor string) Colors {
	codes := map[string]string{"ms": "01;31", "mc": "01;31", "fn": "35", "ln": "32", "bn": "32", "se": "36"}
	if grepColor != "" && isCode(grepColor) {
		codes["ms"], codes["mc"] = grepColor, grepColor
	}
	erase, reverse := "\x1b[K", false
	for entry := range strings.SplitSeq(grepColors, ":") {
		name, code, hasCode := strings.Cut(entry, "=")
		if hasCode && (name == "" || !isCode(code)) {
			break
		}
		switch {
		case name == "ne":
			erase = ""
		case name == "rv":
			reverse = true
		case name == "mt":
			if hasCode {
				codes["ms"] = code
			}
			codes["mc"] = codes["ms"]
		case hasCode:
			codes[name] = code
		}
	}
	of := func(name string) paint {
		if codes[name] == "" {
			return paint{}
		}
		return paint{"\x1b[" + codes[name] + "m" + erase, "\x1b[m" + erase}
	}
	return Colors{
		selectedMatch: of("ms"), contextMatch: of("mc"),
		selectedLine: of("sl"), contextLine: of("cx"),
		fileName: of("fn"), separator: of("se"),
		lineNumber: of("ln"), byteOffset: of("bn"),
		reverse: reverse,
	}
}

func isCode(s string) bool { return strings.Trim(s, "0123456789;") == "" }
