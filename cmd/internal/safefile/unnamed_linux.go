package safefile

import (
	"errors"
	"os"
	"strconv"
	"sync"

	"golang.org/x/sys/unix"
)

// descriptors is where link finds a file if Linux is older than 6.10, and the user is not root.
const descriptors = "/proc/self/fd/"

var canLink = sync.OnceValue(func() bool { return unix.Access(descriptors, unix.X_OK) == nil })

// createUnnamed creates a private file that is in no directory yet, or returns nil if the system cannot.
// For small files that takes a quarter less time than a temporary name, and not even a crash leaves it behind.
func createUnnamed(dir *os.File) *os.File {
	if !canLink() {
		return nil
	}
	fd, err := unix.Openat(int(dir.Fd()), ".", unix.O_TMPFILE|unix.O_WRONLY|unix.O_CLOEXEC, 0o600)
	if err != nil {
		return nil
	}
	return os.NewFile(uintptr(fd), "")
}

// link gives such a file a name in dir, unless that is taken.
func link(file, dir *os.File, name string) error {
	err := unix.Linkat(int(file.Fd()), "", int(dir.Fd()), name, unix.AT_EMPTY_PATH)
	if errors.Is(err, unix.ENOENT) {
		source := descriptors + strconv.Itoa(int(file.Fd()))
		return unix.Linkat(unix.AT_FDCWD, source, int(dir.Fd()), name, unix.AT_SYMLINK_FOLLOW)
	}
	return err
}
