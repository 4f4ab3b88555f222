package main

import "strings"

func (yy *TakenLexer) ResetString(times int, s string) {
	yy.ResetBytes([]byte(strings.Repeat(s, times)))
}
