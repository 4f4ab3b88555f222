// Package walk turns operands into the files to search, by default in an order that depends only on their names.
package walk

import (
	"cmp"
	"errors"
	"os"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/kleene/kleene/internal/grep/ignore"
	"github.com/kleene/kleene/internal/grep/input"
)

// Directories is what to do with an operand that is a directory.
type Directories uint8

// The ways to treat directories.
const (
	ReadDirectories Directories = iota // hand it out like a file, which then cannot be read
	SkipDirectories
	Recurse
)

// Devices is what to do with devices, FIFOs and sockets.
type Devices uint8

// The ways to treat devices.
const (
	ReadNamedDevices Devices = iota // read operands, and others only under Options.Follow
	ReadDevices
	SkipDevices
)

// Options say which files a walk yields.
type Options struct {
	Directories Directories
	Devices     Devices
	Follow      bool // follow the symbolic links inside directories, as well as operands
	MaxDepth    int  // levels below an operand; negative for no limit

	Files, Dirs Filter
	Unsorted    bool // take a directory's children in the order that GNU grep does

	// The rest applies only to what is found in directories.
	Types      Filter
	Globs      *ignore.Globs // may be nil
	Ignore     ignore.Sources
	SkipHidden bool
}

// The operands that are not file names.
const (
	Stdin = "-"
	Here  = "\x00" // the working directory, with nothing before the paths in it
)

// ErrLoop is the Err of a directory that is inside itself. It is a warning, since nothing is missed.
var ErrLoop = errors.New("warning: recursive directory loop")

// An Entry is a file to search, or the trouble with one.
type Entry struct {
	input.Path
	Err     error
	Operand bool   // it was named, not found
	Special bool   // opening or reading it may wait, or take data from another reader
	Inode   uint64 // if Local

	dir *directory
}

// Release must be called once the entry's file is open, or will not be opened.
func (e *Entry) Release() {
	if e.dir != nil {
		e.dir.release()
		e.dir = nil
	}
}

// A Walker yields entries. Only Entry.Release may be called on several goroutines at once.
type Walker struct {
	Options
	Skipped Skips

	opener   input.Opener // of ignore files
	misread  []string     // a warning for each of those that was saved in a way that defeats its rules
	operands []string
	stack    []*directory
	lister   lister
	lists    [][]child // memory for the children at each depth
	open     atomic.Int32
}

// ignoreFileSize is more than nearly any ignore file has, so that one read takes it all.
const ignoreFileSize = 16 << 10

// New returns a Walker over the operands.
func New(operands []string, o Options) *Walker {
	if o.Follow && o.Devices == ReadNamedDevices {
		o.Devices = ReadDevices
	}
	return &Walker{Options: o, operands: operands, opener: input.Opener{First: ignoreFileSize, Access: input.Copied}}
}

// Lingering returns how many directories are open only for entries that are not yet released.
func (w *Walker) Lingering() int { return int(w.open.Load()) - len(w.stack) }

// Next stores the next entry in e, and reports whether there was one.
func (w *Walker) Next(e *Entry) bool {
	for {
		depth := len(w.stack)
		switch {
		case depth == 0 && len(w.operands) == 0:
			return false
		case depth == 0:
			name := w.operands[0]
			w.operands = w.operands[1:]
			if w.visitOperand(name, e) {
				return true
			}
		case len(w.stack[depth-1].children) == 0:
			w.stack[depth-1].release()
			w.stack = w.stack[:depth-1]
		default:
			d := w.stack[depth-1]
			if d.parked {
				*e = Entry{Path: input.Path{Name: d.prefix}, Err: d.unpark()}
				if e.Err != nil {
					d.children = nil
					return true
				}
			}
			c := d.children[0]
			d.children = d.children[1:]
			if w.visit(d, c, e) {
				return true
			}
		}
	}
}

