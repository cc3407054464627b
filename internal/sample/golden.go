package sample

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// Golden is a file that every release must open.
type Golden struct {
	Name        string
	Bytes       []byte
	OriginalSum string // SHA-256, in hexadecimal
}

// GoldenFiles reads the files that a folder's manifest lists, and fails the test if one
// has changed. A large one is kept gzipped, and short tests leave it out.
func GoldenFiles(tb testing.TB, dir string) (files []Golden) {
	tb.Helper()
	manifest, err := os.ReadFile(filepath.Join(dir, "SHA256"))
	if err != nil {
		tb.Fatal(err)
	}
	for line := range strings.Lines(string(manifest)) {
		fields := strings.Fields(line)
		name, isLarge := fields[0], strings.HasSuffix(fields[0], ".gz")
		if isLarge && testing.Short() {
			continue
		}
		file, err := os.ReadFile(filepath.Join(dir, name))
		if err != nil || fmt.Sprintf("%x", sha256.Sum256(file)) != fields[1] {
			tb.Fatalf("%s is missing or has been changed: %v", name, err)
		}
		if isLarge {
			file = gunzip(tb, file)
		}
		files = append(files, Golden{name, file, fields[2]})
	}
	return files
}

func gunzip(tb testing.TB, file []byte) []byte {
	r, err := gzip.NewReader(bytes.NewReader(file))
	if err == nil {
		file, err = io.ReadAll(r)
	}
	if err != nil {
		tb.Fatal(err)
	}
	return file
}
