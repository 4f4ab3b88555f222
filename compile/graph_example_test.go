package compile_test

import (
	"fmt"
	"log"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
)

func treeOf(pattern string) *syntax.Node {
	tree, err := syntax.Options{Dialect: syntax.Lex}.Parse(pattern)
	if err != nil {
		log.Fatal(err)
	}
	return tree.Root
}

func graphOf(pattern string) *compile.Graph {
	e, err := compile.Thompson(syntax.UTF8, treeOf(pattern))
	if err != nil {
		log.Fatal(err)
	}
	return e.Graph()
}

func ExampleGraph() {
	g := graphOf("ab").Union(graphOf("c")).Star().Concat(graphOf("d")).Reverse()
	fmt.Println(g.Pattern(100))
	// Output: d(c|ba)* <nil>
}

func ExampleGraph_Pattern() {
	a, b := syntax.Set{{Lo: 'a', Hi: 'a'}}, syntax.Set{{Lo: 'b', Hi: 'b'}}
	evenAs := compile.Graph{
		Edges:  [][]compile.Edge{{{On: a, To: 1}, {On: b, To: 0}}, {{On: a, To: 0}, {On: b, To: 1}}},
		Final:  []bool{true, false},
		Starts: []int32{0},
	}
	fmt.Println(evenAs.Pattern(100))
	// Output: (b|ab*a)* <nil>
}

func ExampleENFA_Graph() {
	// An anchor holds at the ends of the word, so the second branch has no word.
	fmt.Println(graphOf("^a$|b^c").Pattern(100))
	// Output: a <nil>
}

func ExampleSimplify() {
	fmt.Println(compile.Simplify(treeOf(`""|ab(ab)*|(c*d*)*`)))
	// Output: (ab)+|[cd]*
}

func ExampleNewAlphabetOver() {
	alphabet := compile.NewAlphabetOver(syntax.Set{{Lo: 'a', Hi: 'z'}}, graphOf("[0-9a-f]").ENFA())
	fmt.Printf("%d classes: %c, %c\n", alphabet.Len(), alphabet.Least(0), alphabet.Least(1))
	// Output: 2 classes: a, g
}
