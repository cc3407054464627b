package archive

import (
	"archive/tar"
	"cmp"
	"io/fs"
	"math"
	"net/url"
	"path"
	"slices"
	"sort"
	"strings"
	"unicode/utf8"

	"github.com/plzw/plzw/internal/catalog"
)

// maxPath is the longest name in a tree. Each directory in a name costs as much as its own path.
const maxPath = 4096

// What a member and a directory cost beyond their bytes: slots in a slice and a map, and rounding.
const memberCost, dirCost = 32, 80

// tree holds the members by directory. Their rows have only the last part of the name.
type tree struct {
	// dirs has the directories with members below them. Their rows are sorted by name, and those
	// of one name in the order of the tar. The root's own rows are under "".
	dirs   map[string][]catalog.Packed
	memory int64
}

// treePath returns a member's name as a path in the tree.
func treePath(name string) (_ string, ok bool) {
	name = path.Clean(validUTF8(strings.TrimLeft(name, "/")))
	return name, len(name) <= maxPath && fs.ValidPath(name)
}

func validUTF8(name string) string {
	parts := strings.Split(name, "/")
	for i, part := range parts {
		if !utf8.ValidString(part) {
			parts[i] = url.PathEscape(part)
		}
	}
	return strings.Join(parts, "/")
}

// split returns the key of a path's directory, and its name there.
func split(name string) (dir, base string) {
	if name == "." {
		return "", name
	}
	dir, base = path.Split(name)
	return cmp.Or(strings.TrimSuffix(dir, "/"), "."), base
}

// implied is the row of a directory that the tar may not have a member for. It takes no bytes there.
var implied = catalog.Row{Type: tar.TypeDir, Mode: 0o755}

// treeRow returns a member's row as the tree keeps it.
func treeRow(row catalog.Row, name string) catalog.Row {
	row.Type, row.Name = row.Kind(), path.Base(name)
	return row
}

func (t *tree) insert(name string, row catalog.Row) {
	dir, _ := split(name)
	rows, exists := t.dirs[dir]
	if !exists && dir != "" {
		t.insert(dir, implied)
		t.memory += dirCost + int64(len(name))
	}
	packed := catalog.Pack(new(treeRow(row, name)))
	t.dirs[dir] = append(rows, packed)
	t.memory += memberCost + int64(len(packed))
}

func (t *tree) sort() {
	for _, rows := range t.dirs {
		slices.SortStableFunc(rows, func(a, b catalog.Packed) int { return strings.Compare(a.Name(), b.Name()) })
	}
}

// named returns the rows of a path.
func (t *tree) named(name string) []catalog.Packed {
	dir, base := split(name)
	rows := t.dirs[dir]
	rows = rows[sort.Search(len(rows), func(i int) bool { return rows[i].Name() >= base }):]
	return rows[:sort.Search(len(rows), func(i int) bool { return rows[i].Name() > base })]
}

// node is a file of the tree.
type node struct {
	catalog.Row
	path string
}

// trail lists the links that a name has led through. A nil one keeps no list.
type trail []node

func (t *trail) add(link node) {
	if t != nil {
		*t = append(*t, link)
	}
}

// find returns what a path names once the whole tar is extracted. A hard link is the file that it names.
func (t *tree) find(name string, passed *trail) (node, bool) {
	found, exists := t.findBefore(name, math.MaxInt64)
	for links := 0; found.Type == tar.TypeLink && links < maxLinks; links++ {
		passed.add(found)
		target, _ := treePath(found.Link)
		found, exists = t.findBefore(target, found.Offset)
		exists = exists && found.Type != tar.TypeDir
	}
	return found, exists && found.Type != tar.TypeLink
}

// findBefore returns what a path names once the members before offset are extracted.
func (t *tree) findBefore(name string, offset int64) (found node, exists bool) {
	_, mustBeDir := t.dirs[name]
	for _, packed := range slices.Backward(t.named(name)) {
		row := packed.Row()
		if row.Offset < offset && (row.Type == tar.TypeDir || !mustBeDir) {
			found, exists = node{row, name}, true
		}
		if found.End > 0 { // An implied directory gives way to any member.
			break
		}
	}
	return found, exists
}

// info describes the node under the name by which it was asked for.
func (n *node) info(name string) fs.FileInfo {
	header := &tar.Header{
		Name: name, Linkname: n.Link, Typeflag: n.Type, ModTime: n.ModTime(), Devmajor: n.Major, Devminor: n.Minor,
		Uname: n.User, Gname: n.Group, Uid: int(n.UID), Gid: int(n.GID),
		Mode: n.Mode & 0o7777, // Some tars repeat the type here, and may contradict it.
	}
	if n.Type == tar.TypeReg {
		header.Size = n.Size
	}
	return header.FileInfo()
}
