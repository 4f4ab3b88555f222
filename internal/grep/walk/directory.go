package walk

import (
	"io/fs"
	"sync/atomic"

	"github.com/kleene/kleene/internal/grep/ignore"
)

type kind uint8

const (
	kindUnknown kind = iota
	kindFile
	kindDir
	kindLink
	kindDevice
)

func kindOf(mode fs.FileMode) kind {
	switch {
	case mode.IsDir():
		return kindDir
	case mode&fs.ModeSymlink != 0:
		return kindLink
	case mode&(fs.ModeDevice|fs.ModeNamedPipe|fs.ModeSocket) != 0:
		return kindDevice
	}
	return kindFile
}

// A child is one name in a directory.
type child struct {
	path  string // the directory's prefix, then the name
	inode uint64
	kind  kind
}

// A directory stays open until the walk has left it and its entries are released.
type directory struct {
	handle
	prefix   string // of its children's paths
	relative string // what globs see in its place
	id       identity
	scope    ignore.Scope
	children []child // those not yet visited
	parked   bool    // it has no handle for now
	users    atomic.Int32
	open     *atomic.Int32
}

func (d *directory) release() {
	if d.users.Add(-1) == 0 {
		if !d.parked {
			d.close()
		}
		d.open.Add(-1)
	}
}

// A deep walk closes the directories that it will not need for a while, to stay within the limit on open files.
const (
	parkDepth     = 16
	maxParkedPath = 4000 // it must be short enough to open again
)

// park returns a directory that takes d's place in the walk, and leaves d to its entries.
func (d *directory) park() *directory {
	if d.parked || len(d.prefix) > maxParkedPath {
		return d
	}
	p := &directory{prefix: d.prefix, relative: d.relative, id: d.id, scope: d.scope, children: d.children, parked: true, open: d.open}
	p.users.Add(1)
	p.open.Add(1)
	d.release()
	return p
}

func (d *directory) unpark() (err error) {
	d.handle, err = openDirectory(nil, d.prefix, d.prefix, true)
	d.parked = err != nil
	return err
}
