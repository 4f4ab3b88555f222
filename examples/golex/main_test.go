package main

import (
	"bytes"
	"go/scanner"
	"go/token"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func compare(t *testing.T, name string, source []byte, lexer *Lexer) {
	var reference scanner.Scanner
	file := token.NewFileSet().AddFile(name, -1, len(source))
	reference.Init(file, source, nil, scanner.ScanComments)
	for want := token.ILLEGAL; want != token.EOF; {
		pos, kind, literal := reference.Scan()
		offset, got, text := lexer.scan()
		if want = kind; offset != file.Offset(pos) || got != want || text != literal {
			t.Fatalf("%s: got %v %q at %d, want %v %q at %d", name, got, text, offset, want, literal, file.Offset(pos))
		}
	}
	require.NoError(t, lexer.Err())
}

func TestCorners(t *testing.T) {
	for _, source := range []string{
		"", "x", "\uFEFFx // c", "x /* a\nb */ y /* c */\r\n", "`a\r\nb` 世界１ 0x1.p-2i 1_0e3 0o7 .5 1.. a...b &^= <-",
	} {
		compare(t, source, []byte(source), NewLexerBytes([]byte(source)))
	}
}

func TestStandardLibrary(t *testing.T) {
	goroot, err := exec.Command("go", "env", "GOROOT").Output()
	if err != nil {
		t.Skip("needs the go command")
	}
	root := filepath.Join(strings.TrimSpace(string(goroot)), "src")
	if testing.Short() {
		root = filepath.Join(root, "go")
	}
	files := 0
	require.NoError(t, filepath.WalkDir(root+string(filepath.Separator), func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() && (entry.Name() == "testdata" || entry.Name() == "cmd") {
			if err == nil {
				err = fs.SkipDir
			}
			return err
		}
		if entry.IsDir() || filepath.Ext(path) != ".go" {
			return nil
		}
		source, err := os.ReadFile(path)
		if files++; files%2 == 0 {
			compare(t, path, source, NewLexerBytes(source))
		} else {
			compare(t, path, source, NewLexer(bytes.NewReader(source)))
		}
		return err
	}))
	require.Greater(t, files, 100)
}
