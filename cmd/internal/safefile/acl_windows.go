package safefile

import (
	"os"

	"golang.org/x/sys/windows"

	"github.com/plzw/plzw/cmd/internal/files"
)

// copyRichACL gives file the ACL and the owner of source. ReplaceFile would keep the ACL too, but one
// of its failures leaves no file under the old name.
func copyRichACL(file, source *os.File) error {
	const wanted = windows.DACL_SECURITY_INFORMATION | windows.OWNER_SECURITY_INFORMATION
	theirs, err := windows.GetSecurityInfo(windows.Handle(source.Fd()), windows.SE_FILE_OBJECT, wanted)
	if isUnsupported(err) {
		return nil
	} else if err != nil {
		return err
	}
	ours, err := windows.GetSecurityInfo(windows.Handle(file.Fd()), windows.SE_FILE_OBJECT, wanted)
	if err != nil || ours.String() == theirs.String() {
		return err
	}
	// These calls fail only for a part that is absent, which nil then stands for.
	acl, _, _ := theirs.DACL()
	control, _, _ := theirs.Control()
	owner, _, _ := theirs.Owner()
	ourOwner, _, _ := ours.Owner()

	parts := windows.SECURITY_INFORMATION(windows.DACL_SECURITY_INFORMATION)
	if control&windows.SE_DACL_PROTECTED != 0 {
		parts |= windows.PROTECTED_DACL_SECURITY_INFORMATION
	}
	// Setting the owner takes a right of its own, even if nothing would change.
	if owner != nil && ourOwner != nil && !owner.Equals(ourOwner) {
		parts |= windows.OWNER_SECURITY_INFORMATION
	}
	path, err := files.SystemPath(file.Name())
	if err != nil {
		return err
	}
	return windows.SetNamedSecurityInfo(windows.UTF16PtrToString(path), windows.SE_FILE_OBJECT, parts,
		owner, nil, acl, nil)
}
