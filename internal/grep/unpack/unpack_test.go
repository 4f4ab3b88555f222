package unpack

import (
	"bytes"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// rows returns numbered lines, with runs of one byte and stretches of noise among them.
func rows(n int) string {
	r := rand.New(rand.NewPCG(1, 2))
	var text []byte
	for i := range n {
		text = fmt.Appendf(text, "row %d %d %s\n", i, r.IntN(65537), strings.Repeat("-", r.IntN(1+r.IntN(30))))
		if i == 1500 {
			for range 140_000 {
				text = append(text, byte(r.Uint32()))
			}
			text = append(text, strings.Repeat("=", 300_000)...)
		}
	}
	return string(text)
}

// through pipes data through a real program, which may fail if the data is cut.
func through(t *testing.T, command, data string) string {
	words := strings.Fields(command)
	if _, err := exec.LookPath(words[0]); err != nil {
		t.Skip(err)
	}
	cmd := exec.Command(words[0], words[1:]...)
	cmd.Stdin = strings.NewReader(data)
	out, _ := cmd.Output()
	return string(out)
}

func unpacked(data string) (string, error) {
	text, err := io.ReadAll(NewReader(strings.NewReader(data)))
	return string(text), err
}

func TestWhatTheRealToolsWrite(t *testing.T) {
	text := rows(3000)
	for _, command := range []string{
		"xz", "xz -0", "xz -3e", "xz -7", "xz -T2 --block-size=64KiB", "xz -0 --check=none", "xz -0 --check=crc32", "xz -0 --check=sha256",
		"xz --lzma2=dict=4KiB,lc=0,lp=4,pb=4", "xz --lzma2=dict=6KiB,lc=4,pb=0,mode=fast",
		"gzip", "gzip -1", "gzip --rsyncable", "bzip2", "bzip2 -1",
		"zstd", "zstd -12", "zstd --fast", "zstd -T2", "zstd --no-check", "zstd --long=24", "pzstd",
	} {
		t.Run(command, func(t *testing.T) {
			data := through(t, command, text)
			require.NotEqual(t, None, Recognise(HeadOf(data)))
			got, err := unpacked(data + through(t, command, "") + "\x00\x00\x00\x00" + data + "\x00")
			require.NoError(t, err)
			require.True(t, got == text+text)
		})
	}
}

func TestACutFileGivesWhatTheRealToolDoes(t *testing.T) {
	text, r := rows(3000), rand.New(rand.NewPCG(3, 4))
	for _, command := range []string{"xz", "xz --lzma2=dict=4KiB", "gzip", "zstd", "bzip2 -1"} {
		t.Run(command, func(t *testing.T) {
			data := through(t, command, text)
			tool := strings.Fields(command)[0]
			for _, n := range []int{100, 5000, r.IntN(len(data)), len(data) - 3000, len(data) - 1} {
				got, err := unpacked(data[:n])
				require.EqualError(t, err, "damaged "+tool+" data: it ends too soon")
				require.True(t, strings.HasPrefix(text, got))
				// zstd gives a part of a stored block; a block is at most 128 KiB.
				slack := map[string]int{"zstd": 128 << 10, "gzip": 300}[tool]
				require.GreaterOrEqual(t, len(got)+slack, len(through(t, tool+" -dc", data[:n])), "cut at %d", n)
				require.True(t, n < len(data)-1 || got == text)
			}
		})
	}
}

const menu = "id,name\r\n1,café 😀\n2,чай\nend"

// samples returns menu as each tool writes it with no options.
func samples() map[Format]string {
	all := map[Format]string{}
	for format, digits := range map[Format]string{
		Gzip: "1f8b0800000000000003cb4cd1c94bcc4de5e532d4494e4c3bbc52e1c3fc190d5c463a17db2f6cb8b0932b352f050048adc16422000000",
		Zstd: "28b52ffd045811010069642c6e616d650d0a312c636166c3a920f09f98800a322cd187d0b0d0b90a656e64ec6c6e7d",
		Xz: "fd377a585a000004e6d6b4460200210116000000742fe5a301002169642c6e616d650d0a312c636166c3a920f09f98800a322cd187d0b0d0" +
			"b90a656e640000000c870e09cf415ee200013a22b62a4fd01fb6f37d010000000004595a",
		Bzip2: "425a6839314159265359ea74fd19000009597e8012400430002f2340800040802040200800600040002000229a03434006428001a064c80b" +
			"729b1298a8b057661f71085347c434578d269f177245385090ea74fd19",
	} {
		data, _ := hex.DecodeString(digits)
		all[format] = string(data)
	}
	return all
}

func TestFormatsMayBeJoinedAndPadded(t *testing.T) {
	for _, first := range samples() {
		for _, second := range samples() {
			for _, padding := range []string{"", "\x00", "\x00\x00", strings.Repeat("\x00", 700)} {
				text, err := io.ReadAll(NewReader(iotest.OneByteReader(strings.NewReader(first + padding + second + padding))))
				require.NoError(t, err)
				require.Equal(t, menu+menu, string(text))
			}
		}
	}
}

func TestDamageIsNeverSilent(t *testing.T) {
	errDisk := errors.New("bad sector")
	for format, one := range samples() {
		data := one + one
		for n := 10; n < len(data); n++ {
			got, err := unpacked(data[:n])
			assert.True(t, strings.HasPrefix(menu+menu, got))
			if n != len(one) {
				assert.ErrorContains(t, err, "damaged "+string(format), "cut at %d of %d", n, len(data))
			}
			_, err = io.ReadAll(NewReader(io.MultiReader(strings.NewReader(data[:n]), iotest.ErrReader(errDisk))))
			assert.ErrorIs(t, err, errDisk, "%s failing at %d", format, n)

			flipped := []byte(data)
			flipped[n] ^= 1 << (n % 8)
			got, err = unpacked(string(flipped))
			assert.True(t, err != nil || got == menu+menu, "%s flipped at %d", format, n)
		}
	}
}

func TestLongGzipHeader(t *testing.T) {
	long := strings.Repeat("x", 70_000)
	data := "\x1F\x8B\x08\x1C\x00\x00\x00\x00\x00\x03\xFF\xFF" + long[:0xFFFF] + long + "\x00" + long + "\x00" + samples()[Gzip][10:]
	got, err := unpacked(data)
	require.NoError(t, err)
	assert.Equal(t, menu, got)
}

func TestSoundDataIsNotCalledDamaged(t *testing.T) {
	got, err := unpacked(samples()[Bzip2] + "a signature")
	assert.Equal(t, menu, got)
	assert.EqualError(t, err, "the bzip2 data is followed by other data, which is not searched")
	_, err = unpacked(zstdMagic + "\x01\x58\x07\x01\x00\x00")
	assert.ErrorContains(t, err, "cannot open zstd data that needs a dictionary")
	_, err = unpacked(zstdMagic + "\x00\xF0\x01\x00\x00")
	assert.ErrorContains(t, err, "cannot open zstd data whose window")
	for _, filter := range []string{"--x86", "--delta"} {
		_, err = unpacked(through(t, "xz "+filter+" --lzma2=preset=0", menu))
		assert.ErrorContains(t, err, "cannot open this xz data: the filter "+filter+" is not supported")
	}
}

func TestClosedFormatsAreNamed(t *testing.T) {
	for _, text := range []string{"", menu, "]\x00\x00", "PK is text", strings.Repeat("\x00", 512), "]" + strings.Repeat("\x00", 20)} {
		assert.Empty(t, Closed(text))
	}
	dir := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(dir, "menu"), []byte(menu), 0o600))
	t.Chdir(dir)
	for command, want := range map[string]string{"xz -0 -Flzma": "lzma", "lz4": "lz4", "zip -q": "zip", "tar -cf - menu": "tar"} {
		t.Run(want, func(t *testing.T) { assert.Contains(t, Closed(through(t, command, menu)), want) })
	}
}

func FuzzReader(f *testing.F) {
	for _, data := range samples() {
		f.Add([]byte(data))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if Recognise(HeadOf(string(data))) == Zstd || bytes.Contains(data, []byte(zstdMagic)) {
			t.Skip("a frame may ask for gigabytes")
		}
		const limit = 1 << 20
		whole, wholeErr := io.ReadAll(io.LimitReader(NewReader(bytes.NewReader(data)), limit))
		slow, slowErr := io.ReadAll(io.LimitReader(iotest.OneByteReader(NewReader(iotest.OneByteReader(bytes.NewReader(data)))), limit))
		require.Equal(t, whole, slow)
		require.True(t, len(whole) == limit || (wholeErr == nil) == (slowErr == nil))
	})
}