// visitOperand and visit report whether they stored an entry in e.
func (w *Walker) visitOperand(name string, e *Entry) bool {
	*e = Entry{Path: input.Path{Name: name}, Operand: true, Special: name == Stdin}
	if e.Special {
		return true
	}
	if name == Here {
		e.Name = "."
		return w.enter(nil, ".", "", e)
	}
	info, err := os.Stat(name)
	e.Err = err
	if err != nil {
		return true
	}
	switch kindOf(info.Mode()) {
	case kindDir:
		if w.Directories == SkipDirectories || !w.Dirs.admits(name) {
			return false
		}
		return w.Directories != Recurse || w.enter(nil, name, prefixOf(name), e)
	case kindDevice:
		e.Special = true
		if w.Devices == SkipDevices {
			return false
		}
	}
	return w.Files.admits(name)
}

// prefixOf returns a directory's path with one separator after it.
func prefixOf(path string) string {
	for path != "" && os.IsPathSeparator(path[len(path)-1]) {
		path = path[:len(path)-1]
	}
	return path + string(os.PathSeparator)
}

func (w *Walker) visit(d *directory, c child, e *Entry) bool {
	name := c.path[len(d.prefix):]
	*e = Entry{Path: input.Path{Name: c.path}}
	listed := c.kind
	if c.kind == kindUnknown || c.kind == kindLink && w.Follow {
		c.kind, e.Err = d.stat(name, c.path, w.Follow)
	}
	if c.kind == kindLink || c.kind == kindDevice && w.Devices != ReadDevices || !w.admits(d, name, c.kind == kindDir) {
		return false
	}
	if c.kind == kindDir {
		return w.Dirs.admits(name) && w.enter(d, name, c.path+string(os.PathSeparator), e)
	}
	if !w.Files.admits(name) {
		return false
	}
	e.Special = c.kind == kindDevice
	if c.kind == kindFile && d.locate(&e.Path, name) {
		e.NoFollow, e.Local, e.Inode = !w.Follow, e.Local && listed == kindFile, c.inode
		e.dir = d
		d.users.Add(1)
	}
	return true
}

// enter puts the directory that e names on the stack. It reports whether there was trouble, which is in e.
func (w *Walker) enter(parent *directory, name, prefix string, e *Entry) bool {
	depth := len(w.stack)
	if depth == w.MaxDepth {
		return false
	}
	d := &directory{prefix: prefix, open: &w.open}
	d.handle, e.Err = openDirectory(parent, name, e.Name, w.Follow || parent == nil)
	if e.Err != nil {
		return true
	}
	d.users.Add(1)
	w.open.Add(1)
	if w.Follow {
		d.id, e.Err = d.identify()
		if e.Err == nil && slices.ContainsFunc(w.stack, func(above *directory) bool { return above.id.same(d.id) }) {
			e.Err = ErrLoop
		}
		if e.Err != nil {
			d.release()
			return true
		}
	}
	if depth == len(w.lists) {
		w.lists = append(w.lists, nil)
	}
	// The names that were read before an error are still visited.
	d.children, e.Err = w.lister.list(w.lists[depth][:0], d)
	w.lists[depth] = d.children
	w.order(d)
	w.stack = append(w.stack, d)
	if depth > parkDepth {
		w.stack[depth-2] = w.stack[depth-2].park()
	}
	if w.Globs != nil {
		d.relative = relativePath(parent, name, prefix)
	}
	if w.Ignore != (ignore.Sources{}) && e.Err == nil {
		w.loadScope(d, parent, name, e)
	}
	return e.Err != nil
}

// GNU grep reads a directory in batches, and sorts a large batch by inode to spare the disk's head.
const (
	gnuBatch       = 100_000
	gnuSortedBatch = 10_000
)

// order puts a directory's children in the order of the walk.
func (w *Walker) order(d *directory) {
	if !w.Unsorted {
		name := len(d.prefix)
		slices.SortFunc(d.children, func(a, b child) int { return strings.Compare(a.path[name:], b.path[name:]) })
		return
	}
	for batch := range slices.Chunk(d.children, gnuBatch) {
		if len(batch) > gnuSortedBatch && d.onDisk() {
			slices.SortStableFunc(batch, func(a, b child) int { return cmp.Compare(a.inode, b.inode) })
		}
	}
}
