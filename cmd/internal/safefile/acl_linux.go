package safefile

import (
	"encoding/binary"
	"errors"
	"io/fs"
	"os"

	"golang.org/x/sys/unix"

	"github.com/plzw/plzw/cmd/internal/files"
)

// Linux keeps ACLs in extended attributes. A POSIX one is a version of 4 bytes,
// then entries of a tag (2 bytes), permissions (2) and an ID (4), little-endian.
const (
	accessACL  = "system.posix_acl_access"
	defaultACL = "system.posix_acl_default"
	nfs4ACL    = "system.nfs4_acl"

	aclHeaderSize = 4
	aclEntrySize  = 8
	ownerTag      = 0x01
	othersTag     = 0x20
)

var errOtherGroup = errors.New("the output cannot have the input's group")

// aclsApply reports whether the mode alone cannot say who may use a copy of
// source at path: source has an ACL, or the copy would inherit one.
func aclsApply(source, path string) bool {
	_, sourceErr := unix.Getxattr(source, accessACL, nil)
	_, parentErr := unix.Getxattr(files.Parent(path), defaultACL, nil)
	return !isAbsent(sourceErr) || !isAbsent(parentErr)
}

// copyACL gives file the ACL of source, or none if that has none. It returns
// mode, less whatever would let anybody gain access if the ACL did not carry over.
func copyACL(file, source *os.File, mode fs.FileMode, sameGroup bool) (fs.FileMode, error) {
	fd, private := int(file.Fd()), mode&^0o077
	acl, err := getAttribute(source, accessACL)
	switch {
	case isAbsent(err):
		err = nil
		copyNFS4ACL(file, source, sameGroup)
	case err != nil:
		return private, err
	case !sameGroup: // the ACL's entry for the group would apply to another
		mode, err = narrow(mode, acl), errOtherGroup
	default:
		if err = unix.Fsetxattr(fd, accessACL, acl, 0); err == nil {
			return mode, nil
		}
		mode = narrow(mode, acl)
	}
	// The directory's default ACL may have given the file entries, which the
	// mode's group bits would switch on.
	if _, inheritedErr := unix.Fgetxattr(fd, accessACL, nil); isAbsent(inheritedErr) {
		return mode, err
	}
	if err := unix.Fremovexattr(fd, accessACL); err != nil {
		return private, err
	}
	return mode, err
}

// copyNFS4ACL ignores errors, since every file on NFSv4 has such an ACL and no
// other file system takes it. The mode is the server's summary of it.
func copyNFS4ACL(file, source *os.File, sameGroup bool) {
	if acl, err := getAttribute(source, nfs4ACL); err == nil && sameGroup {
		_ = unix.Fsetxattr(int(file.Fd()), nfs4ACL, acl, 0)
	}
}

// narrow returns a mode that is safe without acl. Anybody whom the ACL names will
// count as "group" or "others", so both keep only what every such entry allows.
func narrow(mode fs.FileMode, acl []byte) fs.FileMode {
	for i := aclHeaderSize; i+aclEntrySize <= len(acl); i += aclEntrySize {
		tag, allowed := binary.LittleEndian.Uint16(acl[i:]), fs.FileMode(binary.LittleEndian.Uint16(acl[i+2:]))
		if tag != ownerTag && tag != othersTag {
			denied := 0o7 &^ allowed
			mode &^= denied<<3 | denied
		}
	}
	return mode
}

func isAbsent(err error) bool {
	return errors.Is(err, unix.ENODATA) || errors.Is(err, errors.ErrUnsupported)
}
