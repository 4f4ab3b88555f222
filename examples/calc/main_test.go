package main

import (
	"fmt"
	"os"
	"strings"
)

func Example() {
	fmt.Println(calculate(os.Stdout, strings.NewReader("r = 1.5 # a comment\n2 * r * r\n\n-(1 - 4) / .5e1")))
	fmt.Println(calculate(os.Stdout, strings.NewReader("1\n2 + * 3\n")))
	fmt.Println(calculate(os.Stdout, strings.NewReader("1 + $\n")))
	// Output:
	// 4.5
	// 0.6
	// <nil>
	// 1
	// 2:5: syntax error
	// 1:5: no rule matches "$"
}
