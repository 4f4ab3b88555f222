package syntax_test

import (
	"errors"
	"fmt"

	"github.com/kleene/kleene/compile/syntax"
)

func ExampleOptions_Parse() {
	tree, err := syntax.Options{Dialect: syntax.BRE, WholeText: true}.Parse(`\(ab\)\{2,\}`, `c+`)
	if err != nil {
		panic(err)
	}
	fmt.Println(tree.Root)
	// Output: ^((ab){2,}|c\+)$
}

func ExampleError() {
	_, err := syntax.Options{Dialect: syntax.Default}.Parse(`ab(c|d`)
	var fault *syntax.Error
	if errors.As(err, &fault) {
		fmt.Printf("%s\n%*s^ %s\n", fault.Pattern, fault.Offset, "", fault.Cause)
	}
	// Output:
	// ab(c|d
	//   ^ ( has no closing )
}

func ExampleOptions_ParseRule() {
	const line = `{DIGIT}+/".."  return INT`
	rule, err := syntax.Options{Bytes: true}.ParseRule(line, func(name string) (string, bool) {
		return "[0-9]", name == "DIGIT"
	})
	if err != nil {
		panic(err)
	}
	fmt.Printf("%v before %v:%s\n", rule.Head, rule.Trail, line[rule.Len:])
	// Output: [0-9]+ before \.\.:  return INT
}

func ExampleSet_String() {
	lower := syntax.NewSet(syntax.Range{Lo: 'a', Hi: 'z'})
	fmt.Println(lower, lower.Complement(), lower.Minus(lower))
	// Output: [a-z] [^a-z] [a]{-}[a]
}
