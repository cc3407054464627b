package files

import (
	"os"

	"golang.org/x/sys/unix"
)

// growPipe lets file hold size bytes, if it is a pipe that holds fewer. A pipe
// of any size works, so errors do not matter.
func growPipe(file *os.File, size int) {
	conn, err := file.SyscallConn()
	if err != nil {
		return
	}
	_ = conn.Control(func(fd uintptr) {
		if current, err := unix.FcntlInt(fd, unix.F_GETPIPE_SZ, 0); err == nil && current < size {
			_, _ = unix.FcntlInt(fd, unix.F_SETPIPE_SZ, size)
		}
	})
}
