//go:build unix

package input

import (
	"io"
	"io/fs"
	"os"

	"golang.org/x/sys/unix"

	"github.com/kleene/kleene/internal/grep/direct"
)

// sector divides the length of any read that a local disk's fault cuts short.
const sector = 512

// open sets s.file, or reads all of a small local file into first and leaves it nil.
// That takes three system calls; the poller behind os.Open would cost five more.
func (s *Source) open(path Path, first []byte) error {
	dir, name, flags := unix.AT_FDCWD, path.Name, unix.O_RDONLY|unix.O_CLOEXEC|unix.O_NOCTTY
	if path.Base != "" {
		dir, name = path.Dir, path.Base
		if path.Local {
			flags |= unix.O_NONBLOCK // in case a FIFO has taken its place
		}
		if path.NoFollow {
			flags |= unix.O_NOFOLLOW
		}
	}
	fd, err := -1, error(unix.EINTR)
	if path.Local {
		fd, err = direct.Open(dir, name, flags)
	}
	for err == unix.EINTR {
		fd, err = unix.Openat(dir, name, flags, 0)
	}
	if err != nil {
		return &fs.PathError{Op: "open", Path: path.Name, Err: err}
	}
	if path.Local {
		// An error here is met again, and reported, by the next read.
		if n, err := direct.Read(fd, first); err == nil {
			s.ahead, s.taken = n, int64(n)
			s.keep(first[:n])
			if n == 0 || n < len(first) && n%sector != 0 {
				s.Size, s.err = s.taken, io.EOF
				direct.Close(fd)
				return nil
			}
		}
		unix.FcntlInt(uintptr(fd), unix.F_SETFL, 0) // or NewFile would start the poller
	}
	s.file = os.NewFile(uintptr(fd), path.Name)
	return nil
}

// A cachedFile reads what the system has in memory without the scheduler, and the rest as usual.
type cachedFile struct{ *os.File }

func readerAt(file *os.File) io.ReaderAt { return cachedFile{file} }

func (f cachedFile) ReadAt(p []byte, offset int64) (int, error) {
	cached := direct.ReadCached(int(f.Fd()), p, offset)
	rest, err := f.File.ReadAt(p[cached:], offset+int64(cached))
	return cached + rest, err
}
