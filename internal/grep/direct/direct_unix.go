//go:build unix && !(linux && (amd64 || arm64) && !purego)

package direct

import "golang.org/x/sys/unix"

// Open is openat.
func Open(dir int, name string, flags int) (int, error) { return unix.Openat(dir, name, flags, 0) }

// Read is read.
func Read(fd int, p []byte) (int, error) { return unix.Read(fd, p) }

// ReadCached reads from an offset as much as needs no wait for the disk. Here that is not known.
func ReadCached(fd int, p []byte, offset int64) int { return 0 }

// ReadDirectory is getdents64, or what the system has in its place.
func ReadDirectory(fd int, p []byte) (int, error) { return unix.ReadDirent(fd, p) }

// Close closes what was only read, so that no failure matters.
func Close(fd int) { unix.Close(fd) }
