// Package replace writes files whole or not at all.
package replace

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
)

// Files writes each of files into dir under its name, creating folders if need be. A failure leaves what was there.
func Files(dir string, files map[string][]byte) error {
	for name, data := range files {
		path := filepath.Join(dir, name)
		if err := file(path, data); err != nil {
			return fmt.Errorf("writing %s: %w", path, err)
		}
	}
	return nil
}

func file(path string, data []byte) error {
	folderErr := os.MkdirAll(filepath.Dir(path), 0o777)
	temp, err := os.CreateTemp(filepath.Dir(path), filepath.Base(path)+".*.tmp")
	if err != nil {
		return cmp.Or(folderErr, err)
	}
	defer os.Remove(temp.Name()) //nolint:errcheck // After the rename it is gone.
	_ = temp.Chmod(0o644)        // FAT and some network file systems have no modes.
	_, err = temp.Write(data)
	if err := cmp.Or(err, temp.Close()); err != nil {
		return err
	}
	return os.Rename(temp.Name(), path)
}
