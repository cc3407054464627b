// Package archive reads a tar inside plzw as an [fs.FS], and writes the catalog that makes that quick.
//
// With a catalog, [Open] fetches only that and the index, and a file costs only the blocks that hold it.
// Without one, Open decodes the whole tar to find its headers. A catalog is not trusted: a file's real
// header, and that of each link on the way, is read before its data, and must agree. A forged one can
// still hide a member, or list bytes of the tar that only look like one.
//
// To keep metadata of your own beside an archive, see [lzw.WriteNote].
package archive

import (
	"archive/tar"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"path"
	"strings"

	"github.com/plzw/plzw/internal/catalog"
	"github.com/plzw/plzw/internal/members"
	"github.com/plzw/plzw/lzw"
)

// FS is the tree that extracting an archive would make. It is safe for concurrent use, and holds about
// 70 bytes for each member.
//
//   - Of two members with one name, the later counts. But a name that has members below it is a directory.
//   - Names lose a leading "/" or "./", and a part that is not UTF-8 is escaped as in a URL.
//     A name that leads outside, or is longer than 4096 bytes, is left out.
//   - A hard link is the file that it names. A symbolic link is followed only inside the tree.
//   - The Sys of an [fs.FileInfo] is a *[tar.Header], with the fields that a catalog has. [FS.Header] has all.
//   - Its files are an [io.Seeker] and an [io.ReaderAt]. In a sparse file, a seek takes as long as reading up to there.
type FS struct {
	original io.ReaderAt
	tree     tree
}

var _ fs.ReadLinkFS = (*FS)(nil)

// Open lists the archive, or the joined archives, in the size bytes of r.
// To get past damage by the parity, let r be a parity.ReaderAt.
func Open(r io.ReaderAt, size int64) (*FS, error) { return OpenWith(r, size, lzw.ReaderConfig{}) }

// The list of members may take this much memory, and so much more for each byte of the file.
// A member takes about 70 bytes, and in the file at least 2, even if it is empty.
const listMemory, listMemoryRatio = 64 << 20, 100

// OpenWith is like [Open], with the settings of [lzw.ReaderConfig.NewReaderAt]. A patch can be listed
// without its base. MaxMemory limits the decoding, and apart from that the list of members. Without it,
// the list may take 64 MiB and 100 times the size of the file.
func OpenWith(r io.ReaderAt, size int64, config lzw.ReaderConfig) (*FS, error) {
	archive, err := members.Open(r, size, config)
	if err != nil {
		return nil, err
	}
	budget := cmp.Or(config.MaxMemory, listMemory+listMemoryRatio*min(size, 1<<50))
	fsys := &FS{original: archive.Original, tree: tree{dirs: map[string][]catalog.Packed{".": nil}}}
	fsys.tree.insert(".", implied)
	for member, err := range archive.All() {
		if err != nil {
			return nil, fmt.Errorf("archive: %w", err)
		}
		name, ok := treePath(member.Name)
		if ok && member.Type != catalog.TypeLabel && member.Type != catalog.TypeContinued {
			fsys.tree.insert(name, member.Row)
		}
		if fsys.tree.memory > budget {
			return nil, fmt.Errorf("%w: the list of members needs more than %d bytes", lzw.ErrMaxMemory, budget)
		}
	}
	fsys.tree.sort()
	return fsys, nil
}

// Open implements [fs.FS].
func (fsys *FS) Open(name string) (fs.File, error) {
	var passed trail
	found, err := fsys.resolve("open", name, true, &passed)
	if err != nil {
		return nil, err
	}
	info := found.info(name)
	if info.IsDir() {
		return &dir{info: info, tree: &fsys.tree, path: found.path, rest: fsys.tree.dirs[found.path]}, nil
	}
	// A link that only the catalog knows would give another file's bytes.
	var member members.Member
	for _, n := range append(passed, found) {
		if member, err = fsys.read(n); err != nil {
			return nil, &fs.PathError{Op: "open", Path: name, Err: err}
		}
	}
	return &file{io.NewSectionReader(member.Contents(), 0, info.Size()), info}, nil
}

// Stat implements [fs.StatFS]. It decodes nothing.
func (fsys *FS) Stat(name string) (fs.FileInfo, error) { return fsys.stat("stat", name, true) }

// Lstat implements [fs.ReadLinkFS].
func (fsys *FS) Lstat(name string) (fs.FileInfo, error) { return fsys.stat("lstat", name, false) }

func (fsys *FS) stat(op, name string, follow bool) (fs.FileInfo, error) {
	found, err := fsys.resolve(op, name, follow, nil)
	if err != nil {
		return nil, err
	}
	return found.info(name), nil
}

// ReadLink implements [fs.ReadLinkFS].
func (fsys *FS) ReadLink(name string) (string, error) {
	found, err := fsys.resolve("readlink", name, false, nil)
	if err == nil && found.Type != tar.TypeSymlink {
		return "", &fs.PathError{Op: "readlink", Path: name, Err: fs.ErrInvalid}
	}
	return found.Link, err
}

// Header reads a member's own header from the tar, with its name as it stands there and its pax records.
// It follows no link at the end of the name. For a directory that is no member, the error is [fs.ErrNotExist].
func (fsys *FS) Header(name string) (*tar.Header, error) {
	parent, err := fsys.resolve("header", path.Dir(name), true, nil)
	if err != nil {
		return nil, err
	}
	found, _ := fsys.tree.findBefore(path.Join(parent.path, path.Base(name)), math.MaxInt64)
	if found.End == 0 || !fs.ValidPath(name) {
		return nil, &fs.PathError{Op: "header", Path: name, Err: fs.ErrNotExist}
	}
	member, err := fsys.read(found)
	if err != nil {
		return nil, &fs.PathError{Op: "header", Path: name, Err: err}
	}
	_, header, err := member.TarReader()
	return header, err
}

// read reads a member's real headers, and checks that they are the ones that were listed.
func (fsys *FS) read(n node) (members.Member, error) {
	member, err := members.Read(fsys.original, n.Offset)
	name, _ := treePath(member.Name)
	if errors.Is(err, catalog.ErrHeader) || err == nil && (node{treeRow(member.Row, name), name}) != n {
		err = fmt.Errorf("%w: %w", lzw.ErrCorrupt, members.ErrRefuted)
	}
	return member, err
}

// maxLinks is how many links one name may lead through, as in Linux.
const maxLinks = 40

var errLinkLoop = errors.New("too many levels of symbolic links")

// resolve finds a name. It follows a symbolic link at its end only if asked to.
func (fsys *FS) resolve(op, name string, follow bool, passed *trail) (node, error) {
	fail := func(err error) (node, error) { return node{}, &fs.PathError{Op: op, Path: name, Err: err} }
	if !fs.ValidPath(name) {
		return fail(fs.ErrInvalid)
	}
	current, _ := fsys.tree.find(".", nil)
	for rest, links := name, 0; rest != ""; {
		var step string
		step, rest, _ = strings.Cut(rest, "/")
		next, exists := fsys.tree.find(path.Join(current.path, step), passed)
		switch {
		case !exists || current.Type != tar.TypeDir:
			return fail(fs.ErrNotExist)
		case next.Type != tar.TypeSymlink || rest == "" && !follow:
			current = next
		case path.IsAbs(next.Link) || next.Link == "":
			return fail(fs.ErrNotExist)
		case links == maxLinks:
			return fail(errLinkLoop)
		default:
			links++
			passed.add(next)
			rest = strings.TrimSuffix(validUTF8(next.Link)+"/"+rest, "/")
		}
	}
	return current, nil
}
