package work

import (
	"os"
	"strconv"

	"golang.org/x/sys/unix"
)

// readUncached fills p from a position to the end of its sector at most, and bypasses the page cache.
func readUncached(file *os.File, p []byte, position int64) (int, error) {
	// The descriptor's own flags may be shared with other readers, so the file is opened again.
	direct, err := unix.Open("/proc/self/fd/"+strconv.Itoa(int(file.Fd())), unix.O_DIRECT|unix.O_CLOEXEC, 0)
	if err != nil {
		return 0, err
	}
	defer func() { _ = unix.Close(direct) }()
	// O_DIRECT wants the memory aligned, as well as the position.
	sector, err := unix.Mmap(-1, 0, sectorSize, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_ANON|unix.MAP_PRIVATE)
	if err != nil {
		return 0, err
	}
	defer func() { _ = unix.Munmap(sector) }()
	start := int(position % sectorSize)
	end, err := unix.Pread(direct, sector, position-int64(start))
	if err != nil || end <= start {
		return 0, err
	}
	return copy(p, sector[start:end]), nil
}
