//go:build linux || darwin

package safefile

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"strings"

	"golang.org/x/sys/unix"
)

// copyExtended copies the extended attributes, ACLs apart, and returns the first
// error. Unless all are wanted, those that need a privilege that the user lacks are passed over.
func copyExtended(file, source *os.File, all bool) (firstErr error) {
	names, err := attributeNames(source)
	if err != nil {
		return err
	}
	for _, name := range names {
		if !isCopyable(name) {
			continue
		}
		err := copyAttribute(file, source, name)
		// Under SELinux every file has a label, and the output has got its own.
		excused := errors.Is(err, fs.ErrPermission) || name == "security.selinux"
		if firstErr == nil && (all || !excused) {
			firstErr = err
		}
	}
	return firstErr
}

func copyAttribute(file, source *os.File, name string) error {
	value, err := getAttribute(source, name)
	if err != nil {
		return err
	}
	return SetAttribute(file, name, value)
}

func attributeNames(file *os.File) ([]string, error) {
	names, err := readSized(func(buffer []byte) (int, error) { return unix.Flistxattr(int(file.Fd()), buffer) })
	if errors.Is(err, errors.ErrUnsupported) {
		return nil, nil
	}
	return strings.FieldsFunc(string(names), func(r rune) bool { return r == 0 }), err
}

// Attributes returns the file's extended attributes, as far as they can be read.
func Attributes(file *os.File) (map[string][]byte, error) {
	names, firstErr := attributeNames(file)
	values := map[string][]byte{}
	for _, name := range names {
		if value, err := getAttribute(file, name); err == nil {
			values[name] = value
		} else if firstErr == nil {
			firstErr = err
		}
	}
	return values, firstErr
}

// SetAttribute sets one extended attribute.
func SetAttribute(file *os.File, name string, value []byte) error {
	err := unix.Fsetxattr(int(file.Fd()), name, value, 0)
	if err == nil {
		return nil
	}
	if own, ownErr := getAttribute(file, name); ownErr == nil && bytes.Equal(own, value) {
		return nil // The system has given the file the same.
	}
	return err
}

// isCopyable leaves out the ACLs, and what describes or signs the file's content.
func isCopyable(name string) bool {
	return !strings.HasPrefix(name, "system.") &&
		name != "security.ima" && name != "security.evm" && name != "com.apple.decmpfs"
}

func getAttribute(file *os.File, name string) ([]byte, error) {
	return readSized(func(buffer []byte) (int, error) { return unix.Fgetxattr(int(file.Fd()), name, buffer) })
}

// maxSizeTries is how often readSized asks before it gives up on a result that keeps growing.
const maxSizeTries = 10

// readSized makes a system call that tells the size of its result when it is
// given no buffer, and fails with ERANGE if the result has grown since.
func readSized(call func(buffer []byte) (int, error)) ([]byte, error) {
	for range maxSizeTries {
		size, err := call(nil)
		if err != nil || size == 0 {
			return nil, err
		}
		buffer := make([]byte, size)
		size, err = call(buffer)
		if err == nil {
			return buffer[:size], nil
		} else if !errors.Is(err, unix.ERANGE) {
			return nil, err
		}
	}
	return nil, unix.ERANGE
}
