//go:build linux && !race

package main

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// peakAfter pipes count copies of piece to fgrep -c, and returns its output and its peak memory in bytes.
func peakAfter(t *testing.T, piece string, count int) (string, int) {
	var out strings.Builder
	cmd := exec.Command("fgrep", "-c", "b$")
	cmd.Stdout = &out
	in, err := cmd.StdinPipe()
	require.NoError(t, err)
	require.NoError(t, cmd.Start())
	for range count {
		_, err = io.WriteString(in, piece)
		require.NoError(t, err)
	}
	// The figure that wait returns would count this process's memory too.
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", cmd.Process.Pid))
	require.NoError(t, err)
	_, field, _ := strings.Cut(string(status), "VmHWM:")
	var kilobytes int
	_, err = fmt.Sscan(field, &kilobytes)
	require.NoError(t, err)
	in.Close()
	require.NoError(t, cmd.Wait())
	return out.String(), kilobytes << 10
}

func TestPipeNeedsMemoryOnlyForItsLongestLine(t *testing.T) {
	if testing.Short() {
		t.Skip("pipes hundreds of megabytes")
	}
	out, peak := peakAfter(t, strings.Repeat("aaaaaaaaaaaaaaaaaaaaaaaaaaaaaab\n", 1<<15), 200)
	assert.Equal(t, "6553600\n", out)
	assert.Less(t, peak, 64<<20)
	out, peak = peakAfter(t, strings.Repeat("ab", 1<<19), 100)
	assert.Equal(t, "1\n", out)
	assert.Less(t, peak, 150<<20)
}
