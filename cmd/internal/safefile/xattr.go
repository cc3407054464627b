//go:build linux || darwin

package safefile

import (
	"errors"
	"io/fs"
	"os"
	"strings"

	"golang.org/x/sys/unix"
)

// copyExtended copies the extended attributes, ACLs apart, and returns the first
// error. Those that need a privilege that the user lacks are passed over.
func copyExtended(file, source *os.File) (firstErr error) {
	names, err := readSized(func(buffer []byte) (int, error) { return unix.Flistxattr(int(source.Fd()), buffer) })
	if errors.Is(err, errors.ErrUnsupported) {
		return nil
	} else if err != nil {
		return err
	}
	for name := range strings.SplitSeq(string(names), "\x00") {
		if name == "" || !isCopyable(name) {
			continue
		}
		value, err := getAttribute(source, name)
		if err == nil {
			err = unix.Fsetxattr(int(file.Fd()), name, value, 0)
		}
		// Under SELinux every file has a label, and the output has got its own.
		if firstErr == nil && !errors.Is(err, fs.ErrPermission) && name != "security.selinux" {
			firstErr = err
		}
	}
	return firstErr
}

// isCopyable leaves out the ACLs, and what describes or signs the file's content.
func isCopyable(name string) bool {
	return !strings.HasPrefix(name, "system.") &&
		name != "security.ima" && name != "security.evm" && name != "com.apple.decmpfs"
}

func getAttribute(file *os.File, name string) ([]byte, error) {
	return readSized(func(buffer []byte) (int, error) { return unix.Fgetxattr(int(file.Fd()), name, buffer) })
}

// readSized makes a system call that tells the size of its result when it is
// given no buffer.
func readSized(call func(buffer []byte) (int, error)) ([]byte, error) {
	size, err := call(nil)
	if err != nil || size == 0 {
		return nil, err
	}
	buffer := make([]byte, size)
	if size, err = call(buffer); err != nil {
		return nil, err
	}
	return buffer[:size], nil
}
