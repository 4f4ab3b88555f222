// The rules of config.l for re2go. The text must end in a NUL, and hold no other.
package main

type re2goConfig struct {
	text           []byte
	end, condition int
	Extra          values
}

const (
	inKey = iota
	inValue
	inString
)

func (l *re2goConfig) next() int {
	text, p, start, marker := l.text, l.end, 0, 0
	switch l.condition {
	case inValue:
		goto value
	case inString:
		goto quoted
	}
key:
	start = p
	/*!re2c
	re2c:yyfill:enable = 0;
	re2c:define:YYCTYPE = byte;
	re2c:define:YYPEEK = "text[p]";
	re2c:define:YYSKIP = "p++";
	re2c:define:YYBACKUP = "marker = p";
	re2c:define:YYRESTORE = "p = marker";

	blank = [ \t]+ | "#" [^\n\x00]*;

	[\x00] { return 0 }
	blank { goto key }
	"\n" { l.end = p; return NEWLINE }
	"[" [a-z0-9_.]+ "]" { l.end = p; l.Extra.number = p - start - 2; return SECTION }
	[a-z_][a-z0-9_-]* { l.end = p; l.Extra.number = p - start; return NAME }
	"=" { l.condition = inValue; goto value }
	* { l.end = p; return INVALID }
	*/
value:
	start = p
	/*!re2c
	[\x00] { return 0 }
	blank { goto value }
	"\n" { l.end = p; l.condition = inKey; return NEWLINE }
	"true" | "false" { l.end = p; l.Extra.number = 5 - (p - start); return BOOLEAN }
	[0-9]+ { l.end = p; l.Extra.number = decimal(text[start:p]); return NUMBER }
	[[\],] { l.end = p; return int(text[start]) }
	["] { l.Extra.quoted = l.Extra.quoted[:0]; l.condition = inString; goto quoted }
	* { l.end = p; return INVALID }
	*/
quoted:
	start = p
	/*!re2c
	[\x00] { return 0 }
	[^"\\\n\x00]+ { l.Extra.quoted = append(l.Extra.quoted, text[start:p]...); goto quoted }
	"\\n" { l.Extra.quoted = append(l.Extra.quoted, '\n'); goto quoted }
	"\\" [^\n\x00] { l.Extra.quoted = append(l.Extra.quoted, text[start+1]); goto quoted }
	["] { l.end = p; l.condition = inValue; return QUOTED }
	* { l.end = p; return INVALID }
	*/
}

func init() {
	scanners["re2go-config"] = func(in input) (sum uint32) {
		l := re2goConfig{text: in.text[:len(in.text)+1]}
		for kind := l.next(); kind != 0; kind = l.next() {
			sum = add(sum, kind, l.Extra.digest())
		}
		return sum
	}
}
