package dfa_test

import (
	"fmt"
	"log"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/dfa"
)

func automatonOf(pattern string) *compile.ENFA {
	tree, err := syntax.Options{Dialect: syntax.Lex}.Parse(pattern)
	if err != nil {
		log.Fatal(err)
	}
	e, err := compile.Thompson(tree.Encoding, tree.Root)
	if err != nil {
		log.Fatal(err)
	}
	return e
}

var overAB = dfa.Universe{Symbols: syntax.Set{{Lo: 'a', Hi: 'b'}}}

func minimalOverAB(pattern string) *dfa.DFA {
	d, err := overAB.Determinize(automatonOf(pattern))
	if err != nil {
		log.Fatal(err)
	}
	d, _ = d.Minimize()
	return d
}

func ExampleUniverse_Shortest() {
	w, err := dfa.Universe{}.Shortest(dfa.SymmetricDifference, automatonOf("a{1,2}"), automatonOf("a+"))
	fmt.Printf("%+v %v\n", *w, err)
	// Output: {Word:aaa InA:false InB:true} <nil>
}

func ExampleUniverse_Product() {
	d, err := overAB.Product(dfa.Difference, automatonOf(".*"), automatonOf(".*ab.*"))
	if err != nil {
		log.Fatal(err)
	}
	d, _ = d.Minimize()
	fmt.Println(d.Graph().Pattern(100))
	// Output: b*a* <nil>
}

func ExampleUniverse_Determinize() {
	d, err := overAB.Determinize(automatonOf("[^b]*b"))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(d.Len(), "states over", d.Symbols())
	// Output: 3 states over [a b]
}

func ExampleDFA_Members() {
	for state, word := range minimalOverAB("a*b").Members() {
		fmt.Printf("%d %q\n", state, word)
	}
	// Output:
	// 0 ""
	// 1 "b"
	// 2 "ba"
}

func ExampleDFA_Separators() {
	separate := minimalOverAB("a*b").Separators()
	fmt.Println(separate(0, 2))
	// Output: b true
}

func ExampleDFA_Words() {
	if d := minimalOverAB("b?[ab]"); d.Finite() {
		for word := range d.Words() {
			fmt.Println(word)
		}
	}
	// Output:
	// a
	// b
	// ba
	// bb
}
