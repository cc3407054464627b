package main

import (
	"archive/tar"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/user"
	"runtime"
	"strconv"
	"strings"
	"time"

	"github.com/plzw/plzw/cmd/internal/safefile"
	"github.com/plzw/plzw/internal/members"
)

// entry is what an extracted file gets beside its contents.
type entry struct {
	name, path string // in the tar, and below the target
	isSymlink  bool
	uid, gid   int
	mode       fs.FileMode
	modified   time.Time
	records    map[string]string // with --xattrs, those of its pax header
}

const specialBits = fs.ModeSetuid | fs.ModeSetgid | fs.ModeSticky

// fileMode returns the bits of a header's mode that chmod sets.
func fileMode(mode int64) fs.FileMode {
	return (&tar.Header{Mode: mode}).FileInfo().Mode() & (fs.ModePerm | specialBits)
}

func (x *extraction) newEntry(m *members.Member, target string) *entry {
	e := &entry{
		name: m.Name, path: target, isSymlink: m.Type == tar.TypeSymlink,
		uid: int(m.UID), gid: int(m.GID), mode: fileMode(m.Mode), modified: m.ModTime(),
	}
	if x.Xattrs {
		e.records = m.Records
	}
	if x.SameOwner && !x.NumericOwner {
		e.uid = lookUp(x.users, m.User, e.uid, user.Lookup, func(u *user.User) string { return u.Uid })
		e.gid = lookUp(x.groups, m.Group, e.gid, user.LookupGroup, func(g *user.Group) string { return g.Gid })
	}
	return e
}

// numbers has the IDs of the users or groups that were looked up, or "" for those that this system lacks.
type numbers map[string]string

// lookUp returns the number that this system has for the name of a user or group, or else the stored one.
func lookUp[T any](known numbers, name string, stored int, find func(string) (T, error), id func(T) string) int {
	if _, ok := known[name]; !ok {
		known[name] = ""
		if found, err := find(name); err == nil {
			known[name] = id(found)
		}
	}
	if number, err := strconv.Atoi(known[name]); err == nil {
		return number
	}
	return stored
}

// restore gives a file in parent its attributes, but for its time. A link, device or named pipe is not open.
//
// A change of owner clears some bits of the mode and some attributes, so it comes first.
func (x *extraction) restore(parent *dir, name string, open *os.File, e *entry) error {
	var ownerErr, xattrErr, modeErr error
	if x.SameOwner && open != nil {
		ownerErr = open.Chown(e.uid, e.gid)
	} else if x.SameOwner {
		ownerErr = parent.Lchown(name, e.uid, e.gid)
	}
	mode := e.mode
	if !x.SameMode {
		mode &^= x.umask | specialBits
	} else if !x.SameOwner || ownerErr != nil {
		mode &^= fs.ModeSetuid | fs.ModeSetgid // They would lend out the rights of another user than was meant.
	}
	if open != nil && runtime.GOOS != "windows" { // where a directory is not open for that
		xattrErr = restoreXattrs(open, e.records)
		modeErr = open.Chmod(mode)
	} else if !e.isSymlink {
		modeErr = parent.Chmod(name, mode)
	}
	return cmp.Or(cannotSet("owner", ownerErr), xattrErr, cannotSet("mode", modeErr))
}

func cannotSet(what string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot set its %s: %w", what, cause(err))
}

// Extended attributes stand in pax records, as with GNU tar and star. A key ends at the first equals sign.
const xattrPrefix = "SCHILY.xattr."

var (
	escapeKey   = strings.NewReplacer("%", "%25", "=", "%3D").Replace
	unescapeKey = strings.NewReplacer("%25", "%", "%3D", "=").Replace
)

func storeXattrs(file *os.File, records map[string]string) error {
	room := 900 << 10 // archive/tar allows a pax header 1 MiB, and names need some.
	attributes, err := safefile.Attributes(file)
	for name, value := range attributes {
		records[xattrPrefix+escapeKey(name)] = string(value)
		room -= len("1000000 =\n"+xattrPrefix) + len(escapeKey(name)) + len(value)
	}
	if room < 0 {
		clear(records)
		return errors.New("its extended attributes are too large for a tar, and are left out")
	}
	return err
}

// restoreXattrs passes over the attributes that take a privilege which the user lacks.
func restoreXattrs(file *os.File, records map[string]string) (firstErr error) {
	for key, value := range records {
		if name, ok := strings.CutPrefix(key, xattrPrefix); ok {
			err := safefile.SetAttribute(file, unescapeKey(name), []byte(value))
			if !errors.Is(err, fs.ErrPermission) || strings.HasPrefix(name, "user.") {
				firstErr = cmp.Or(firstErr, cannotSet("attribute "+name, err))
			}
		}
	}
	return firstErr
}
