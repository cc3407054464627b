package codec

import (
	"bytes"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/plzw/plzw/internal/sample"
)

func TestEveryCodecRoundTripsWhenReused(t *testing.T) {
	text := sample.Text(1, 40_000)
	for _, c := range All() {
		t.Run(c.Name, func(t *testing.T) {
			if c.Program != nil && !c.Program.installed() {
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
					t.Fatalf("%d bytes came back as %d, in %v and %v: %v", len(data), len(got), packTime, unpackTime, err)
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
	const programs = "compress gzip-6 gzip-9 zstd-3 zstd-9 bzip2 xz"
	for words, want := range map[string]string{
		"s2 plzw-6 s2": "plzw-6 s2",
		"plzw":         "plzw-1 plzw-2 plzw-3 plzw-4 plzw-5 plzw-6 plzw-7 plzw-8 plzw-9",
		"lzw":          "lzw-go lzw-kp lzw-unixz lzw-fixed",
		"gzip":         "gzip-kp-1 gzip-kp-6 !gzip-6 !gzip-9",
		"":             selected("plzw lzw gzip-kp zstd-kp s2"),
		"all":          selected("default") + " !" + strings.ReplaceAll(programs, " ", " !"),
		"programs":     "not installed: " + strings.ReplaceAll(programs, " ", ", "),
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
	gzip := Program{"gzip", "-6", "-d", "--version"}
	t.Setenv("GZIP", "--no-such-flag")
	if _, _, err := gzip.Codec("").Compress(t.Context(), nil, []byte("text")); err != nil {
		t.Errorf("$GZIP reached the program: %v", err)
	}
	if _, _, err := gzip.Codec("").Decompress(t.Context(), nil, []byte("text")); err == nil || !strings.Contains(err.Error(), "format") {
		t.Errorf("got %v, want gzip's own message", err)
	}
	t.Setenv("GZIP", "")
	if version := gzip.Version(t.Context()); version == "" || strings.Contains(version, "gzip") {
		t.Errorf("version %q", version)
	}
}
