//go:build (amd64 || arm64) && !purego

package direct

import (
	"strings"
	"unsafe"

	"golang.org/x/sys/unix"
)

// Open is openat.
func Open(dir int, name string, flags int) (int, error) {
	var path [unix.NAME_MAX + 1]byte // on the stack, and already ended by a zero
	if len(name) >= len(path) || strings.IndexByte(name, 0) >= 0 {
		return unix.Openat(dir, name, flags, 0)
	}
	copy(path[:], name)
	fd, _, errno := unix.RawSyscall(unix.SYS_OPENAT, uintptr(dir), uintptr(unsafe.Pointer(&path)), uintptr(flags))
	return int(fd), asError(errno)
}

// Read is read.
func Read(fd int, p []byte) (int, error) { return fill(unix.SYS_READ, fd, p) }

// ReadCached reads from an offset as much as needs no wait for the disk, which may be nothing.
func ReadCached(fd int, p []byte, offset int64) int {
	vector := unix.Iovec{Base: unsafe.SliceData(p), Len: uint64(len(p))}
	n, _, errno := unix.RawSyscall6(unix.SYS_PREADV2, uintptr(fd), uintptr(unsafe.Pointer(&vector)), 1, uintptr(offset), 0, unix.RWF_NOWAIT)
	if errno != 0 {
		return 0
	}
	return int(n)
}

// ReadDirectory is getdents64.
func ReadDirectory(fd int, p []byte) (int, error) { return fill(unix.SYS_GETDENTS64, fd, p) }

// Close closes what was only read, so that no failure matters.
func Close(fd int) { unix.RawSyscall(unix.SYS_CLOSE, uintptr(fd), 0, 0) }

func fill(call uintptr, fd int, p []byte) (int, error) {
	n, _, errno := unix.RawSyscall(call, uintptr(fd), uintptr(unsafe.Pointer(unsafe.SliceData(p))), uintptr(len(p)))
	return int(n), asError(errno)
}

func asError(errno unix.Errno) error {
	if errno == 0 {
		return nil
	}
	return errno
}
