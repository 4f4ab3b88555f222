// The rules of query.l for re2go. The text must end in a NUL, and hold no other.
package main

type re2goQuery struct {
	text  string
	end   int
	Extra values
}

func (l *re2goQuery) next() int {
	text, p, marker := l.text, l.end, 0
	for {
		start := p
		/*!re2c
		re2c:yyfill:enable = 0;
		re2c:define:YYCTYPE = byte;
		re2c:define:YYPEEK = "text[p]";
		re2c:define:YYSKIP = "p++";
		re2c:define:YYBACKUP = "marker = p";
		re2c:define:YYRESTORE = "p = marker";

		[\x00] { return 0 }
		[ \t\n]+ { continue }
		'select' { l.end = p; return SELECT }
		'from' { l.end = p; return FROM }
		'where' { l.end = p; return WHERE }
		'and' { l.end = p; return AND }
		'or' { l.end = p; return OR }
		'not' { l.end = p; return NOT }
		'in' { l.end = p; return IN }
		'like' { l.end = p; return LIKE }
		'is' { l.end = p; return IS }
		'null' { l.end = p; return NULL }
		'order' { l.end = p; return ORDER }
		'by' { l.end = p; return BY }
		'desc' { l.end = p; return DESC }
		'limit' { l.end = p; return LIMIT }
		[a-zA-Z_][a-zA-Z0-9_]* { l.end = p; l.Extra.text = text[start:p]; return NAME }
		[0-9]+ { l.end = p; l.Extra.number = decimal([]byte(text[start:p])); return NUMBER }
		[0-9]+ "." [0-9]+ { l.end = p; l.Extra.text = text[start:p]; return NUMBER }
		['] ([^'\n\x00] | "''")* ['] { l.end = p; l.Extra.text = text[start+1 : p-1]; return QUOTED }
		"=" { l.end = p; return EQUAL }
		"<>" | "!=" { l.end = p; return UNEQUAL }
		"<=" { l.end = p; return ATMOST }
		">=" { l.end = p; return ATLEAST }
		[-+*/(),.<>] { l.end = p; return int(text[start]) }
		* { l.end = p; return INVALID }
		*/
	}
}

func init() {
	scanners["re2go-query"] = func(in input) (sum uint32) {
		for _, line := range in.endedLines {
			l := re2goQuery{text: line}
			for kind := l.next(); kind != 0; kind = l.next() {
				sum = add(sum, kind, l.Extra.digest())
			}
		}
		return sum
	}
}
