package matcher

import (
	"bufio"
	"compress/bzip2"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	gosyntax "regexp/syntax"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/require"

	"github.com/kleene/kleene/internal/testgen"
)

var exhaustive = flag.Bool("exhaustive", false, "run all of RE2's exhaustive table, not a sample")

// openTable opens one of the test tables that come with Go: RE2's and Glenn Fowler's.
func openTable(t *testing.T, name string) io.Reader {
	root, err := exec.Command("go", "env", "GOROOT").Output()
	require.NoError(t, err)
	file, err := os.Open(filepath.Join(strings.TrimSpace(string(root)), "src", "regexp", "testdata", name))
	if os.IsNotExist(err) {
		t.Skip("this Go installation has no", name)
	}
	require.NoError(t, err)
	t.Cleanup(func() { file.Close() })
	return file
}

func TestRE2Search(t *testing.T) { checkRE2(t, openTable(t, "re2-search.txt"), 1) }

func TestRE2Exhaustive(t *testing.T) {
	table, every := bzip2.NewReader(openTable(t, "re2-exhaustive.txt.bz2")), 1
	if !*exhaustive {
		table, every = io.LimitReader(table, int64(testgen.Rounds(16<<20))), 23
	}
	checkRE2(t, table, every)
}

// checkRE2 reads groups of quoted texts, each followed by quoted patterns. After a pattern comes a line
// for each text, with four answers: for all of the text and for any part, leftmost-first and then longest.
func checkRE2(t *testing.T, table io.Reader, every int) {
	var texts []string
	var forms []*Regexp
	var pattern, section string
	patterns, checked, row := 0, 0, 0
	lines := bufio.NewScanner(table)
	for lines.Scan() {
		switch line := lines.Text(); {
		case line == "strings" || line == "regexps":
			if section = line; line == "strings" {
				texts = nil
			}
		case strings.HasPrefix(line, `"`):
			unquoted, err := strconv.Unquote(line)
			if err != nil {
				require.False(t, lines.Scan(), "only the end of a sample may be cut short: %s", line)
			} else if section == "strings" {
				texts = append(texts, unquoted)
			} else if pattern, forms, row, patterns = unquoted, nil, 0, patterns+1; patterns%every == 0 {
				forms = re2Forms(t, pattern, &ways[patterns%len(ways)])
			}
		case strings.Count(line, ";") == 3 && forms != nil:
			text := texts[row]
			// RE2 finds a \B between the bytes of a character; Go never looks there.
			if row++; strings.Contains(pattern, `\B`) && utf8.RuneCountInString(text) != len(text) {
				continue
			}
			for i, want := range strings.Split(line, ";") {
				if got := re2Format(forms[i].FindStringSubmatchIndex(text)); got != want || forms[i].MatchString(text) != (want != "-") {
					require.False(t, lines.Scan(), "%q on %q, column %d: got %s, want %s", pattern, text, i, got, want)
					break
				}
				checked++
			}
		}
	}
	require.NoError(t, lines.Err())
	require.Greater(t, checked, 1000)
	t.Log(checked, "answers agree")
}

func re2Forms(t *testing.T, pattern string, w *way) []*Regexp {
	part, err := Compile(pattern)
	if err != nil {
		require.Contains(t, pattern, `\C`, "only RE2's any-byte escape is foreign to Go")
		return nil
	}
	forms := []*Regexp{MustCompile(`\A(?:` + pattern + `)\z`), part}
	forms = append(forms, forms[0].Copy(), forms[1].Copy())
	forms[2].Longest()
	forms[3].Longest()
	for i := range forms {
		forms[i] = forms[i].by(w)
	}
	return forms
}

func re2Format(slots []int) string {
	if slots == nil {
		return "-"
	}
	var pairs []string
	for pair := range slices.Chunk(slots, 2) {
		if pairs = append(pairs, "-"); pair[0] >= 0 {
			pairs[len(pairs)-1] = strconv.Itoa(pair[0]) + "-" + strconv.Itoa(pair[1])
		}
	}
	return strings.Join(pairs, " ")
}

// A row of Fowler's tables has flags, a pattern, a text, and the leading submatches or an error's name.
func TestFowler(t *testing.T) {
	checked := 0
	for _, name := range []string{"basic.dat", "nullsubexpr.dat", "repetition.dat"} {
		pattern := ""
		for lines := bufio.NewScanner(openTable(t, name)); lines.Scan(); {
			fields := strings.FieldsFunc(lines.Text(), func(r rune) bool { return r == '\t' })
			if len(fields) < 4 || fields[0][0] == '#' {
				continue
			}
			flags, text, want := fields[0][strings.LastIndexByte(fields[0], ':')+1:], fields[2], fields[3]
			if fields[1] != "SAME" {
				pattern = fields[1]
			}
			if !strings.Contains(flags, "E") {
				continue
			}
			if text == "NULL" {
				text = ""
			}
			source, mode := pattern, gosyntax.POSIX|gosyntax.ClassNL
			if strings.Contains(flags, "$") {
				source, _ = strconv.Unquote(`"` + source + `"`)
				text, _ = strconv.Unquote(`"` + text + `"`)
			}
			if strings.Contains(flags, "i") {
				mode |= gosyntax.FoldCase
			}
			tree, err := parseGo(source, mode)
			if require.Equal(t, want[0] != '(' && want != "NOMATCH", err != nil, lines.Text()); err != nil {
				continue
			}
			for i := range ways {
				got := ""
				for pair := range slices.Chunk((&Regexp{longest: true, tree: tree}).by(&ways[i]).FindStringSubmatchIndex(text), 2) {
					got += strings.ReplaceAll(fmt.Sprintf("(%d,%d)", pair[0], pair[1]), "-1", "?")
				}
				require.True(t, got == "" && want == "NOMATCH" || strings.HasPrefix(got, want), "%s: %s: got %s", ways[i].name, lines.Text(), got)
			}
			checked++
		}
	}
	require.Greater(t, checked, 300)
}
