//go:build !purego

package walk

import (
	"bytes"
	"encoding/binary"
	"io/fs"

	"golang.org/x/sys/unix"

	"github.com/kleene/kleene/internal/grep/direct"
	"github.com/kleene/kleene/internal/grep/input"
)

// A handle is an open directory. Its children are opened relative to it, which spares the
// kernel the rest of the path and puts no limit on the path's length.
type handle struct {
	fd    int
	local bool
}

type identity struct{ device, inode uint64 }

func (a identity) same(b identity) bool { return a == b }

// retry makes a system call until no signal interrupts it.
func retry(op, path string, call func() error) error {
	for {
		switch err := call(); err {
		case nil:
			return nil
		case unix.EINTR:
		default:
			return &fs.PathError{Op: op, Path: path, Err: err}
		}
	}
}

func openDirectory(parent *directory, name, path string, follow bool) (h handle, err error) {
	at, flags := unix.AT_FDCWD, unix.O_RDONLY|unix.O_CLOEXEC|unix.O_DIRECTORY
	if parent != nil {
		at = parent.fd
	}
	if !follow {
		flags |= unix.O_NOFOLLOW
	}
	err = retry("open", path, func() (err error) {
		if parent != nil && parent.local {
			h.fd, err = direct.Open(at, name, flags)
		} else {
			h.fd, err = unix.Openat(at, name, flags, 0)
		}
		return err
	})
	var system unix.Statfs_t
	if err == nil && unix.Fstatfs(h.fd, &system) == nil {
		switch uint32(system.Type) {
		case unix.EXT4_SUPER_MAGIC, unix.XFS_SUPER_MAGIC, unix.BTRFS_SUPER_MAGIC, unix.F2FS_SUPER_MAGIC,
			unix.TMPFS_MAGIC, unix.OVERLAYFS_SUPER_MAGIC:
			h.local = true
		}
	}
	return h, err
}

func (h handle) close() { direct.Close(h.fd) }

func (h handle) read(records []byte) (int, error) {
	if h.local {
		return direct.ReadDirectory(h.fd, records)
	}
	return unix.Getdents(h.fd, records)
}

// onDisk reports whether the order of inodes may matter to the directory's file system.
func (h handle) onDisk() bool {
	var system unix.Statfs_t
	if unix.Fstatfs(h.fd, &system) != nil {
		return true
	}
	kind := uint32(system.Type)
	return kind != unix.TMPFS_MAGIC && kind != unix.NFS_SUPER_MAGIC && kind != unix.CIFS_SUPER_MAGIC
}

// locate says how to open a regular file through the handle, and reports whether it can be.
func (h handle) locate(path *input.Path, name string) bool {
	path.Dir, path.Base, path.Local = h.fd, name, h.local
	return true
}

func (h handle) identify() (identity, error) {
	var status unix.Stat_t
	err := retry("stat", "", func() error { return unix.Fstat(h.fd, &status) })
	return identity{uint64(status.Dev), status.Ino}, err
}

func (h handle) stat(name, path string, follow bool) (kind, error) {
	var status unix.Stat_t
	flags := unix.AT_SYMLINK_NOFOLLOW
	if follow {
		flags = 0
	}
	if err := retry("stat", path, func() error { return unix.Fstatat(h.fd, name, &status, flags) }); err != nil {
		return kindUnknown, err
	}
	return kindOfType(byte(status.Mode & unix.S_IFMT >> 12)), nil
}

// kindOfType reads a directory entry's type, which is also the top four bits of a mode.
func kindOfType(t byte) kind {
	switch t {
	case unix.DT_REG:
		return kindFile
	case unix.DT_DIR:
		return kindDir
	case unix.DT_LNK:
		return kindLink
	case unix.DT_FIFO, unix.DT_SOCK, unix.DT_CHR, unix.DT_BLK:
		return kindDevice
	}
	return kindUnknown
}

// A lister is the memory for reading directories.
type lister struct {
	records []byte
	paths   []byte
	ends    []int
}

// Where the fields of a linux_dirent64 start. The inode comes first.
const (
	lengthField = 16
	typeField   = 18
	nameField   = 19
)

// list returns a directory's children, in dst's memory. All their paths share one string.
func (l *lister) list(dst []child, d *directory) (_ []child, err error) {
	if l.records == nil {
		l.records = make([]byte, 32<<10)
	}
	l.paths, l.ends = l.paths[:0], l.ends[:0]
	for n := 1; n > 0; {
		err = retry("read", d.prefix, func() (err error) {
			n, err = d.read(l.records)
			return err
		})
		for rest := l.records[:max(n, 0)]; len(rest) > 0; rest = rest[binary.NativeEndian.Uint16(rest[lengthField:]):] {
			name := rest[nameField:]
			name = name[:bytes.IndexByte(name, 0)]
			if string(name) != "." && string(name) != ".." {
				l.paths = append(append(l.paths, d.prefix...), name...)
				l.ends = append(l.ends, len(l.paths))
				dst = append(dst, child{inode: binary.NativeEndian.Uint64(rest), kind: kindOfType(rest[typeField])})
			}
		}
	}
	paths, start := string(l.paths), 0
	for i, end := range l.ends {
		dst[i].path, start = paths[start:end], end
	}
	return dst, err
}
