package main

import (
	"archive/tar"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"

	"github.com/plzw/plzw/cmd/plzw-tar/internal/unpack"
	"github.com/plzw/plzw/internal/members"
	"github.com/plzw/plzw/internal/printable"
)

// comparer compares members with the files on disk, for -d. It says what differs in the words of GNU tar.
type comparer struct {
	*reading
	root           *os.Root
	stored, onDisk []byte
}

func newComparer(root *os.Root, r *reading) *comparer {
	const bufferSize = 256 << 10
	return &comparer{reading: r, root: root, stored: make([]byte, bufferSize), onDisk: make([]byte, bufferSize)}
}

func (c *comparer) compare(m *members.Member, path string) error {
	if m.Type == members.TypeLabel {
		return nil
	}
	differences, err := c.differences(m, path)
	for _, text := range differences {
		c.log.MarkFailed()
		_, _ = fmt.Fprintf(c.out, "%s: %s\n", printable.String(m.Name), printable.String(text)) // Flush tells.
	}
	if err != nil {
		return err
	}
	return c.out.Flush()
}

func (c *comparer) differences(m *members.Member, path string) (found []string, err error) {
	check := func(same bool, difference string) bool {
		if !same {
			found = append(found, difference)
		}
		return same
	}
	info, err := c.root.Lstat(path)
	if err != nil {
		return nil, err
	}
	disk, err := tar.FileInfoHeader(info, "")
	switch memberType := members.TypeOf(&m.Row); {
	case memberType == tar.TypeLink:
		target, _ := unpack.Path(m.Link, c.Strip)
		other, err := c.root.Lstat(target)
		check(err == nil && os.SameFile(info, other), "Not linked to "+m.Link)
		return found, nil
	case err != nil || disk.Typeflag != memberType:
		return []string{"File type differs"}, nil //nolint:nilerr // The error is for a socket.
	case memberType == tar.TypeSymlink:
		link, err := c.root.Readlink(path)
		check(filepath.ToSlash(link) == m.Link, "Symlink differs")
		return found, err
	}
	if runtime.GOOS != "windows" { // which has no such modes and owners
		check(unpack.ModeOf(disk) == unpack.ModeOf(m.Header), "Mode differs")
		check(disk.Uid == m.Header.Uid, "Uid differs")
		check(disk.Gid == m.Header.Gid, "Gid differs")
	}
	if disk.Typeflag == tar.TypeChar || disk.Typeflag == tar.TypeBlock {
		check(disk.Devmajor == m.Major && disk.Devminor == m.Minor, "Device number differs")
	} else if disk.Typeflag == tar.TypeReg {
		check(sameTime(m, info), "Mod time differs")
		if check(disk.Size == m.Size, "Size differs") {
			var same bool
			same, err = c.sameContents(m, path)
			check(same || err != nil, "Contents differ")
		}
	}
	return found, err
}

// sameTime compares fractions of a second only if both have them, since most tars and some file systems drop them.
func sameTime(m *members.Member, info fs.FileInfo) bool {
	nanos := int64(info.ModTime().Nanosecond())
	return info.ModTime().Unix() == m.Seconds && (nanos == m.Nanos || nanos == 0 || m.Nanos == 0)
}

func (c *comparer) sameContents(m *members.Member, path string) (bool, error) {
	file, err := c.root.Open(path)
	if err != nil {
		return false, err
	}
	defer file.Close() //nolint:errcheck // It is only read.
	contents := io.NewSectionReader(m.Data(), 0, m.Size)
	for rest := m.Size; rest > 0; {
		n := min(rest, int64(len(c.stored)))
		if _, err := io.ReadFull(contents, c.stored[:n]); err != nil {
			return false, err
		}
		_, err := io.ReadFull(file, c.onDisk[:n])
		if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
			return false, nil
		} else if err != nil || !bytes.Equal(c.stored[:n], c.onDisk[:n]) {
			return false, err
		}
		rest -= n
	}
	return true, nil
}
