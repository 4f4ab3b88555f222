package matcher_test

import (
	"errors"
	"fmt"
	"log"
	"time"

	"github.com/dlclark/regexp2"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/matcher"
)

// The Perl dialect has look-around, atomic groups and \K, and still takes linear time.
func ExampleOptions_perl() {
	price, err := matcher.Options{Dialect: syntax.Perl}.Compile(`(?<=\$)\d++(?!\.\d)`)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(price.FindAllString("3 teas for $12, 1 cake for $4.50, 2 pies for $9.", -1))
	// Output: [12 9]
}

// A pattern that needs a backtracker is refused with [errors.ErrUnsupported], and a malformed one is not.
// So a program can leave just those patterns to another engine.
func ExampleOptions_perlFallback() {
	const text = "it is is fine"
	for _, pattern := range []string{`\w+(?= fine)`, `\b(\w+) \1\b`, `(?<=it`} {
		re, err := matcher.Options{Dialect: syntax.Perl}.Compile(pattern)
		switch {
		case err == nil:
			fmt.Println("in linear time:", re.MatchString(text))
		case errors.Is(err, errors.ErrUnsupported):
			matched, err := backtrack(pattern, text)
			fmt.Println("by backtracking:", matched, err)
		default:
			fmt.Println("malformed:", pattern)
		}
	}
	// Output:
	// in linear time: true
	// by backtracking: true <nil>
	// malformed: (?<=it
}

// backtrack has a time limit, because some texts keep a backtracker busy for years.
func backtrack(pattern, text string) (matched bool, err error) {
	re, err := regexp2.Compile(pattern, regexp2.None)
	if err != nil {
		return false, err
	}
	re.MatchTimeout = time.Minute
	return re.MatchString(text)
}
