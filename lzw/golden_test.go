package lzw_test

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/plzw/plzw/lzw"
)

// Each way to read a file, for the golden files that every release must open.
var goldenReaders = map[string]func(packed []byte) ([]byte, error){
	"Decompress": func(packed []byte) ([]byte, error) { return lzw.Decompress(nil, packed) },
	"ReaderAt": func(packed []byte) ([]byte, error) {
		r, err := lzw.NewReaderAt(bytes.NewReader(packed), int64(len(packed)))
		if err != nil {
			return nil, err
		}
		return io.ReadAll(io.NewSectionReader(r, 0, r.Size()))
	},
	"Recover": func(packed []byte) ([]byte, error) {
		var restored bytes.Buffer
		losses, err := lzw.Recover(&restored, bytes.NewReader(packed))
		if len(losses) > 0 {
			err = fmt.Errorf("lost %v", losses)
		}
		return restored.Bytes(), err
	},
}

func TestGoldenFiles(t *testing.T) {
	const dir = "testdata/golden/v1"
	manifest, err := os.ReadFile(filepath.Join(dir, "SHA256"))
	if err != nil {
		t.Fatal(err)
	}
	sum := func(data []byte) string { return fmt.Sprintf("%x", sha256.Sum256(data)) }
	schemes := map[string]bool{}
	for line := range strings.Lines(string(manifest)) {
		fields := strings.Fields(line)
		name, packedSum, originalSum := fields[0], fields[1], fields[2]
		packed, err := os.ReadFile(filepath.Join(dir, name))
		if err != nil || sum(packed) != packedSum {
			t.Fatalf("%s is missing or has been changed: %v", name, err)
		}
		for how, read := range goldenReaders {
			if testing.Short() && strings.Contains(name, "-lengths") && how != "Decompress" {
				continue // They hold 17 MB each.
			}
			if original, err := read(packed); err != nil || sum(original) != originalSum {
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
