package syntax

import (
	"fmt"
	"strings"
)

// writePerl writes a node of a kind after OpCapture, which the lex dialect lacks, as Perl does.
func writePerl(b *strings.Builder, n *Node) {
	switch n.Op {
	case OpKeep:
		b.WriteString(`\K`)
	case OpBackReference:
		fmt.Fprintf(b, `\g{%d}`, n.Group)
	}
	for _, operator := range perlOperators {
		if operator.op == n.Op {
			b.WriteString("(" + operator.openers[0])
			writeNode(b, n.Sub[0], precAlternate)
			b.WriteByte(')')
		}
	}
}
