package stream

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"
	"testing/synctest"
	"time"

	"pgregory.net/rapid"

	"github.com/plzw/plzw/cmd/plzw/internal/options"
	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw"
)

// testSource is a file if it has a section, and otherwise a pipe.
type testSource struct {
	io.Reader
	section *io.SectionReader
}

func (s testSource) Offset() (int64, bool)      { return 0, false }
func (s testSource) Section() *io.SectionReader { return s.section }

func newConverter(t rapid.TB, args string) *Converter {
	opts, err := options.Parse(strings.Fields(args))
	if err != nil {
		t.Fatal(err)
	}
	return NewConverter(opts, 2)
}

func compress(t rapid.TB, args string, text []byte) []byte {
	var file bytes.Buffer
	if err := newConverter(t, args).Compress(&file, testSource{Reader: bytes.NewReader(text)}); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

// restore reads file as -dcf does, or with -l among args, surveys it.
func restore(t rapid.TB, args string, file []byte, seekable bool) ([]byte, error) {
	c, src := newConverter(t, args), testSource{Reader: bytes.NewReader(file)}
	if seekable {
		src.section = io.NewSectionReader(bytes.NewReader(file), 0, int64(len(file)))
	}
	var text bytes.Buffer
	_, err := c.Open(src, CopyThrough, false)
	if err == nil && c.opts.Mode == options.List {
		_, err = c.Survey()
	} else if err == nil {
		_, err = c.Restore(&text)
	}
	return text.Bytes(), err
}

func TestEveryErrorAboutDamageNamesRecover(t *testing.T) {
	text := sample.Text(1, 1100)
	good := compress(t, "--block-size 1K", text)
	for position := 2; position < len(good)+2; position++ {
		flipped := bytes.Clone(good)
		flipped[position-2] ^= 1 << (position % 8)
		for _, file := range [][]byte{flipped, good[:min(position, len(good))]} {
			for _, args := range []string{"-d", "-l", "-d --range 0:", "-d --range=-2K:"} {
				got, err := restore(t, args, file, position%2 == 0)
				if err != nil && !strings.Contains(err.Error(), "--recover") ||
					err == nil && args != "-l" && !bytes.Equal(got, text) {
					t.Fatalf("plzw %s, near byte %d of %d: %v", args, position, len(file), err)
				}
			}
		}
	}
}

func TestRangeFromTheEnd(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := sample.Text(1, rapid.IntRange(0, 5000).Draw(t, "size"))
		file := compress(t, rapid.SampledFrom([]string{"-2 --block-size 1K", "-Z"}).Draw(t, "flags"), text)
		back := rapid.OneOf(rapid.IntRange(0, 6000), rapid.Just(longestTailInMemory+1)).Draw(t, "back")
		length := rapid.IntRange(0, 6000).Draw(t, "length")
		got, err := restore(t, fmt.Sprintf("-d --range=-%d:%d", back, length), file, rapid.Bool().Draw(t, "seekable"))
		want := text[max(len(text)-back, 0):]
		if want = want[:min(length, len(want))]; err != nil || !bytes.Equal(got, want) {
			t.Fatalf("got %q and %v, want %q", got, err, want)
		}
	})
}

// An input that never rests for as long as the timeout must be flushed all the same.
func TestTrickleIsFlushedOnTime(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		chunks := make(chan chunk)
		go func() {
			time.Sleep(time.Hour) // with no data, there is nothing to flush
			for range 4 {
				chunks <- chunk{data: []byte("line")}
				time.Sleep(300 * time.Millisecond)
			}
		}()
		start := time.Now()
		got, err := io.ReadAll(&pausingReader{chunks: chunks, timeout: time.Second})
		if took := time.Since(start); len(got) != 16 || err != nil || took != time.Hour+time.Second {
			t.Errorf("got %q and %v after %v", got, err, took)
		}
		time.Sleep(time.Second)
	})
}

func TestBusyInputIsFlushedOnlyWhenItRests(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		chunks := make(chan chunk)
		go func() {
			for range 50 {
				chunks <- chunk{data: make([]byte, busyBytes)}
				time.Sleep(busyInterval / 2)
			}
		}()
		got, err := io.Copy(io.Discard, &pausingReader{chunks: chunks, timeout: busyInterval})
		if got != 50*busyBytes || err != nil {
			t.Errorf("the flush came after %d bytes, with %v", got, err)
		}
	})
}

func TestFailedReadIsNotSealedByAFlush(t *testing.T) {
	broken := errors.New("broken")
	src := testSource{Reader: io.MultiReader(strings.NewReader("start"), iotest.ErrReader(broken))}
	var file bytes.Buffer
	if err := newConverter(t, "--flush-timeout 1").Compress(&file, src); !errors.Is(err, broken) {
		t.Errorf("got %v", err)
	}
	if _, err := lzw.Decompress(nil, file.Bytes()); err == nil && file.Len() > 0 {
		t.Error("the output is a whole stream")
	}
}
