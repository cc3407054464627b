package main

import (
	"archive/tar"

	"golang.org/x/sys/unix"

	"github.com/plzw/plzw/internal/catalog"
)

// makeSpecial creates a device or a named pipe.
func makeSpecial(parent *dir, name string, row *catalog.Row) error {
	types := map[byte]uint32{tar.TypeChar: unix.S_IFCHR, tar.TypeBlock: unix.S_IFBLK, tar.TypeFifo: unix.S_IFIFO}
	device := unix.Mkdev(uint32(row.Major), uint32(row.Minor))
	return unix.Mknodat(int(parent.file.Fd()), name, types[row.Type]|0o600, int(device))
}
