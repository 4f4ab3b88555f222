// Command read reads a file, or every file under a folder, on all cores and does nothing with the
// bytes. Its time is the floor for a search that reads.
package main

import (
	"io/fs"
	"log"
	"os"
	"path/filepath"
	"runtime"
	"sync"
)

const (
	bufferSize = 128 << 10
	partSize   = 32 * bufferSize
)

// A part is a stretch of a file that one thread reads.
type part struct {
	path        string
	offset, end int64
}

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: read PATH")
	}
	parts := make(chan part, 1024)
	var group sync.WaitGroup
	for range runtime.GOMAXPROCS(0) {
		group.Go(func() {
			buffer := make([]byte, bufferSize)
			for p := range parts {
				p.read(buffer)
			}
		})
	}
	root, err := os.Stat(os.Args[1])
	if err == nil && root.IsDir() {
		err = filepath.WalkDir(os.Args[1], func(path string, entry fs.DirEntry, err error) error {
			if err == nil && entry.Type().IsRegular() {
				parts <- part{path, 0, 1 << 62}
			}
			return err
		})
	} else if err == nil {
		for offset := int64(0); offset < root.Size(); offset += partSize {
			parts <- part{os.Args[1], offset, offset + partSize}
		}
	}
	if err != nil {
		log.Fatal(err)
	}
	close(parts)
	group.Wait()
}

func (p part) read(buffer []byte) {
	file, err := os.Open(p.path)
	if err != nil {
		log.Fatal(err)
	}
	defer file.Close()
	for ; p.offset < p.end && err == nil; p.offset += bufferSize {
		_, err = file.ReadAt(buffer, p.offset)
	}
}
