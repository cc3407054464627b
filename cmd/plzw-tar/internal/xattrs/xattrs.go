// Package xattrs keeps extended attributes in a tar's pax records, as GNU tar and star do.
package xattrs

import (
	"archive/tar"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"

	"github.com/plzw/plzw/cmd/internal/safefile"
)

const keyPrefix = "SCHILY.xattr."

// A record's key ends at the first equals sign.
var (
	escape   = strings.NewReplacer("%", "%25", "=", "%3D").Replace
	unescape = strings.NewReplacer("%25", "%", "%3D", "=").Replace
)

// maxStored leaves room for the names within the 1 MiB that archive/tar allows a pax header.
const maxStored = 900 << 10

// Store adds the file's attributes to the header's records.
func Store(file *os.File, header *tar.Header) error {
	attributes, err := safefile.Attributes(file)
	size := 0
	for name, value := range attributes {
		size += len(keyPrefix) + len(escape(name)) + len(value) + len("1000000 =\n")
	}
	if size > maxStored {
		return errors.New("its extended attributes are too large for a tar, and are left out")
	}
	for name, value := range attributes {
		header.PAXRecords[keyPrefix+escape(name)] = string(value)
	}
	return err
}

// Restore gives the file the attributes in a header. It passes over those that take a privilege which the user lacks.
func Restore(file *os.File, header *tar.Header) (firstErr error) {
	for key, value := range header.PAXRecords {
		name, ok := strings.CutPrefix(key, keyPrefix)
		if !ok {
			continue
		}
		err := safefile.SetAttribute(file, unescape(name), []byte(value))
		excused := errors.Is(err, fs.ErrPermission) && !strings.HasPrefix(name, "user.")
		if err != nil && !excused && firstErr == nil {
			firstErr = fmt.Errorf("cannot set the attribute %s: %w", name, err)
		}
	}
	return firstErr
}
