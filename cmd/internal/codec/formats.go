package codec

import (
	"bufio"
	"bytes"

	"github.com/plzw/plzw/lzw"
	"github.com/plzw/plzw/lzw/unixz"
)

// otherCompressors holds the magic numbers of other compressed formats.
var otherCompressors = []struct{ magic, what string }{
	{"\x1f\x8b", "gzip data; try gzip -d"},
	{"\x1f\x1e", "pack data; try gzip -d"},
	{"\x1f\xa0", "SCO compress -H data; try gzip -d"},
	{"\x28\xb5\x2f\xfd", "zstd data; try zstd -d"},
	{"\x50\x2a\x4d\x18", "zstd data; try zstd -d"},
	{"\xfd7zXZ\x00", "xz data; try xz -d"},
	{"BZh", "bzip2 data; try bzip2 -d"},
	{"\x04\x22\x4d\x18", "lz4 data; try lz4 -d"},
	{"LZIP\x01", "lzip data; try lzip -d"},
	{"PK\x03\x04", "a zip archive; try unzip"},
	{"PK\x05\x06", "a zip archive; try unzip"},
	{"PK\x07\x08", "a zip archive; try unzip"},
	{"7z\xbc\xaf\x27\x1c", "a 7z archive; try 7z x"},
	{unixz.Magic, ".Z data; try plzw -d"},
}

// longestMagic is the length of the longest of those.
const longestMagic = 6

// OtherFormat names the other compressor's format that r starts with, and its tool, or returns "". It consumes nothing.
func OtherFormat(r *bufio.Reader) string {
	head, _ := r.Peek(longestMagic) // Whatever came before an error will do.
	// Text may start with "BZh" too, but bzip2 goes on with a digit.
	if rest, ok := bytes.CutPrefix(head, []byte("BZh")); ok && (len(rest) == 0 || rest[0] < '1' || rest[0] > '9') {
		return ""
	}
	for _, other := range otherCompressors {
		if bytes.HasPrefix(head, []byte(other.magic)) {
			return other.what
		}
	}
	return ""
}

const plzwFormat = "plzw"

// formatOf is OtherFormat, but knows our own too.
func formatOf(r *bufio.Reader) string {
	kind, _ := lzw.Identify(r) // Reading meets any error again.
	if kind == lzw.KindDamaged || kind == lzw.KindCompressed && r.Buffered() >= len(lzw.Magic) {
		return plzwFormat
	}
	return OtherFormat(r)
}
