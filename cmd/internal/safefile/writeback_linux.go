package safefile

import (
	"os"

	"golang.org/x/sys/unix"
)

// startWriteback has the disk begin on what has been written. A sync reports any failure.
func startWriteback(file *os.File) {
	_ = unix.SyncFileRange(int(file.Fd()), 0, 0, unix.SYNC_FILE_RANGE_WRITE)
}
