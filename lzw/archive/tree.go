package archive

import (
	"archive/tar"
	"fmt"
	"io/fs"
	"math"
	"path"
	"slices"
	"sort"
	"strings"
	"unicode/utf8"

	"github.com/plzw/plzw/internal/catalog"
	"github.com/plzw/plzw/internal/members"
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
	packer catalog.Packer
	memory int64
}

// implied is the row of a directory that the tar may not have a member for. No member ends so early.
var implied = catalog.Row{Type: tar.TypeDir, Mode: 0o755, End: catalog.BlockSize, Seconds: impliedTime}

// impliedTime is the zero time.Time, which no header has.
const impliedTime = -62135596800

func newTree() tree {
	t := tree{dirs: map[string][]catalog.Packed{"": nil, ".": nil}}
	t.insert(".", implied)
	return t
}

// treePath returns a member's name as a path in the tree.
func treePath(name string) (_ string, ok bool) {
	name = path.Clean(validUTF8(strings.TrimLeft(name, "/")))
	return name, len(name) <= maxPath && fs.ValidPath(name)
}

func validUTF8(name string) string {
	if utf8.ValidString(name) {
		return name
	}
	var valid strings.Builder
	for name != "" {
		r, size := utf8.DecodeRuneInString(name)
		if r == utf8.RuneError && size == 1 {
			fmt.Fprintf(&valid, "%%%02X", name[0])
		} else {
			valid.WriteRune(r)
		}
		name = name[size:]
	}
	return valid.String()
}

// split returns the key of a path's directory, and its name there.
func split(name string) (dir, base string) {
	if slash := strings.LastIndexByte(name, '/'); slash >= 0 {
		return name[:slash], name[slash+1:]
	} else if name == "." {
		return "", name
	}
	return ".", name
}

func (t *tree) add(row catalog.Row) {
	if name, ok := treePath(row.Name); ok && row.Type != members.TypeLabel {
		t.insert(name, row)
	}
}

func (t *tree) insert(name string, row catalog.Row) {
	dir, base := split(name)
	rows, exists := t.dirs[dir]
	if !exists {
		t.insert(dir, implied)
		t.memory += dirCost + int64(len(name))
	}
	if strings.HasSuffix(row.Name, "/") {
		base += "/" // which makes a directory of a regular file
	}
	row.Name = base
	packed := t.packer.Pack(&row)
	t.dirs[dir] = append(rows, packed)
	t.memory += memberCost + int64(len(packed))
}

func nameOf(row catalog.Packed) string { return strings.TrimSuffix(row.Name(), "/") }

func (t *tree) sort() {
	for _, rows := range t.dirs {
		slices.SortStableFunc(rows, func(a, b catalog.Packed) int { return strings.Compare(nameOf(a), nameOf(b)) })
	}
}

// node is a file of the tree.
type node struct {
	catalog.Row
	path     string
	hardLink *node // the member by which it was found, if that is a hard link to it
}

func (n *node) isImplied() bool { return n.Offset == 0 && n.Seconds == impliedTime }

// named returns the rows of a path.
func (t *tree) named(name string) []catalog.Packed {
	dir, base := split(name)
	rows := t.dirs[dir]
	rows = rows[sort.Search(len(rows), func(i int) bool { return nameOf(rows[i]) >= base }):]
	return rows[:sort.Search(len(rows), func(i int) bool { return nameOf(rows[i]) > base })]
}

// find returns what a path names, once the whole tar is extracted.
func (t *tree) find(name string) (node, bool) {
	found, exists := t.findBefore(name, math.MaxInt64)
	if found.Type != tar.TypeLink {
		return found, exists
	}
	link := found
	for range maxLinks {
		target, _ := treePath(found.Link)
		found, exists = t.findBefore(target, found.Offset)
		if found.Type != tar.TypeLink {
			found.hardLink = &link
			return found, exists && members.TypeOf(&found.Row) != tar.TypeDir
		}
	}
	return node{}, false
}

// findBefore returns what a path names once the members before offset are extracted.
func (t *tree) findBefore(name string, offset int64) (found node, exists bool) {
	_, mustBeDir := t.dirs[name]
	for _, packed := range slices.Backward(t.named(name)) {
		n := node{Row: packed.Row(), path: name}
		if n.Offset >= offset || mustBeDir && members.TypeOf(&n.Row) != tar.TypeDir {
			continue
		}
		if !n.isImplied() {
			return n, true
		}
		found, exists = n, true
	}
	return found, exists
}

// info describes the node under the name by which it was asked for.
func (n *node) info(name string) fs.FileInfo {
	header := members.HeaderOf(&n.Row)
	header.Name, header.Typeflag = name, members.TypeOf(&n.Row)
	header.Mode &= 0o7777 // Some tars repeat the type here, and may contradict it.
	if header.Typeflag != tar.TypeReg {
		header.Size = 0
	}
	return header.FileInfo()
}
