//go:build unix && !(linux && (amd64 || arm64) && !purego)

package direct

import "golang.org/x/sys/unix"

// Open is openat.
func Open(dir int, name string, flags int) (int, error) { return unix.Openat(dir, name, flags, 0) }

// Read is read.
func Read(fd int, p []byte) (int, error) { return unix.Read(fd, p) }

// ReadDirectory is getdents64, or what the system has in its place.
func ReadDirectory(fd int, p []byte) (int, error) { return unix.ReadDirent(fd, p) }

// Close closes what was only read, so that no failure matters.
func Close(fd int) { unix.Close(fd) }
