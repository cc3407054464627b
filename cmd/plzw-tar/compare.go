package main

import (
	"archive/tar"
	"bytes"
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"

	"github.com/plzw/plzw/internal/members"
	"github.com/plzw/plzw/internal/printable"
)

// compare compares a member with the file on disk, for -d. It says what differs in the words of GNU tar.
func (r *reading) compare(m *members.Member, target string) error {
	check := func(same bool, difference string) bool {
		if !same {
			r.failed.Store(true)
			_, _ = fmt.Fprintln(r.out, printable.String(m.Name+": "+difference)) // Its error sticks.
			_ = r.out.Flush()
		}
		return same
	}
	info, err := r.root.Lstat(target)
	if err != nil {
		return err
	}
	disk, _ := tar.FileInfoHeader(info, "") // It has none for a socket.
	switch {
	case m.Type == tar.TypeLink:
		first, _ := r.targetOf(m.Link)
		other, _ := r.root.Lstat(first)
		check(os.SameFile(info, other), "Not linked to "+m.Link)
		return nil
	case !check(disk != nil && disk.Typeflag == m.Kind(), "File type differs"):
		return nil
	case m.Type == tar.TypeSymlink:
		link, err := r.root.Readlink(target)
		check(filepath.ToSlash(link) == m.Link, "Symlink differs")
		return err
	case m.Type == tar.TypeChar || m.Type == tar.TypeBlock:
		check(disk.Devmajor == m.Major && disk.Devminor == m.Minor, "Device number differs")
	}
	if runtime.GOOS != "windows" { // which has no such modes and owners
		check(fileMode(disk.Mode) == fileMode(m.Mode), "Mode differs")
		check(int64(disk.Uid) == m.UID, "Uid differs")
		check(int64(disk.Gid) == m.GID, "Gid differs")
	}
	if disk.Typeflag != tar.TypeReg {
		return nil
	}
	// Fractions of a second count only if both have them, since most tars and some file systems drop them.
	nanos := int64(disk.ModTime.Nanosecond())
	check(disk.ModTime.Unix() == m.Seconds && (nanos == m.Nanos || nanos == 0 || m.Nanos == 0), "Mod time differs")
	if check(disk.Size == m.Size, "Size differs") {
		var same bool
		same, err = r.sameContents(m.Contents(), target)
		check(same || err != nil, "Contents differ")
	}
	return err
}

func (r *reading) sameContents(contents *io.SectionReader, target string) (same bool, err error) {
	file, err := r.root.Open(target)
	if err != nil {
		return false, err
	}
	defer file.Close() //nolint:errcheck // It is only read.
	for rest := contents.Size(); rest > 0; rest -= bufferSize {
		length := min(rest, bufferSize)
		stored, onDisk := r.buffer[:length], r.buffer[length:2*length]
		_, storedErr := io.ReadFull(contents, stored)
		_, diskErr := io.ReadFull(file, onDisk)
		if err := cmp.Or(storedErr, diskErr); err != nil || !bytes.Equal(stored, onDisk) {
			return false, err
		}
	}
	return true, nil
}
