package unpack

import "strings"

// Tar is the one closed format whose members' bytes are there to be searched.
const Tar = "a tar archive"

// closed lists the formats that are known and not opened.
var closed = [...]struct {
	offset      int
	magic, name string
}{
	{257, "ustar\x00", Tar},
	{257, "ustar  \x00", Tar},
	{0, "PK\x03\x04", "a zip archive"},
	{0, "PK\x07\x08", "a zip archive"},
	{0, "7z\xBC\xAF\x27\x1C", "a 7z archive"},
	{0, "Rar!\x1A\x07", "a RAR archive"},
	{0, "MSCF\x00\x00\x00\x00", "a cabinet archive"},
	{0, "!<arch>\ndebian-binary", "a Debian package, an ar archive"},
	{0, "\xED\xAB\xEE\xDB", "an RPM package, an archive"},
	{0, "\x04\x22\x4D\x18", "lz4 data"},
	{0, "\x02\x21\x4C\x18", "lz4 data"},
	{0, "LZIP\x01", "lzip data"},
	{0, "\x89LZO\x00\r\n\x1A\n", "lzop data"},
	{0, "\x1F\x9D", "the data of compress (.Z)"},
	{0, "\xFF\x06\x00\x00sNaPpY", "snappy data"},
}

// Closed names the archive or compressed format that data starts in, if it is one that is not opened.
func Closed(data string) string {
	for _, format := range closed {
		if len(data) > format.offset && strings.HasPrefix(data[format.offset:], format.magic) {
			return format.name
		}
	}
	switch {
	case isLzma(data):
		return "lzma data"
	case len(data) >= 4 && data[1:4] == zstdMagic[1:] && 0x22 <= data[0] && data[0] < zstdMagic[0]:
		return "the data of zstd before 0.8"
	}
	return ""
}

// isLzma looks for a header as lzma writes it, since the format has no magic number: the usual properties,
// a dictionary of whole pages, a size that is unknown or below 256 GiB, and the range coder's first byte.
func isLzma(data string) bool {
	if len(data) < 14 || data[0] != 0x5D || data[1] != 0 || data[2]&0x0F != 0 || data[2:5] == "\x00\x00\x00" || data[13] != 0 {
		return false
	}
	return data[5:13] == strings.Repeat("\xFF", 8) || data[9] < 0x40 && data[10:13] == "\x00\x00\x00"
}

// HeadOf returns the Head of data.
func HeadOf(data string) Head {
	return func(offset int, text string) bool {
		return offset <= len(data) && strings.HasPrefix(data[offset:], text)
	}
}
