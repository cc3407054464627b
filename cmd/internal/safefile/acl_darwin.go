package safefile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"os"
	"unsafe"

	"golang.org/x/sys/unix"
)

// aclRoom is more than the longest ACL takes, which has 128 entries of 24 bytes.
const aclRoom = 4096

var aclRequest = unix.Attrlist{Bitmapcount: unix.ATTR_BIT_MAP_COUNT, Commonattr: unix.ATTR_CMN_EXTENDED_SECURITY}

// copyRichACL gives file the ACL of source, and checks the result.
func copyRichACL(file, source *os.File) error {
	want, err := readACL(source)
	if err != nil {
		return err
	}
	if got, err := readACL(file); err != nil || bytes.Equal(got, want) {
		return err
	}
	if err := unix.Setattrlist(file.Name(), &aclRequest, want, unix.FSOPT_NOFOLLOW); err != nil {
		return err
	}
	if got, err := readACL(file); err != nil || bytes.Equal(got, want) {
		return err
	}
	return errors.New("the output would have another ACL")
}

// readACL returns what fgetattrlist tells, less the length that it starts with. That is the form
// that setattrlist takes. Package unix has no function for this call.
func readACL(file *os.File) ([]byte, error) {
	const lengthSize = 4
	buffer := make([]byte, aclRoom)
	_, _, errno := unix.Syscall6(unix.SYS_FGETATTRLIST, file.Fd(), uintptr(unsafe.Pointer(&aclRequest)),
		uintptr(unsafe.Pointer(&buffer[0])), aclRoom, 0, 0)
	switch {
	case errno == 0:
		return buffer[lengthSize:binary.LittleEndian.Uint32(buffer)], nil
	case isUnsupported(errno):
		return nil, nil
	}
	return nil, errno
}
