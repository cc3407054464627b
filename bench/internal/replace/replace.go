// Package replace writes files whole or not at all.
package replace

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
)

// Files writes each of files into dir under its name, creating dir if need be.
func Files(dir string, files map[string][]byte) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	for name, data := range files {
		if err := File(filepath.Join(dir, name), data); err != nil {
			return err
		}
	}
	return nil
}

// File puts data at path. A failure leaves what was there.
func File(path string, data []byte) error {
	temp, err := os.CreateTemp(filepath.Dir(path), filepath.Base(path)+".*.tmp")
	if err == nil {
		_ = temp.Chmod(0o644) // FAT and some network file systems have no modes
		_, err = temp.Write(data)
		if err = cmp.Or(err, temp.Close()); err == nil {
			err = os.Rename(temp.Name(), path)
		}
		if err != nil {
			_ = os.Remove(temp.Name())
		}
	}
	if err != nil {
		return fmt.Errorf("writing %s: %w", path, err)
	}
	return nil
}
