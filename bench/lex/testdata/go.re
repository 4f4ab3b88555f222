// The rules of go.l for re2go. The text must end in a NUL, and hold no other.
package main

import "unsafe"

type re2goLexer struct {
	text       []byte
	start, end int
}

func (l *re2goLexer) next() int {
	text, p, marker := l.text, l.end, 0
	for {
		l.start = p
		/*!re2c
		re2c:yyfill:enable = 0;
		re2c:define:YYCTYPE = byte;
		re2c:define:YYPEEK = "text[p]";
		re2c:define:YYSKIP = "p++";
		re2c:define:YYBACKUP = "marker = p";
		re2c:define:YYRESTORE = "p = marker";

		D = [0-9][0-9_]*;
		H = [0-9a-fA-F_]+;
		L = [A-Za-z_\x80-\xff];
		E = [\\][^\n\x00];

		[\x00] { return 0 }
		[ \t\n]+ { continue }
		"//" [^\n\x00]* | "/*" ([^*\x00] | "*"+ [^*/\x00])* "*"+ "/" { l.end = p; return COMMENT }
		"break" | "case" | "chan" | "const" | "continue" | "default" | "defer" | "else" | "fallthrough" |
		"for" | "func" | "go" | "goto" | "if" | "import" | "interface" | "map" | "package" | "range" |
		"return" | "select" | "struct" | "switch" | "type" | "var" { l.end = p; return KEYWORD }
		L (L | [0-9])* { l.end = p; return NAME }
		(D ("." D?)? | "." D) ([eE] [-+]? D)? "i"? | "0" [bBoO] [0-7_]+ "i"? |
		"0" [xX] (H ("." H?)? | "." H) ([pP] [-+]? D)? "i"? { l.end = p; return NUMBER }
		["] ([^"\\\n\x00] | E)* ["] | ['] ([^'\\\n\x00] | E)+ ['] | [`] [^`\x00]* [`] { l.end = p; return QUOTED }
		([-+*/%&|^<>=!:] | "<<" | ">>" | "&^") "="? | "&&" | "||" | "<-" | "++" | "--" | "..." { l.end = p; return OPERATOR }
		* { l.end = p; return OPERATOR }
		*/
	}
}

func init() {
	scanners["re2go-go"] = func(in input) (sum uint32) {
		l := re2goLexer{text: in.text[:len(in.text)+1]}
		for kind := l.next(); kind != 0; kind = l.next() {
			sum = add(sum, kind, l.end-l.start)
		}
		return sum
	}
	scanners["re2go-go-lines"] = func(in input) (sum uint32) {
		for _, line := range in.endedLines {
			l := re2goLexer{text: unsafe.Slice(unsafe.StringData(line), len(line))}
			for kind := l.next(); kind != 0; kind = l.next() {
				sum = add(sum, kind, l.end-l.start)
			}
		}
		return sum
	}
}
