package main

import (
	"fmt"
	"os"
	"strings"
)

func Example() {
	err := list(os.Stdout, strings.NewReader(`{"a\"\u00e9": [-1.5e3,
 true, null, "open`))
	fmt.Println(err)
	// Output:
	// 1:1 mark {
	// 1:2 string "a\"\u00e9"
	// 1:13 mark :
	// 1:15 mark [
	// 1:16 number -1.5e3
	// 1:22 mark ,
	// 2:2 true true
	// 2:6 mark ,
	// 2:8 null null
	// 2:12 mark ,
	// 2:14: no rule matches "\""
}
