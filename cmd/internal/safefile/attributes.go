package safefile

import (
	"cmp"
	"io/fs"
	"os"
	"runtime"
)

// CopyAttributes gives the file the mode and the modification time of source,
// and where allowed its owner, ACL and extended attributes. Whatever fails,
// nobody gains access.
func (f *File) CopyAttributes(source *os.File, info fs.FileInfo) error {
	return f.copyAttributes(source, info, false)
}

// KeepAttributes is CopyAttributes for a file that will take the place of source. It is
// then an error, too, if the user may not set one of them.
func (f *File) KeepAttributes(source *os.File, info fs.FileInfo) error {
	return f.copyAttributes(source, info, true)
}

func (f *File) copyAttributes(source *os.File, info fs.FileInfo, all bool) error {
	timeErr := setModTime(f.file, info.ModTime())
	// The owner is set first, so that the mode never admits the wrong group. The
	// mode is set late, since it may forbid writing attributes.
	mode, sameGroup := copyOwner(f.file, info)
	extendedErr := copyExtended(f.file, source, all)
	mode, aclErr := copyACL(f.file, source, mode, sameGroup)
	modeErr := f.file.Chmod(mode)
	// A rich ACL, as NFSv4, macOS and Windows have them, comes after the mode, which may overwrite it.
	if sameGroup && all {
		aclErr = cmp.Or(aclErr, copyRichACL(f.file, source))
	} else if sameGroup && runtime.GOOS == "linux" {
		// Every file on NFSv4 has one, and no other file system takes it. The mode is the server's summary of it.
		_ = copyRichACL(f.file, source)
	}
	return cmp.Or(f.failure("chmod", modeErr), f.failure("utimes", timeErr),
		f.failure("setfacl", aclErr), f.failure("setxattr", extendedErr))
}

// CreateLike is [Create] for a file that has no source, and will replace the
// target, whose mode is old. Nobody gains access who could not use the target.
func CreateLike(target string, old fs.FileMode, sparse bool) (*File, error) {
	perm := old&0o666 | 0o600
	if !aclsApply(target, target) {
		return Create(target, perm, sparse)
	}
	f, err := Create(target, 0o600, sparse)
	if err == nil {
		shareAs(f.file, target, perm)
	}
	return f, err
}

// mkdirLike creates dir, so that nobody gains access who could not use its source.
func mkdirLike(dir Dir) error {
	if dir.Source == "" || !aclsApply(dir.Source, dir.Path) {
		return os.Mkdir(dir.Path, dir.Perm)
	}
	if err := os.Mkdir(dir.Path, 0o700); err != nil {
		return err
	}
	if file, err := OpenRegular(dir.Path, false); err == nil {
		shareAs(file, dir.Source, dir.Perm)
		_ = file.Close() // nothing was written
	}
	return nil
}

// shareAs opens a private file to those who can use the named model, as far as
// perm and the umask allow. If that fails, the file stays private.
func shareAs(file *os.File, modelName string, perm fs.FileMode) {
	model, err := OpenRegular(modelName, true)
	if err != nil {
		return
	}
	defer func() { _ = model.Close() }()
	if info, err := model.Stat(); err == nil {
		mode, sameGroup := copyGroup(file, info)
		mode, _ = copyACL(file, model, (mode|0o700)&perm&^umask, sameGroup)
		_ = file.Chmod(mode)
	}
}
