//go:build !linux || purego

package walk

import (
	"io/fs"
	"os"

	"github.com/kleene/kleene/internal/grep/input"
)

// A handle is a directory's path. Nothing is held open.
type handle struct{ path string }

type identity struct{ info fs.FileInfo }

func (a identity) same(b identity) bool { return os.SameFile(a.info, b.info) }

func openDirectory(_ *directory, _, path string, _ bool) (handle, error) { return handle{path}, nil }

func (handle) close() {}

func (handle) onDisk() bool { return false }

func (handle) locate(*input.Path, string) bool { return false }

func (h handle) identify() (identity, error) {
	info, err := os.Stat(h.path)
	return identity{info}, err
}

func (handle) stat(_, path string, follow bool) (kind, error) {
	stat := os.Lstat
	if follow {
		stat = os.Stat
	}
	info, err := stat(path)
	if err != nil {
		return kindUnknown, err
	}
	return kindOf(info.Mode()), nil
}

type lister struct{}

func (lister) list(dst []child, d *directory) ([]child, error) {
	file, err := os.Open(d.path)
	if err != nil {
		return dst, err
	}
	defer file.Close()
	entries, err := file.ReadDir(-1)
	for _, entry := range entries {
		dst = append(dst, child{path: d.prefix + entry.Name(), kind: kindOf(entry.Type())})
	}
	return dst, err
}
