//go:build unix && !(linux && (amd64 || arm64))

package input

import "golang.org/x/sys/unix"

func openDirect(dir int, name string, flags int) (int, error) {
	return unix.Openat(dir, name, flags, 0)
}

func readDirect(fd int, p []byte) (int, error) { return unix.Read(fd, p) }

func closeDirect(fd int) { unix.Close(fd) }
