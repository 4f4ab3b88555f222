package matcher_test

import (
	"fmt"
	"strings"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/matcher"
)

func Example() {
	re := matcher.MustCompile(`(\w+)@(\w+)\.org`)
	fmt.Println(re.FindStringSubmatch("write to admin@example.org today"))
	// Output: [admin@example.org admin example]
}

func ExampleOptions() {
	re, err := matcher.Options{Dialect: syntax.ERE, IgnoreCase: true, CacheBytes: 1 << 20}.Compile(`sun|sunset`)
	if err != nil {
		panic(err)
	}
	fmt.Println(re.FindString("A Sunset")) // ERE is leftmost-longest
	// Output: Sunset
}

func ExampleOptions_CompileTree() {
	tree, err := syntax.Options{Dialect: syntax.Fixed, WholeWord: true}.Parse("c++", "go")
	if err != nil {
		panic(err)
	}
	re, err := matcher.Options{}.CompileTree(tree)
	if err != nil {
		panic(err)
	}
	fmt.Println(re.FindAllString("gopher, go, c++", -1))
	// Output: [go c++]
}

func ExampleRegexp_AllString() {
	for number := range matcher.MustCompile(`\d+`).AllString("3 by 14 by 159") {
		fmt.Println(number)
	}
	// Output:
	// 3
	// 14
	// 159
}

func ExampleRegexp_AllStringSubmatchIndex() {
	const text = "w=80 h=24"
	for m := range matcher.MustCompile(`(\w)=(\d+)`).AllStringSubmatchIndex(text) {
		fmt.Println(text[m[2]:m[3]], text[m[4]:m[5]])
	}
	// Output:
	// w 80
	// h 24
}

func ExampleRegexp_AppendStringSubmatch() {
	re := matcher.MustCompile(`^(\w+)=(.*)`)
	var groups []string // allocated for the first match, and used again for the rest
	for _, line := range []string{"host=db1", "# comment", "port=5432"} {
		groups = re.AppendStringSubmatch(groups[:0], line)
		if len(groups) > 0 {
			fmt.Println(groups[1], groups[2])
		}
	}
	// Output:
	// host db1
	// port 5432
}

func ExampleRegexp_AppendSubmatchIndex() {
	var room [6]int
	fmt.Println(matcher.MustCompile(`(\d+)x(\d+)`).AppendSubmatchIndex(room[:0], []byte("size 80x24")))
	// Output: [5 10 5 7 8 10]
}

func ExampleRegexp_ReplaceAllStringSubmatchFunc() {
	re := matcher.MustCompile(`_([a-z])`)
	fmt.Println(re.ReplaceAllStringSubmatchFunc("max_line_length", func(groups []string) string {
		return strings.ToUpper(groups[1])
	}))
	// Output: maxLineLength
}

func ExampleSet() {
	routes, err := matcher.CompileSet(`^/users/\d+$`, `^/users/`, `\.png$`)
	if err != nil {
		panic(err)
	}
	fmt.Println(routes.AppendStringMatches(nil, "/users/42"))
	// Output: [0 1]
}

func ExampleRegexp_Lines() {
	log := strings.NewReader("ok\ndisk full\nok\ndisk slow\n")
	for line, err := range matcher.MustCompile(`^disk`).Lines(log) {
		if err != nil {
			panic(err)
		}
		fmt.Printf("%d: %s\n", line.Number, line.Text)
	}
	// Output:
	// 2: disk full
	// 4: disk slow
}

func ExampleLineSearcher() {
	s := matcher.MustCompile(`a$`).NewLineSearcher(matcher.LineOptions{CRLF: true})
	fmt.Println(s.AppendLines(nil, []byte("tea\r\nmilk\r\ncola")))
	// Output: [{0 5} {11 15}]
}
