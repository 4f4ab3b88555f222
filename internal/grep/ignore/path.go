package ignore

import (
	"os"
	"path/filepath"
	"runtime"
)

// from returns the path of name as seen from dir. Unlike filepath.Join it keeps each "..",
// which after a symbolic link does not lead back to where the link is.
func from(dir, name string) string {
	switch {
	case dir == "" || filepath.IsAbs(name):
		return name
	case os.IsPathSeparator(dir[len(dir)-1]):
		return dir + name
	}
	return dir + string(filepath.Separator) + name
}

// realPath returns the absolute path of a file, with no symbolic link in it.
func realPath(name string) (string, error) {
	working, err := os.Getwd()
	if runtime.GOOS == "windows" { // which reads ".." as filepath does, and has paths that are half absolute
		name, err = filepath.Abs(name)
	}
	if err != nil && !filepath.IsAbs(name) {
		return "", err
	}
	return filepath.EvalSymlinks(from(working, name))
}
