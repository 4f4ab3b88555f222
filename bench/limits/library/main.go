// Command library lets the limits benchmark measure package matcher as a process. It prints
// the number of matches of a pattern in standard input, or the length after replacing each by "xy".
package main

import (
	"fmt"
	"io"
	"log"
	"os"
	"strings"

	"github.com/kleene/kleene/matcher"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 3 {
		log.Fatal("usage: library FindAll|ReplaceAll PATTERN|@FILE")
	}
	pattern := os.Args[2]
	if path, ok := strings.CutPrefix(pattern, "@"); ok {
		text, err := os.ReadFile(path)
		if err != nil {
			log.Fatal(err)
		}
		pattern = string(text)
	}
	re, err := matcher.Compile(pattern)
	if err != nil {
		log.Fatalf("%.100s", err)
	}
	text, err := io.ReadAll(os.Stdin)
	if err != nil {
		log.Fatal(err)
	}
	if os.Args[1] == "ReplaceAll" {
		fmt.Println(len(re.ReplaceAll(text, []byte("xy"))))
	} else {
		fmt.Println(len(re.FindAll(text, -1)))
	}
}
