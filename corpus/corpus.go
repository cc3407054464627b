// Package corpus finds, downloads and verifies the public corpora on which
// compressors are usually compared. It holds none of their data.
package corpus

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"os"
	"path/filepath"
)

// Corpus is a published set of files.
type Corpus struct {
	Name   string
	Credit string // who put it together
	Files  []File
}

// File is one file of a corpus.
type File struct {
	Name   string
	Size   int64
	SHA256 string // in lower-case hex; every file of All has one, and without it only Size is checked
	URL    string // if it ends in ".zip", an archive that holds the file
}

// Dir returns the folder for the corpus's files, which need not exist:
// $PLZW_CORPUS/NAME if that variable is set, and otherwise plzw/corpus/NAME in
// the user's cache folder.
func (c Corpus) Dir() (string, error) {
	if root := os.Getenv("PLZW_CORPUS"); root != "" {
		return filepath.Join(root, c.Name), nil
	}
	cache, err := os.UserCacheDir()
	if err != nil {
		return "", fmt.Errorf("no folder for corpora, so set PLZW_CORPUS: %w", err)
	}
	return filepath.Join(cache, "plzw", "corpus", c.Name), nil
}

// Verify checks the copy of f in dir. If there is none, the error matches
// [io/fs.ErrNotExist].
func (f File) Verify(dir string) error {
	path := filepath.Join(dir, f.Name)
	info, err := os.Stat(path)
	if err != nil {
		return err
	}
	if !info.Mode().IsRegular() {
		return fmt.Errorf("%s: not a regular file", path)
	}
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close() //nolint:errcheck // only read
	if err := f.copyVerified(io.Discard, file); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

// copyVerified copies src to dst, and fails unless src held exactly f.
func (f File) copyVerified(dst io.Writer, src io.Reader) error {
	hash := sha256.New()
	size, err := io.Copy(io.MultiWriter(dst, hash), io.LimitReader(src, f.Size+1))
	switch sum := hex.EncodeToString(hash.Sum(nil)); {
	case err != nil:
		return err
	case size > f.Size:
		return fmt.Errorf("longer than the expected %d bytes", f.Size)
	case size < f.Size:
		return fmt.Errorf("only %d of the expected %d bytes", size, f.Size)
	case f.SHA256 != "" && sum != f.SHA256:
		return fmt.Errorf("SHA-256 is %s, not the expected %s", sum, f.SHA256)
	}
	return nil
}
