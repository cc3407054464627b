// Package format tells what kind of file something is, by content or by name.
package format

import (
	"bufio"
	"bytes"
	"errors"
	"io"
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
)

// Detect tells the format from the first bytes of r, consuming none. It waits
// for no more than a magic number.
func Detect(r *bufio.Reader) (Format, error) {
	head, err := r.Peek(len(lzw.Magic))
	switch {
	case err != nil && !errors.Is(err, io.EOF):
		return Foreign, err
	case bytes.HasPrefix(head, []byte(unixz.Magic)):
		return UnixZ, nil
	case len(head) > 0 && string(head) == lzw.Magic[:len(head)]:
		// Part of the magic number is a cut stream, which the reader reports.
		return Plzw, nil
	}
	return Foreign, nil
}

// signatures holds the magic numbers of formats that get mistaken for ours.
var signatures = []struct {
	offset      int
	magic, what string
}{
	{0, "\x1f\x8b", "gzip data; try gzip -d"},
	{0, "\x1f\x1e", "pack data; try gzip -d"},
	{0, "\x1f\xa0", "SCO compress -H data; try gzip -d"},
	{0, "\x28\xb5\x2f\xfd", "zstd data; try zstd -d"},
	{0, "\x50\x2a\x4d\x18", "zstd data; try zstd -d"},
	{0, "\xfd7zXZ\x00", "xz data; try xz -d"},
	{0, "BZh", "bzip2 data; try bzip2 -d"},
	{0, "\x04\x22\x4d\x18", "lz4 data; try lz4 -d"},
	{0, "LZIP", "lzip data; try lzip -d"},
	{0, "PK\x03\x04", "a zip archive; try unzip"},
	{0, "PK\x05\x06", "a zip archive; try unzip"},
	{0, "PK\x07\x08", "a zip archive; try unzip"},
	{0, "7z\xbc\xaf\x27\x1c", "a 7z archive; try 7z x"},
	{257, "ustar", "an uncompressed tar archive; try tar -xf"},
}

// Refusal returns the error for input that Detect found Foreign, naming what
// the input is where its first bytes tell. It consumes none of them.
func Refusal(r *bufio.Reader) error {
	const text = "not in plzw or .Z format"
	head, _ := r.Peek(512) // whatever came before an error will do
	if what := describe(head); what != "" {
		return errors.New(text + ": it is " + what)
	}
	return errors.New(text)
}

func describe(head []byte) string {
	if len(head) == 0 {
		return "empty"
	}
	for _, s := range signatures {
		if len(head) > s.offset && bytes.HasPrefix(head[s.offset:], []byte(s.magic)) {
			return s.what
		}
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
