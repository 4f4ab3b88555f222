package matcher_test

import (
	"fmt"
	"io"
	"strings"

	"github.com/kleene/kleene/matcher"
)

func browsers() *matcher.Set {
	set, err := matcher.CompileSet(`Edge/(\d+)`, `Chrome/(\d+)\.(\d+)`, `Safari`)
	if err != nil {
		panic(err)
	}
	return set
}

func ExampleSet_First() {
	set := browsers() // Edge, Chrome, Safari
	fmt.Println(set.First([]byte("Safari Chrome/120.7")))
	fmt.Println(set.First([]byte("curl")))
	// Output:
	// 1
	// -1
}

func ExampleSet_FirstString() {
	names := []string{"Edge", "Chrome", "Safari"}
	if rule := browsers().FirstString("Chrome/120.7 Safari Edge/18"); rule >= 0 {
		fmt.Println(names[rule])
	}
	// Output: Edge
}

func ExampleSet_Regexp() {
	const agent = "Safari Chrome/120.7"
	set := browsers()
	rule := set.Regexp(set.FirstString(agent))
	fmt.Println(rule, rule.FindStringSubmatch(agent)[1:])
	// Output: Chrome/(\d+)\.(\d+) [120 7]
}

func ExampleSet_NewStream() {
	stream := browsers().NewStream()
	if _, err := io.Copy(stream, strings.NewReader("Chrome/120.7 Safari")); err != nil {
		panic(err)
	}
	fmt.Println(stream.AppendMatches(nil))
	// Output: [1 2]
}

func ExampleStream_Write() {
	stream := browsers().NewStream()
	for _, packet := range []string{"Ed", "ge/", "18"} {
		if _, err := stream.Write([]byte(packet)); err != nil {
			panic(err)
		}
	}
	fmt.Println(stream.AppendMatches(nil))
	// Output: [0]
}

func ExampleStream_AppendMatches() {
	set, err := matcher.CompileSet(`^GET `, `\.php$`)
	if err != nil {
		panic(err)
	}
	stream := set.NewStream()
	fmt.Fprint(stream, "GET /index.php")
	fmt.Println(stream.AppendMatches(nil))
	fmt.Fprint(stream, "?page=2")
	fmt.Println(stream.AppendMatches(nil))
	// Output:
	// [0 1]
	// [0]
}

func ExampleStream_Reset() {
	stream := browsers().NewStream()
	fmt.Fprint(stream, "Safari")
	stream.Reset()
	fmt.Fprint(stream, "Edge/18")
	fmt.Println(stream.AppendMatches(nil))
	// Output: [0]
}
