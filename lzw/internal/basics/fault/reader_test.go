package fault

import (
	"errors"
	"io"
	"io/fs"
	"strings"
	"testing"
)

// seeker moves by what move makes of the distance that is asked for, and tells the truth about that.
type seeker struct {
	*strings.Reader
	move func(int64) int64
}

func (s seeker) Seek(n int64, whence int) (int64, error) { return s.Reader.Seek(s.move(n), whence) }

// tape is a character device that claims to have moved.
type tape struct {
	io.ReadSeeker
	fs.FileInfo
}

func (t tape) Stat() (fs.FileInfo, error) { return t, nil }
func (tape) Mode() fs.FileMode            { return fs.ModeDevice | fs.ModeCharDevice }

func TestSkipDoesNotTrustSeek(t *testing.T) {
	text := func() *strings.Reader { return strings.NewReader("abcdef") }
	for name, c := range map[string]struct {
		from    io.Reader
		skipped bool
		rest    string
		err     error
	}{
		"a file":         {text(), true, "ef", nil},
		"stays in place": {seeker{text(), func(int64) int64 { return 0 }}, false, "abcdef", nil},
		"a tape":         {tape{ReadSeeker: text()}, false, "abcdef", nil},
		"stops short":    {seeker{text(), func(n int64) int64 { return n / 2 }}, false, "", errBadSeek},
	} {
		s := NewCheckedReader(c.from)
		skipped := s.Skip(4)
		if rest, err := io.ReadAll(&s); skipped != c.skipped || string(rest) != c.rest || !errors.Is(err, c.err) {
			t.Errorf("%s: got %v, then %q and %v", name, skipped, rest, err)
		}
	}
}
