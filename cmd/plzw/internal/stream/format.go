package stream

import (
	"bufio"
	"bytes"
	"errors"
	"strings"

	"github.com/plzw/plzw/lzw"
	"github.com/plzw/plzw/lzw/unixz"
)

// Format is a format that plzw reads. Its values appear in the JSON listing.
type Format string

// The formats.
const (
	Foreign Format = ""
	Plzw    Format = "plzw"
	UnixZ   Format = "Z"
	// Trained is a dictionary that --train made. It can only be listed.
	Trained Format = "dictionary"
)

// Suffix returns the ending of the format's file names.
func (f Format) Suffix() string { return "." + string(f) }

// detect tells the format from the first bytes of r, consuming none.
func detect(r *bufio.Reader) (Format, lzw.Kind, error) {
	kind, err := lzw.Identify(r)
	if err != nil {
		return Foreign, kind, err
	}
	if kind == lzw.KindCompressed {
		return Plzw, kind, nil
	}
	if head, _ := r.Peek(min(len(unixz.Magic), r.Buffered())); string(head) == unixz.Magic {
		return UnixZ, kind, nil
	}
	return Foreign, kind, nil
}

// repairUnixZMagic looks for a .Z header with one wrong byte in its magic number,
// and puts that right in r's buffer. It returns the byte's position, or -1.
func repairUnixZMagic(r *bufio.Reader) (found Format, position int) {
	head, _ := r.Peek(longestMagic) // whatever came before an error will do
	if len(head) < len(unixZHeader{}) || describeCompressed(head) != "" {
		return Foreign, -1
	}
	if _, err := unixz.NewReader(strings.NewReader(unixz.Magic + string(head[len(unixz.Magic):]))); err != nil {
		return Foreign, -1
	}
	for wrong, right := range [2]int{1, 0} {
		if head[right] == unixz.Magic[right] {
			head[wrong] = unixz.Magic[wrong]
			return UnixZ, wrong
		}
	}
	return Foreign, -1
}

// notOurs says that a file is in neither of the formats that plzw reads.
const notOurs = "not in plzw or .Z format"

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
}

// longestMagic is the length of the longest of those.
const longestMagic = 6

// isOtherCompressor reports whether r starts as another compressed format does.
// It consumes nothing.
func isOtherCompressor(r *bufio.Reader) bool {
	head, _ := r.Peek(longestMagic) // whatever came before an error will do
	return describeCompressed(head) != ""
}

func describeCompressed(head []byte) string {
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

// refuseForeign returns the error for input that detect found Foreign, naming what
// the input is where its first bytes tell. It consumes none of them.
func refuseForeign(r *bufio.Reader, claimsCompressed bool) error {
	const tarBlockSize = 512
	head, _ := r.Peek(tarBlockSize) // whatever came before an error will do
	if what := describe(head); what != "" {
		return errors.New(notOurs + ": it is " + what)
	}
	if claimsCompressed {
		return errors.New(notOurs + ", despite its suffix, so it may be damaged" + recoveryAdvice)
	}
	return errors.New(notOurs)
}

func describe(head []byte) string {
	if len(head) == 0 {
		return "empty"
	}
	if what := describeCompressed(head); what != "" {
		return what
	}
	const tarMagicOffset = 257
	if len(head) > tarMagicOffset && bytes.HasPrefix(head[tarMagicOffset:], []byte("ustar")) {
		return "an uncompressed tar archive; try tar -xf"
	}
	markup := strings.ToLower(strings.TrimLeft(string(head), "\ufeff \t\r\n"))
	if !strings.HasPrefix(markup, "<") {
		return ""
	}
	for _, tag := range []string{"<!doctype html", "<html", "<head", "<body", "<title", "<h1"} {
		if strings.Contains(markup, tag) {
			return "an HTML page, perhaps the error page of a failed download"
		}
	}
	if strings.HasPrefix(markup, "<?xml") {
		return "XML, perhaps the error message of a failed download"
	}
	return ""
}
