package unpack

import (
	"archive/tar"
	"cmp"
	"fmt"
	"io/fs"
	"os"
	"os/user"
	"strconv"
	"sync"

	"github.com/plzw/plzw/cmd/plzw-tar/internal/messages"
	"github.com/plzw/plzw/cmd/plzw-tar/internal/xattrs"
)

const specialBits = fs.ModeSetuid | fs.ModeSetgid | fs.ModeSticky

// ModeOf returns the bits of a header's mode that chmod sets.
func ModeOf(header *tar.Header) fs.FileMode {
	return header.FileInfo().Mode() & (fs.ModePerm | specialBits)
}

// restore gives a file in parent its attributes. A link, device or named pipe is not open.
//
// A change of owner clears some bits of the mode and some attributes, so it comes first.
func (u *Unpacker) restore(parent *dir, name string, open *os.File, header *tar.Header) error {
	var ownerErr, xattrErr, modeErr, timeErr error
	if u.SameOwner {
		uid, gid := u.owners.of(header, u.NumericOwner)
		ownerErr = parent.Lchown(name, uid, gid)
	}
	mode := ModeOf(header)
	if !u.SameMode {
		mode &^= u.umask | specialBits
	} else if !u.SameOwner || ownerErr != nil {
		mode &^= fs.ModeSetuid | fs.ModeSetgid // They would lend out the rights of another user than was meant.
	}
	if open != nil {
		if u.Xattrs {
			xattrErr = xattrs.Restore(open, header)
		}
		modeErr = chmod(parent, name, open, mode)
	} else if header.Typeflag != tar.TypeSymlink {
		modeErr = parent.Chmod(name, mode)
	}
	if !u.Touch {
		timeErr = setModTime(parent, name, header)
	}
	return cmp.Or(cannotSet("owner", ownerErr), xattrErr, cannotSet("mode", modeErr), cannotSet("time", timeErr))
}

func cannotSet(what string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot set its %s: %w", what, messages.Cause(err))
}

// owners maps the names of users and groups to their numbers as text, which is empty if this system lacks them.
type owners struct{ users, groups sync.Map }

// of returns the owner of a member: by name where this system has that, and otherwise by number.
func (o *owners) of(header *tar.Header, numeric bool) (uid, gid int) {
	if numeric {
		return header.Uid, header.Gid
	}
	uid = lookUp(&o.users, header.Uname, header.Uid, func() string {
		if found, err := user.Lookup(header.Uname); err == nil {
			return found.Uid
		}
		return ""
	})
	gid = lookUp(&o.groups, header.Gname, header.Gid, func() string {
		if found, err := user.LookupGroup(header.Gname); err == nil {
			return found.Gid
		}
		return ""
	})
	return uid, gid
}

func lookUp(known *sync.Map, name string, fallback int, find func() string) int {
	text, ok := known.Load(name)
	if !ok {
		text = find()
		known.Store(name, text)
	}
	if number, err := strconv.Atoi(text.(string)); err == nil {
		return number
	}
	return fallback
}
