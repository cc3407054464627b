package catalog

import (
	"bytes"
	"cmp"
	"slices"
	"strings"
)

// The types of header that describe the next one, or change its layout.
const (
	typePAX       = 'x'
	typeGlobalPAX = 'g'
	typeLongName  = 'L'
	typeLongLink  = 'K'
	typeSparse    = 'S'
)

// maxExtension is the most data in such a header that archive/tar accepts.
const maxExtension = 1 << 20

// headerReader finds the members in a tar that is pushed into it. It takes only well-formed
// tars, and reads those as archive/tar does. Zero blocks may stand between any two members.
type headerReader struct {
	found  func(*Row)
	offset int64
	failed bool

	skip    int64  // bytes of data to pass over first
	want    int    // the length of the next item
	partial []byte // its start
	item    item

	row           Row  // the member under way
	extensionType byte // of the header whose data is the next item
	extensionSize int
	extensions    extensions
}

// item is a part of a tar that is read whole.
type item uint8

const (
	itemFirstHeader item = iota
	itemLaterHeader
	itemExtension
	itemSparseMap
)

// extensions is what the earlier headers of a member say.
type extensions struct {
	records    map[string]string
	name, link string
}

// complete reports whether the bytes so far are a whole tar.
func (h *headerReader) complete() bool {
	return !h.failed && h.skip == 0 && len(h.partial) == 0 && h.item == itemFirstHeader
}

func (h *headerReader) write(p []byte) {
	for len(p) > 0 && !h.failed {
		if h.skip > 0 {
			n := min(h.skip, int64(len(p)))
			h.skip -= n
			h.offset += n
			p = p[n:]
			continue
		}
		data := p[:min(h.want-len(h.partial), len(p))]
		h.offset += int64(len(data))
		p = p[len(data):]
		if len(data) < h.want {
			h.partial = append(h.partial, data...)
			data = h.partial
		}
		if len(data) == h.want {
			h.partial, h.want = h.partial[:0], BlockSize
			h.failed = !h.take(data)
		}
	}
}

// take reads an item, and reports whether it is valid.
func (h *headerReader) take(data []byte) bool {
	switch h.item {
	case itemExtension:
		h.item = itemLaterHeader
		return h.extensions.add(h.extensionType, data[:h.extensionSize])
	case itemSparseMap:
		h.row.End += BlockSize
		return data[sparseMapGoesOn] != 0 || h.endMember()
	case itemFirstHeader:
		if bytes.Equal(data, zeros[:]) {
			return true
		}
		h.row.Offset = h.offset - BlockSize
	}
	return h.takeHeader((*header)(data))
}

var zeros [BlockSize]byte

func (h *headerReader) takeHeader(block *header) bool {
	row := &h.row
	if !block.parse(row) {
		return false
	}
	switch row.Type {
	case typePAX, typeLongName, typeLongLink:
		h.item, h.extensionType = itemExtension, row.Type
		h.extensionSize = int(row.Size)
		h.want = int(Blocks(row.Size) * BlockSize)
		return row.Size > 0 && row.Size <= maxExtension
	case typeGlobalPAX:
		h.skip = Blocks(row.Size) * BlockSize
		return h.item == itemFirstHeader
	}
	if !h.extensions.apply(row) {
		return false
	}
	row.End = h.offset
	if HasData(row.Type) {
		row.End += Blocks(row.Size) * BlockSize
	}
	if row.Type != typeSparse {
		return h.extensions.applySparse(row) && h.endMember()
	}
	h.item = itemSparseMap
	row.Size = block.size(gnuRealSize)
	return block.isGNU() && (block[gnuMapGoesOn] != 0 || h.endMember())
}

func (h *headerReader) endMember() bool {
	row := &h.row
	h.item, h.extensions = itemFirstHeader, extensions{}
	h.skip = row.End - h.offset
	hasNUL := slices.ContainsFunc([]string{row.Name, row.Link, row.User, row.Group}, func(text string) bool {
		return strings.IndexByte(text, 0) >= 0
	})
	if hasNUL || row.Size < 0 || row.textSize() > maxRowText {
		return false
	}
	h.found(row)
	return true
}

// HasData reports whether a member's size counts bytes in the tar. It does not for the links,
// devices, directories and named pipes, whose types are 1 to 6.
func HasData(memberType byte) bool { return memberType < '1' || memberType > '6' }

func (e *extensions) add(headerType byte, data []byte) (ok bool) {
	switch headerType {
	case typeLongName:
		e.name = cString(data)
	case typeLongLink:
		e.link = cString(data)
	default:
		e.records = parseRecords(string(data))
		return e.records != nil
	}
	return true
}

// apply lets the earlier headers overrule the last.
func (e *extensions) apply(row *Row) bool {
	row.Name = cmp.Or(e.name, e.records["path"], row.Name)
	row.Link = cmp.Or(e.link, e.records["linkpath"], row.Link)
	row.User = cmp.Or(e.records["uname"], row.User)
	row.Group = cmp.Or(e.records["gname"], row.Group)
	if row.Type == 0 { // The oldest tars mark a directory only by its name.
		row.Type = '0'
		if strings.HasSuffix(row.Name, "/") {
			row.Type = '5'
		}
	}
	return setCount(&row.UID, e.records["uid"]) && setCount(&row.GID, e.records["gid"]) &&
		setCount(&row.Size, e.records["size"]) && setTime(row, e.records["mtime"])
}

// applySparse gives a sparse file in one of GNU's pax formats its real name and size.
func (e *extensions) applySparse(row *Row) bool {
	version := e.records["GNU.sparse.major"] + "." + e.records["GNU.sparse.minor"]
	hasMap := e.records["GNU.sparse.map"] != "" || e.records["GNU.sparse.offset"] != ""
	if !slices.Contains([]string{"0.0", "0.1", "1.0"}, version) && (version != "." || !hasMap) {
		return true
	}
	row.Name = cmp.Or(e.records["GNU.sparse.name"], row.Name)
	return setCount(&row.Size, cmp.Or(e.records["GNU.sparse.size"], e.records["GNU.sparse.realsize"]))
}
