package main

import (
	"archive/tar"
	"cmp"
	"encoding/json"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/plzw/plzw/internal/catalog"
	"github.com/plzw/plzw/internal/members"
	"github.com/plzw/plzw/internal/printable"
)

// list prints the members, for -t.
func (r *reading) list() error {
	width := 19 // of owner and size together; it grows when a line needs more, as GNU tar's does
	separator := ""
	if r.JSON {
		_ = r.out.WriteByte('[')       // An error sticks.
		defer r.out.WriteString("]\n") //nolint:errcheck // Likewise.
	}
	return r.each(func(m *members.Member) (err error) {
		switch {
		case r.JSON:
			_, err = r.out.WriteString(separator + asJSON(&m.Row))
			separator = ",\n "
		case r.Verbose:
			owner, size := r.ownerAndSize(&m.Row)
			width = max(width, len(owner)+len(" ")+len(size))
			line := appendMode(r.out.AvailableBuffer(), &m.Row)
			line = append(line, " "+owner+strings.Repeat(" ", width-len(owner)-len(size))+size...)
			line = m.ModTime().AppendFormat(line, " 2006-01-02 15:04 ")
			line = append(line, printable.String(m.Name)...)
			if words := kinds[m.Kind()].link; words != "" {
				line = append(line, words+printable.String(m.Link)...)
			}
			_, err = r.out.Write(append(line, '\n'))
		default:
			_, _ = r.out.WriteString(printable.String(m.Name))
			err = r.out.WriteByte('\n')
		}
		return err
	})
}

// kinds has each type's letter and words in a long listing, and its name in JSON.
var kinds = map[byte]struct{ letter, link, name string }{
	tar.TypeReg: {"-", "", "file"}, tar.TypeDir: {"d", "", "directory"},
	tar.TypeSymlink: {"l", " -> ", "symlink"}, tar.TypeLink: {"h", " link to ", "hardlink"},
	tar.TypeChar: {"c", "", "character_device"}, tar.TypeBlock: {"b", "", "block_device"},
	tar.TypeFifo: {"p", "", "fifo"}, catalog.TypeLabel: {"V", "", "label"},
}

func (r *reading) ownerAndSize(row *catalog.Row) (owner, size string) {
	user, group := strconv.FormatInt(row.UID, 10), strconv.FormatInt(row.GID, 10)
	if !r.NumericOwner {
		user, group = cmp.Or(row.User, user), cmp.Or(row.Group, group)
	}
	size = strconv.FormatInt(row.Size, 10)
	if row.Type == tar.TypeChar || row.Type == tar.TypeBlock {
		size = fmt.Sprintf("%d,%d", row.Major, row.Minor)
	}
	return printable.String(user + "/" + group), size
}

// appendMode appends the type, and three letters each for the owner, the group and others. The last of
// each also shows a special bit: set-user-ID, set-group-ID and sticky.
func appendMode(letters []byte, row *catalog.Row) []byte {
	letters = append(letters, kinds[row.Kind()].letter...)
	for who, last := range [...]string{"-xSs", "-xSs", "-xTt"} {
		bits, special := row.Mode>>(6-3*who), row.Mode>>(11-who)&1
		letters = append(letters, "-r"[bits>>2&1], "-w"[bits>>1&1], last[2*special+bits&1])
	}
	return letters
}

// jsonMember is a contract: docs/tar.md lists its fields.
type jsonMember struct {
	Name     string `json:"name"`
	Type     string `json:"type"`
	Size     int64  `json:"size"`
	Mode     string `json:"mode"`
	Modified string `json:"modified"`
	UID      int64  `json:"uid"`
	GID      int64  `json:"gid"`
	User     string `json:"user,omitempty"`
	Group    string `json:"group,omitempty"`
	Link     string `json:"link,omitempty"`
	Offset   int64  `json:"offset"`
}

func asJSON(row *catalog.Row) string {
	text, _ := json.Marshal(jsonMember{ // Every field has a JSON form.
		Name: printable.UTF8(row.Name), Type: kinds[row.Kind()].name, Size: row.Size,
		Mode: fmt.Sprintf("%04o", row.Mode&0o7777), Modified: row.ModTime().UTC().Format(time.RFC3339Nano),
		UID: row.UID, GID: row.GID, User: printable.UTF8(row.User), Group: printable.UTF8(row.Group),
		Link: printable.UTF8(row.Link), Offset: row.Offset,
	})
	return printable.JSON(text)
}
