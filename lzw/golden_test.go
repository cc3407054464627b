package lzw_test

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw"
)

// goldenReaders returns each way to read a file, for the golden files that every release must open.
func goldenReaders(c lzw.ReaderConfig) map[string]func(packed []byte) ([]byte, error) {
	threaded := c
	threaded.Threads = 3
	return map[string]func(packed []byte) ([]byte, error){
		"Decompress": func(packed []byte) ([]byte, error) { return c.Decompress(nil, packed) },
		"Reader":     func(packed []byte) ([]byte, error) { return readGoldenStream(c, packed) },
		"Reader with threads": func(packed []byte) ([]byte, error) {
			return readGoldenStream(threaded, packed)
		},
		"ScanReaderAt": func(packed []byte) ([]byte, error) {
			r, err := c.ScanReaderAt(bytes.NewReader(packed), int64(len(packed)))
			if err != nil {
				return nil, err
			}
			return io.ReadAll(io.NewSectionReader(r, 0, r.Size()))
		},
		"ReaderAt": func(packed []byte) ([]byte, error) {
			r, err := c.NewReaderAt(bytes.NewReader(packed), int64(len(packed)))
			if err != nil {
				return nil, err
			}
			return io.ReadAll(io.NewSectionReader(r, 0, r.Size()))
		},
		"Recover": func(packed []byte) ([]byte, error) {
			var restored bytes.Buffer
			report, err := c.RecoverReport(&restored, bytes.NewReader(packed))
			if len(report.Losses)+len(report.Repairs)+len(report.Harmless) > 0 {
				err = fmt.Errorf("found damage: %+v", report)
			}
			return restored.Bytes(), err
		},
	}
}

func readGoldenStream(c lzw.ReaderConfig, packed []byte) ([]byte, error) {
	r, err := c.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil, err
	}
	original, err := io.ReadAll(r)
	return original, errors.Join(err, r.Close())
}

func TestGoldenFiles(t *testing.T) {
	t.Parallel()
	for _, version := range []string{"v1", "v2"} {
		t.Run(version, func(t *testing.T) { testGoldenFolder(t, filepath.Join("testdata/golden", version)) })
	}
}

func testGoldenFolder(t *testing.T, dir string) {
	manifest, err := os.ReadFile(filepath.Join(dir, "SHA256"))
	if err != nil {
		t.Fatal(err)
	}
	files, err := filepath.Glob(filepath.Join(dir, "*.plzw"))
	if listed := bytes.Count(manifest, []byte("\n")); err != nil || len(files) != listed {
		t.Errorf("the folder has %d files and its manifest %d: %v", len(files), listed, err)
	}
	schemes := map[string]bool{}
	for line := range strings.Lines(string(manifest)) {
		fields := strings.Fields(line)
		name, packedSum, originalSum := fields[0], fields[1], fields[2]
		packed, err := os.ReadFile(filepath.Join(dir, name))
		if err != nil || goldenSum(packed) != packedSum {
			t.Fatalf("%s is missing or has been changed: %v", name, err)
		}
		for how, read := range goldenReaders(lzw.ReaderConfig{}) {
			if isSlowGolden(name, how) {
				continue
			}
			if original, err := read(packed); err != nil || goldenSum(original) != originalSum {
				t.Errorf("%s through %s: wrong bytes, or %v", name, how, err)
			}
		}
		for info, err := range lzw.Blocks(bytes.NewReader(packed)) {
			if err != nil {
				t.Fatal(name, err)
			}
			schemes[info.Method.String()+" "+info.Code.String()] = true
		}
	}
	if len(schemes) != 7 {
		t.Errorf("the files should cover stored, prefix, context and classic in four codes, not %v", schemes)
	}
}

func TestGoldenFilesWithFarCopiesAndNotes(t *testing.T) {
	t.Parallel()
	var config lzw.ReaderConfig
	far, notes := sample.GoldenFiles(t, "testdata/golden/far"), sample.GoldenFiles(t, "testdata/golden/notes")
	for _, golden := range slices.Concat(far, notes) {
		if strings.Contains(golden.Name, ".base") {
			config.Base = bytes.NewReader(golden.Bytes)
			continue
		}
		for how, read := range goldenReaders(config) {
			if original, err := read(golden.Bytes); err != nil || goldenSum(original) != golden.OriginalSum {
				t.Errorf("%s through %s: wrong bytes, or %v", golden.Name, how, err)
			}
		}
	}
}

func goldenSum(data []byte) string { return fmt.Sprintf("%x", sha256.Sum256(data)) }

// isSlowGolden reports whether to skip this way to read a file. The other readers differ
// from Decompress chiefly in how they walk the container.
func isSlowGolden(name, how string) bool {
	if strings.Contains(name, "-bands") { // They hold eight million steps each.
		return os.Getenv("PLZW_LONG") != "1" && (testing.Short() || how != "Decompress")
	}
	return testing.Short() && how != "Decompress" && !slices.Contains([]string{"empty.plzw", "joined.plzw",
		"parts.plzw", "blocks-1024.plzw",
		"with-version-1.plzw"}, name)
}
