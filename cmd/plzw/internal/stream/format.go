package stream

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"strings"

	"github.com/plzw/plzw/cmd/internal/codec"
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
	isOther := codec.OtherFormat(r) != ""
	head, _ := r.Peek(len(unixZHeader{})) // whatever came before an error will do
	if len(head) < len(unixZHeader{}) || isOther {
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

// refuseForeign returns the error for input that detect found Foreign, naming what
// the input is where its first bytes tell. It consumes none of them.
func refuseForeign(r *bufio.Reader, claimsCompressed bool) error {
	const tarBlockSize = 512
	head, _ := r.Peek(tarBlockSize) // whatever came before an error will do
	if what := cmp.Or(codec.OtherFormat(r), describe(head)); what != "" {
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
