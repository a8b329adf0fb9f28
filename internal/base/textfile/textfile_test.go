package textfile

import (
	"encoding/binary"
	"encoding/hex"
	"math/rand/v2"
	"strings"
	"testing"
	"unicode/utf16"
	"unsafe"

	"github.com/packflat/packflat/internal/test/testjs"
)

func TestDecode(t *testing.T) {
	for _, c := range []struct{ data, want string }{
		{"", ""},
		{"a", "a"},
		{"\uFEFFa\r\n\uFEFF", "a\r\n\uFEFF"},
		{"\uFEFFcaf\xe9", "caf\uFFFD"},
		{"'\x00'.length", "'\x00'.length"},
		{"\xff\xfe", ""},
		{"\xff\xfea\x00\x00\xd8b\x00\x00\xdc\x00\xd8", "a\xed\xa0\x80b\xed\xb0\x80\xed\xa0\x80"},
		{"\xff\xfea\x00b", "a\uFFFD"},
	} {
		if got := Decode([]byte(c.data)); got != c.want {
			t.Errorf("Decode(%q) = %q, want %q", c.data, got, c.want)
		}
	}
}

func TestUTF16(t *testing.T) {
	for _, text := range []string{"1", "[]", "'use strict'", "é = '😀\uFFFD'\r\n", "//" + strings.Repeat("日本語一", 200)} {
		for _, order := range []binary.AppendByteOrder{binary.LittleEndian, binary.BigEndian} {
			for _, mark := range []string{"", "\uFEFF"} {
				var data []byte
				for _, unit := range utf16.Encode([]rune(mark + text)) {
					data = order.AppendUint16(data, unit)
				}
				if got := Decode(data); got != text {
					t.Errorf("%.20q in %v with mark %q gives %.20q", text, order, mark, got)
				}
			}
		}
	}
}

func TestCleanTextIsNotCopied(t *testing.T) {
	if data := []byte("\uFEFFé"); unsafe.StringData(Decode(data)) != &data[3] {
		t.Error("the text was copied")
	}
}

func TestStrayBytesReadAsInNode(t *testing.T) {
	const alphabet = "a\x80\x8f\x90\x9f\xa0\xbf\xc0\xc2\xe0\xe9\xed\xef\xf0\xf1\xf4\xf5\xff"
	random := rand.New(rand.NewPCG(1, 2))
	samples := make([]string, 1500)
	for i := range samples {
		data := []byte("a")
		for range random.IntN(6) {
			data = append(data, alphabet[random.IntN(len(alphabet))])
		}
		samples[i] = hex.EncodeToString(data)
	}
	want := strings.Split(testjs.Node(t, `for (const hex of process.argv.slice(2)) console.log(Buffer.from(hex, 'hex').toString())`, samples...), "\n")
	for i, sample := range samples {
		if data, _ := hex.DecodeString(sample); Decode(data) != want[i] {
			t.Errorf("%s gives %+q, want %+q", sample, Decode(data), want[i])
		}
	}
}
