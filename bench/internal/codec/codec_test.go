package codec

import (
	"bytes"
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw"
)

func TestCommandRestoresWhatTheLibraryWrites(t *testing.T) {
	if _, err := exec.LookPath("go"); err != nil {
		t.Skip(err)
	}
	bin := t.TempDir()
	if out, err := exec.Command("go", "build", "-o", bin, "../../../cmd/plzw").CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	t.Setenv("PATH", bin)
	text := sample.Text(1, 40_000)
	for level := lzw.BestSpeed; level <= lzw.BestCompression; level++ {
		pair, _, err := Select([]string{fmt.Sprint("plzw-", level), fmt.Sprint("command-", level)})
		if err != nil {
			t.Fatal(err)
		}
		library, command := pair[0], pair[1]
		want, _, libraryErr := library.Compress(t.Context(), nil, text)
		got, _, commandErr := command.Compress(t.Context(), nil, text)
		restored, _, restoreErr := command.Decompress(t.Context(), nil, want)
		err = cmp.Or(libraryErr, commandErr, restoreErr)
		if err != nil || len(got) > len(want)+len(want)/100 || !bytes.Equal(restored, text) {
			t.Errorf("level %d: the command wrote %d bytes and restored %d, the library wrote %d: %v",
				level, len(got), len(restored), len(want), err)
		}
	}
}

func TestEveryCodecRoundTripsWhenReused(t *testing.T) {
	text := sample.Text(1, 40_000)
	for _, c := range All() {
		t.Run(c.Name, func(t *testing.T) {
			if c.Program != nil && !c.Program.Installed() {
				t.Skip("not installed")
			}
			temp := t.TempDir()
			t.Setenv("TMPDIR", temp)
			var textSizes []int
			for _, data := range [][]byte{text, {'a'}, sample.Random(1, 5000), text} {
				packed, packTime, err := c.Compress(t.Context(), nil, data)
				if err != nil {
					t.Fatal(err)
				}
				got, unpackTime, err := c.Decompress(t.Context(), nil, packed)
				if err != nil || !bytes.Equal(got, data) || packTime <= 0 || unpackTime <= 0 {
					t.Fatalf("%d bytes came back as %d, in %v and %v: %v",
						len(data), len(got), packTime, unpackTime, err)
				}
				if len(data) == len(text) {
					textSizes = append(textSizes, len(packed))
				}
			}
			if textSizes[0] != textSizes[1] || textSizes[0] >= len(text) {
				t.Errorf("%d bytes of text became %d", len(text), textSizes)
			}
			if left, _ := os.ReadDir(temp); len(left) > 0 {
				t.Errorf("left behind %v", left)
			}
		})
	}
}

func selected(words string) string {
	picked, absent, err := Select(strings.Fields(words))
	if err != nil {
		return err.Error()
	}
	var names []string
	for _, c := range picked {
		names = append(names, c.Name)
	}
	for _, name := range absent {
		names = append(names, "!"+name)
	}
	return strings.Join(names, " ")
}

func TestSelectWithNoProgramInstalled(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	const programs = "command-1 command-2 command-3 command-4 command-5 command-6 command-7 command-8 command-9 " +
		"compress gzip-6 gzip-9 zstd-3 zstd-9 zstd-19 bzip2 xz"
	for words, want := range map[string]string{
		"s2 plzw-6 s2": "plzw-6 s2",
		"plzw":         "plzw-1 plzw-2 plzw-3 plzw-4 plzw-5 plzw-6 plzw-7 plzw-8 plzw-9",
		"lzw":          "lzw-go lzw-kp lzw-unixz lzw-fixed",
		"gzip":         "gzip-kp-1 gzip-kp-6 !gzip-6 !gzip-9",
		"":             selected("plzw lzw gzip-kp zstd-kp s2"),
		"all":          selected("default") + " !" + strings.ReplaceAll(programs, " ", " !"),
		"programs":     "not installed: " + strings.ReplaceAll(programs, " ", ", "),
		"s2 long-zstd": "s2 !long-zstd-3 !long-zstd-9 !long-zstd-19",
		"s2 gzip-9":    "gzip-9: the program gzip is not installed",
		"s2 gz":        `unknown codec "gz"`,
	} {
		if got := selected(words); got != want {
			t.Errorf("%q picks %q, want %q", words, got, want)
		}
	}
}

func TestProgram(t *testing.T) {
	if _, err := exec.LookPath("gzip"); err != nil {
		t.Skip(err)
	}
	gzip := Program{Name: "gzip"}
	t.Setenv("GZIP", "--no-such-flag")
	if _, _, err := gzip.Codec("").Compress(t.Context(), nil, []byte("text")); err != nil {
		t.Errorf("$GZIP reached the program: %v", err)
	}
	_, _, err := gzip.Codec("").Decompress(t.Context(), nil, []byte("text"))
	if err == nil || !strings.Contains(err.Error(), "format") {
		t.Errorf("got %v, want gzip's own message", err)
	}
	t.Setenv("GZIP", "")
	if version := gzip.Version(t.Context()); version == "" || strings.Contains(version, "gzip") {
		t.Errorf("version %q", version)
	}
}

// Given a file by name, zstd records its size in the frame and fits its tables to it.
func TestZstdKnowsTheInputSize(t *testing.T) {
	program := zstdProgram("-9")
	if !program.Installed() {
		t.Skip("zstd is not installed")
	}
	frame, _, err := program.Codec("").Compress(t.Context(), nil, sample.Text(1, 5000))
	var header zstd.Header
	if err := cmp.Or(err, header.Decode(frame)); err != nil || header.FrameContentSize != 5000 {
		t.Errorf("the frame holds the size %d: %v", header.FrameContentSize, err)
	}
}
