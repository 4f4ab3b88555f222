//go:build !purego

package input

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
)

func residentBytes(t *testing.T) int {
	status, err := os.ReadFile("/proc/self/statm")
	require.NoError(t, err)
	var all, resident int
	_, err = fmt.Sscan(string(status), &all, &resident)
	require.NoError(t, err)
	return resident * os.Getpagesize()
}

func TestAMappedFileDoesNotStayResident(t *testing.T) {
	const size = 10 * releaseStretch
	path := filepath.Join(t.TempDir(), "sparse")
	require.NoError(t, os.WriteFile(path, nil, 0o600))
	require.NoError(t, os.Truncate(path, size))
	layout := Layout{Size: 240 << 10, First: 240 << 10, Terminator: 0}
	source, err := (&Opener{First: layout.First, Access: Mapped}).Open(Path{Name: path})
	require.NoError(t, err)
	defer source.Close()

	chunks := source.Chunks(layout)
	before := residentBytes(t)
	read := 0
	for index := int64(0); read < size; index++ {
		chunk := chunks.Read(index, nil)
		require.NoError(t, chunk.Err)
		require.NotEmpty(t, chunk.Text)
		for at := 0; at < len(chunk.Text); at += os.Getpagesize() {
			touch(&chunk.Text[at])
		}
		read += len(chunk.Text)
	}
	require.Less(t, residentBytes(t)-before, size/2)
}
