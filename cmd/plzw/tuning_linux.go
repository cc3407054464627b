package main

import (
	"os"

	"golang.org/x/sys/unix"
)

// widenPipe lets a pipe hold 1 MiB, the most that Linux allows by default.
// Whole blocks then pass with few switches to the process at the other end.
func widenPipe(pipe *os.File) {
	if conn, err := pipe.SyscallConn(); err == nil {
		// A pipe of any size works, so a refusal does not matter.
		_ = conn.Control(func(fd uintptr) { _, _ = unix.FcntlInt(fd, unix.F_SETPIPE_SZ, 1<<20) })
	}
}
