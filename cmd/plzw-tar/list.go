package main

import (
	"archive/tar"
	"bufio"
	"cmp"
	"encoding/json"
	"fmt"
	"strconv"
	"time"

	"github.com/plzw/plzw/cmd/plzw-tar/internal/options"
	"github.com/plzw/plzw/internal/members"
	"github.com/plzw/plzw/internal/printable"
)

// printer prints the members for -t.
type printer struct {
	*options.Options
	out   *bufio.Writer
	line  []byte
	count int
	width int // of owner and size together
}

func newPrinter(out *bufio.Writer, opts *options.Options) *printer {
	const leastWidth = 19 // It grows when a line needs more, as GNU tar's does.
	if opts.JSON {
		_ = out.WriteByte('[') // An error sticks.
	}
	return &printer{Options: opts, out: out, width: leastWidth}
}

func (p *printer) print(m *members.Member) error {
	p.line = p.line[:0]
	switch {
	case p.JSON:
		p.appendJSON(m)
	case p.Verbose:
		p.appendLong(m)
	default:
		p.append(printable.String(m.Name), "\n")
	}
	p.count++
	_, err := p.out.Write(p.line)
	return err
}

func (p *printer) end() {
	if p.JSON {
		_, _ = p.out.WriteString("]\n") // An error sticks.
	}
}

func (p *printer) append(texts ...string) {
	for _, text := range texts {
		p.line = append(p.line, text...)
	}
}

// types has each type's letter in a long listing, and its name in JSON.
var types = map[byte]struct{ letter, name string }{
	tar.TypeReg: {"-", "file"}, tar.TypeDir: {"d", "directory"},
	tar.TypeSymlink: {"l", "symlink"}, tar.TypeLink: {"h", "hardlink"},
	tar.TypeChar: {"c", "character_device"}, tar.TypeBlock: {"b", "block_device"},
	tar.TypeFifo: {"p", "fifo"}, members.TypeLabel: {"V", "label"},
}

func (p *printer) appendLong(m *members.Member) {
	user, group := strconv.FormatInt(m.UID, 10), strconv.FormatInt(m.GID, 10)
	if !p.NumericOwner {
		user, group = cmp.Or(printable.String(m.User), user), cmp.Or(printable.String(m.Group), group)
	}
	size := strconv.FormatInt(m.Size, 10)
	if m.Type == tar.TypeChar || m.Type == tar.TypeBlock {
		size = fmt.Sprintf("%d,%d", m.Major, m.Minor)
	}
	p.append(types[members.TypeOf(&m.Row)].letter)
	p.appendMode(m.Mode)
	p.append(" ", user, "/", group, " ")
	needed := len(user) + len("/") + len(group) + len(" ") + len(size)
	p.width = max(p.width, needed)
	for range p.width - needed {
		p.append(" ")
	}
	p.append(size, " ")
	p.line = time.Unix(m.Seconds, 0).AppendFormat(p.line, "2006-01-02 15:04 ")
	p.append(printable.String(m.Name))
	switch m.Type {
	case tar.TypeSymlink:
		p.append(" -> ", printable.String(m.Link))
	case tar.TypeLink:
		p.append(" link to ", printable.String(m.Link))
	}
	p.append("\n")
}

// appendMode appends three letters each for the owner, the group and others. The last of each
// also shows a special bit: set-user-ID, set-group-ID and sticky.
func (p *printer) appendMode(mode int64) {
	for who, last := range [...]string{"-xSs", "-xSs", "-xTt"} {
		bits, special := mode>>(6-3*who), mode>>(11-who)&1
		p.line = append(p.line, "-r"[bits>>2&1], "-w"[bits>>1&1], last[2*special+bits&1])
	}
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

func (p *printer) appendJSON(m *members.Member) {
	if p.count > 0 {
		p.append(",\n ")
	}
	text, _ := json.Marshal(jsonMember{ // Every field has a JSON form.
		Name: printable.UTF8(m.Name), Type: types[members.TypeOf(&m.Row)].name, Size: m.Size,
		Mode:     fmt.Sprintf("%04o", m.Mode&0o7777),
		Modified: time.Unix(m.Seconds, m.Nanos).UTC().Format(time.RFC3339Nano),
		UID:      m.UID, GID: m.GID, User: printable.UTF8(m.User), Group: printable.UTF8(m.Group),
		Link: printable.UTF8(m.Link), Offset: m.Offset,
	})
	p.append(printable.JSON(text))
}
