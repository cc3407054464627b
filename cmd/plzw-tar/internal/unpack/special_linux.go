package unpack

import (
	"archive/tar"

	"golang.org/x/sys/unix"
)

// makeSpecial creates a device or a named pipe.
func makeSpecial(parent *dir, name string, header *tar.Header) error {
	types := map[byte]uint32{tar.TypeChar: unix.S_IFCHR, tar.TypeBlock: unix.S_IFBLK, tar.TypeFifo: unix.S_IFIFO}
	device := unix.Mkdev(uint32(header.Devmajor), uint32(header.Devminor))
	return unix.Mknodat(int(parent.file.Fd()), name, types[header.Typeflag]|0o600, int(device))
}
