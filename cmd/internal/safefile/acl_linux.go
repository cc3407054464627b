package safefile

import (
	"encoding/binary"
	"errors"
	"io/fs"
	"os"
	"slices"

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
	maskTag       = 0x10
	othersTag     = 0x20
)

var errOtherGroup = errors.New("the output cannot have the input's group")

// umask is read at the start, as that means changing it for a moment.
var umask = func() fs.FileMode {
	mask := unix.Umask(0o077)
	unix.Umask(mask)
	return fs.FileMode(mask)
}()

// aclsApply reports whether the mode alone cannot say who may use a copy of
// source at path: source has an ACL, or the copy would inherit one.
func aclsApply(source, path string) bool {
	_, sourceErr := unix.Getxattr(source, accessACL, nil)
	_, parentErr := unix.Getxattr(files.Parent(path), defaultACL, nil)
	return !isAbsent(sourceErr) || !isAbsent(parentErr)
}

// copyACL gives file the POSIX ACL of source, within mode, or none if that has none. It returns
// mode, less whatever would let anybody gain access if the ACL did not carry over.
func copyACL(file, source *os.File, mode fs.FileMode, sameGroup bool) (fs.FileMode, error) {
	fd, private := int(file.Fd()), mode&^0o077
	acl, err := getAttribute(source, accessACL)
	switch {
	case isAbsent(err):
		err = nil
	case err != nil:
		return private, err
	case !sameGroup: // the ACL's entry for the group would apply to another
		mode, err = narrow(mode, acl), errOtherGroup
	default:
		if err = unix.Fsetxattr(fd, accessACL, limitACL(acl, mode), 0); err == nil {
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

// copyRichACL gives file the NFSv4 ACL of source, if that has one.
func copyRichACL(file, source *os.File) error {
	acl, err := getAttribute(source, nfs4ACL)
	if isAbsent(err) {
		return nil
	} else if err != nil {
		return err
	}
	return unix.Fsetxattr(int(file.Fd()), nfs4ACL, acl, 0)
}

// limitACL returns acl as chmod would leave it, so that the file is not more open than mode even for a moment.
func limitACL(acl []byte, mode fs.FileMode) []byte {
	limited := slices.Clone(acl)
	for i := aclHeaderSize; i+aclEntrySize <= len(acl); i += aclEntrySize {
		switch binary.LittleEndian.Uint16(acl[i:]) {
		case maskTag:
			limited[i+2] &= byte(mode >> 3 & 0o7)
		case othersTag:
			limited[i+2] &= byte(mode & 0o7)
		}
	}
	return limited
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
