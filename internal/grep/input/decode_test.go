package input

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf16"

	"github.com/klauspost/compress/zstd"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const menu = "id,name\r\n1,café 😀\n2,чай\nend"

func wide(text string, order binary.AppendByteOrder) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		data = order.AppendUint16(data, unit)
	}
	return string(data)
}

// packings returns menu in some compressed formats. Package unpack tests what the real tools write.
func packings() map[string]string {
	pack := func(open func(io.Writer) io.WriteCloser) string {
		var data bytes.Buffer
		w := open(&data)
		io.WriteString(w, menu)
		w.Close()
		return data.String()
	}
	return map[string]string{
		"gzip": pack(func(w io.Writer) io.WriteCloser { return gzip.NewWriter(w) }),
		"zstd": pack(func(w io.Writer) io.WriteCloser { z, _ := zstd.NewWriter(w); return z }),
		"bzip2": "\x42\x5a\x68\x39\x31\x41\x59\x26\x53\x59\xea\x74\xfd\x19\x00\x00\x09\x59\x7e\x80\x12\x40\x04\x30\x00" +
			"\x2f\x23\x40\x80\x00\x40\x80\x20\x40\x20\x08\x00\x60\x00\x40\x00\x20\x00\x22\x9a\x03\x43\x40\x06\x42" +
			"\x80\x01\xa0\x64\xc8\x0b\x72\x9b\x12\x98\xa8\xb0\x57\x66\x1f\x71\x08\x53\x47\xc4\x34\x57\x8d\x26\x9f\x17\x72\x45\x38\x50\x90\xea\x74\xfd\x19",
	}
}

func piped(r io.Reader, d Decoding) *Source {
	s := &Source{Reader: r, Size: -1, Live: true, first: 16}
	s.Decode(d)
	return s
}

// checkDecodes reads stored as a file, a mapping and a slow pipe, in chunks of many sizes.
func checkDecodes(t *testing.T, stored string, d Decoding, want string) {
	t.Helper()
	name := filepath.Join(t.TempDir(), "file")
	require.NoError(t, os.WriteFile(name, []byte(stored), 0o600))
	for _, size := range []int{1, 2, 3, 7, 4096} {
		l := Layout{Size: size, First: size, Terminator: '\n'}
		got, err := readStream(t, l, piped(iotest.OneByteReader(strings.NewReader(stored)), d))
		require.NoError(t, err)
		require.Equal(t, want, got)
		for _, path := range []Path{{Name: name}, {Name: name, Local: true}} {
			s, err := (&Opener{First: size, Access: Access(size % 3)}).Open(path)
			require.NoError(t, err)
			if s.Decode(d); s.At != nil {
				got, err = readChunks(t, l, s.Chunks(l))
				require.NoError(t, err)
				require.Equal(t, want, got)
			}
			got, err = readStream(t, l, s)
			s.Close()
			require.NoError(t, err)
			require.Equal(t, want, got)
		}
	}
}

func TestMarksAndEncodings(t *testing.T) {
	latin := Decoding{Encoding: EncodingNamed("Windows_1252")}
	for _, stored := range []string{"\uFEFF" + menu, wide("\uFEFF"+menu, binary.LittleEndian), wide("\uFEFF"+menu, binary.BigEndian)} {
		checkDecodes(t, stored, Decoding{}, menu)
		checkDecodes(t, stored, latin, menu)
		checkDecodes(t, stored, Decoding{NoMark: true}, stored)
	}
	for _, plain := range []string{"", "\xEF", "\xEF\xBBx\n", "\xFF", "\x00\x00\n", "BZh9 is text\n", "\x1F", "P*M\n"} {
		checkDecodes(t, plain, Decoding{Decompress: true}, plain)
	}
	checkDecodes(t, "\uFEFF", Decoding{}, "")
	checkDecodes(t, "\xFF\xFE\x00\x00a\x00\x00\x00", Decoding{}, "a")
	checkDecodes(t, "\x00\x00\xFE\xFF\x00\x00\x00a", Decoding{}, "a")
	checkDecodes(t, "\xFF\xFEa\x00b", Decoding{}, "a\uFFFD")
	checkDecodes(t, "caf\xE9 \x80\n", latin, "café €\n")
	checkDecodes(t, "\x93\xfa\x96\x7b\n", Decoding{Encoding: EncodingNamed("SJIS")}, "日本\n")
	assert.Nil(t, EncodingNamed(""))
}

func TestDecompresses(t *testing.T) {
	d, packed := Decoding{Decompress: true}, packings()
	for _, stored := range packed {
		checkDecodes(t, stored, d, menu)
		checkDecodes(t, stored+stored, d, menu+menu)
		checkDecodes(t, stored, Decoding{}, stored)
	}
	checkDecodes(t, packed["gzip"]+"\x00\x00\x00", d, menu)
	checkDecodes(t, "\x50\x2A\x4D\x18\x01\x00\x00\x00x"+packed["zstd"], d, menu)

	var marked bytes.Buffer
	z := gzip.NewWriter(&marked)
	io.WriteString(z, wide("\uFEFF"+menu, binary.BigEndian))
	require.NoError(t, z.Close())
	checkDecodes(t, marked.String(), d, menu)
}

func TestCompressionWithinCompressionIsBounded(t *testing.T) {
	layers := []string{menu}
	for i := range maxLayers + 1 {
		var data bytes.Buffer
		z := gzip.NewWriter(&data)
		io.WriteString(z, layers[i])
		require.NoError(t, z.Close())
		layers = append(layers, data.String())
	}
	checkDecodes(t, layers[maxLayers], Decoding{Decompress: true}, menu)
	checkDecodes(t, layers[maxLayers+1], Decoding{Decompress: true}, layers[1])
}

func TestGuessUTF16(t *testing.T) {
	for _, text := range []string{menu, "café", "Привет, мир\n", "今日は良い天気ですね。\n明日は雨。\n", strings.Repeat("😀a\n", 300)} {
		assert.Equal(t, "utf-16le", GuessUTF16(wide(text, binary.LittleEndian)), text)
		assert.Equal(t, "utf-16be", GuessUTF16(wide(text, binary.BigEndian)), text)
	}
	for _, data := range []string{"", menu, "abcd\n\x00", "one two\n\x00three \x00four", "a\x00", "\x7FELF\x02\x01\x01\x00\x00\x00"} {
		assert.Empty(t, GuessUTF16(data), fmt.Sprintf("%q", data))
	}
	random, data := rand.NewChaCha8([32]byte{}), make([]byte, sampleSize)
	for range 1000 {
		random.Read(data)
		require.Empty(t, GuessUTF16(string(data)))
	}
}

func TestHugeLineFromAPipe(t *testing.T) {
	text := "a\n" + strings.Repeat("0123456789", hugeBuffer/3) + "\nb\n"
	got, err := readStream(t, small, piped(strings.NewReader(text), Decoding{}))
	require.NoError(t, err)
	assert.True(t, got == text)
}
