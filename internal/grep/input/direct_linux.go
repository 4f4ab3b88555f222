//go:build amd64 || arm64

package input

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

// These calls, on small local files, bypass the scheduler. Told of a call that lasts over 20 µs, it
// hands the processor to another thread, and in a tree those wake-ups cost a tenth of the time.
// The price is that a thread which waits for the disk keeps its processor.

func openDirect(dir int, name string, flags int) (int, error) {
	path, err := unix.BytePtrFromString(name)
	if err != nil {
		return -1, err
	}
	fd, _, errno := unix.RawSyscall(unix.SYS_OPENAT, uintptr(dir), uintptr(unsafe.Pointer(path)), uintptr(flags))
	return int(fd), asError(errno)
}

func readDirect(fd int, p []byte) (int, error) {
	n, _, errno := unix.RawSyscall(unix.SYS_READ, uintptr(fd), uintptr(unsafe.Pointer(unsafe.SliceData(p))), uintptr(len(p)))
	return int(n), asError(errno)
}

func closeDirect(fd int) { unix.RawSyscall(unix.SYS_CLOSE, uintptr(fd), 0, 0) }

func asError(errno unix.Errno) error {
	if errno == 0 {
		return nil
	}
	return errno
}
