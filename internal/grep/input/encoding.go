package input

import (
	"slices"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// An Encoding is a way that text is stored.
type Encoding struct {
	names   string                   // the usual one first
	decoder func() *encoding.Decoder // nil for UTF-8
}

func utf16LE() *encoding.Decoder {
	return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewDecoder()
}
func utf16BE() *encoding.Decoder {
	return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewDecoder()
}
func utf32LE() *encoding.Decoder {
	return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM).NewDecoder()
}
func utf32BE() *encoding.Decoder { return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM).NewDecoder() }

// A mark is a byte-order mark.
type mark struct {
	bytes    string
	encoding Encoding
}

// UTF8Mark is the one mark after which the bytes are searched as they are.
const UTF8Mark = "\uFEFF"

// marks are all the marks. One that starts another comes after it.
var marks = [...]mark{
	{UTF8Mark, Encoding{}},
	{"\xFF\xFE\x00\x00", Encoding{decoder: utf32LE}},
	{"\x00\x00\xFE\xFF", Encoding{decoder: utf32BE}},
	{"\xFF\xFE", Encoding{decoder: utf16LE}},
	{"\xFE\xFF", Encoding{decoder: utf16BE}},
}

// encodings is built on demand. The name indexes of x/text would fill maps at every start.
func encodings() []Encoding {
	return []Encoding{
		{"utf-8 ascii us-ascii utf-8-sig", nil},
		{"utf-16le utf-16 ucs-2 ucs-2le unicode", utf16LE},
		{"utf-16be ucs-2be", utf16BE},
		{"utf-32le utf-32", utf32LE},
		{"utf-32be", utf32BE},
		{"windows-874 tis-620 iso-8859-11", charmap.Windows874.NewDecoder},
		{"windows-1250", charmap.Windows1250.NewDecoder},
		{"windows-1251", charmap.Windows1251.NewDecoder},
		{"windows-1252", charmap.Windows1252.NewDecoder},
		{"windows-1253", charmap.Windows1253.NewDecoder},
		{"windows-1254", charmap.Windows1254.NewDecoder},
		{"windows-1255", charmap.Windows1255.NewDecoder},
		{"windows-1256", charmap.Windows1256.NewDecoder},
		{"windows-1257", charmap.Windows1257.NewDecoder},
		{"windows-1258", charmap.Windows1258.NewDecoder},
		{"iso-8859-1 latin1 l1", charmap.ISO8859_1.NewDecoder},
		{"iso-8859-2 latin2 l2", charmap.ISO8859_2.NewDecoder},
		{"iso-8859-3 latin3 l3", charmap.ISO8859_3.NewDecoder},
		{"iso-8859-4 latin4 l4", charmap.ISO8859_4.NewDecoder},
		{"iso-8859-5 cyrillic", charmap.ISO8859_5.NewDecoder},
		{"iso-8859-6 arabic", charmap.ISO8859_6.NewDecoder},
		{"iso-8859-7 greek", charmap.ISO8859_7.NewDecoder},
		{"iso-8859-8 iso-8859-8-i hebrew", charmap.ISO8859_8.NewDecoder},
		{"iso-8859-9 latin5 l5", charmap.ISO8859_9.NewDecoder},
		{"iso-8859-10 latin6 l6", charmap.ISO8859_10.NewDecoder},
		{"iso-8859-13 latin7", charmap.ISO8859_13.NewDecoder},
		{"iso-8859-14 latin8", charmap.ISO8859_14.NewDecoder},
		{"iso-8859-15 latin9 l9", charmap.ISO8859_15.NewDecoder},
		{"iso-8859-16 latin10", charmap.ISO8859_16.NewDecoder},
		{"koi8-r koi8", charmap.KOI8R.NewDecoder},
		{"koi8-u", charmap.KOI8U.NewDecoder},
		{"macintosh mac mac-roman", charmap.Macintosh.NewDecoder},
		{"mac-cyrillic x-mac-cyrillic", charmap.MacintoshCyrillic.NewDecoder},
		{"cp037", charmap.CodePage037.NewDecoder},
		{"cp437", charmap.CodePage437.NewDecoder},
		{"cp850", charmap.CodePage850.NewDecoder},
		{"cp852", charmap.CodePage852.NewDecoder},
		{"cp855", charmap.CodePage855.NewDecoder},
		{"cp858", charmap.CodePage858.NewDecoder},
		{"cp860", charmap.CodePage860.NewDecoder},
		{"cp862", charmap.CodePage862.NewDecoder},
		{"cp863", charmap.CodePage863.NewDecoder},
		{"cp865", charmap.CodePage865.NewDecoder},
		{"cp866", charmap.CodePage866.NewDecoder},
		{"cp1047", charmap.CodePage1047.NewDecoder},
		{"cp1140", charmap.CodePage1140.NewDecoder},
		{"shift_jis sjis cp932 windows-31j ms_kanji", japanese.ShiftJIS.NewDecoder},
		{"euc-jp", japanese.EUCJP.NewDecoder},
		{"iso-2022-jp", japanese.ISO2022JP.NewDecoder},
		{"euc-kr cp949 uhc ks_c_5601-1987", korean.EUCKR.NewDecoder},
		{"gbk gb2312 cp936 euc-cn", simplifiedchinese.GBK.NewDecoder},
		{"gb18030", simplifiedchinese.GB18030.NewDecoder},
		{"big5 cp950 big5-hkscs", traditionalchinese.Big5.NewDecoder},
	}
}

// Decode returns text as UTF-8.
func (e *Encoding) Decode(text string) string {
	if e.decoder != nil {
		text, _ = e.decoder().String(text) // these decoders put U+FFFD for what is wrong, and never fail
	}
	return text
}

// EncodingNames returns the usual name of each encoding.
func EncodingNames() (names []string) {
	for _, e := range encodings() {
		names = append(names, strings.Fields(e.names)[0])
	}
	return names
}

// EncodingNamed returns the encoding with that name, or nil.
func EncodingNamed(name string) *Encoding {
	name = plainName(name)
	for _, e := range encodings() {
		if slices.ContainsFunc(strings.Fields(e.names), func(n string) bool { return plainName(n) == name }) {
			return &e
		}
	}
	return nil
}

// plainName drops case and punctuation, and spells every kind of code page alike.
func plainName(name string) string {
	name = strings.ToLower(name)
	for _, mark := range []string{"-", "_", " "} {
		name = strings.ReplaceAll(name, mark, "")
	}
	for _, prefix := range []string{"windows", "win", "ibm"} {
		if number, ok := strings.CutPrefix(name, prefix); ok {
			return "cp" + number
		}
	}
	return name
}
