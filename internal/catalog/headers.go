package catalog

import (
	"cmp"
	"errors"
	"strconv"
	"strings"
	"time"
)

// The types of header that are no member, or that more headers follow.
const (
	typeZeros     = 0
	typeGlobalPAX = 'g'
	typePAX       = 'x'
	typeLongName  = 'L'
	typeLongLink  = 'K'
	typeSparse    = 'S'
)

// maxHeaders is the most bytes in the headers of one member.
const maxHeaders = 8 << 20

// ErrHeader means that bytes are not the headers of a tar's member.
var ErrHeader = errors.New("no valid tar header")

// Headers reads the headers of one member, as archive/tar does, from bytes that are handed to it.
type Headers struct {
	// Row is complete once Need is 0. Until then it is that of the latest header.
	Row
	Need    int               // how many more bytes Add wants
	Raw     []byte            // the bytes so far
	Records map[string]string // of the pax header
	Sparse  bool

	start              int64
	longName, longLink string
}

// Reset starts on the headers at an offset in the tar. It reuses Raw.
func (h *Headers) Reset(offset int64) { *h = Headers{start: offset, Need: BlockSize, Raw: h.Raw[:0]} }

// IsMember is false for a zero block and a global pax header. The tar goes on after them, at End.
func (h *Headers) IsMember() bool { return h.Type != typeZeros && h.Type != typeGlobalPAX }

// Add takes the next bytes, which are no more than Need.
func (h *Headers) Add(p []byte) error {
	h.Raw = append(h.Raw, p...)
	h.Need -= len(p)
	if h.Need == 0 && (!h.step() || len(h.Raw)+h.Need > maxHeaders) {
		return ErrHeader
	}
	return nil
}

// step reads what has just arrived: the data of the latest header, if that extends the next, and then one block.
func (h *Headers) step() (ok bool) {
	last := len(h.Raw) - BlockSize
	b := block(h.Raw[last:])
	if h.Type == typeSparse {
		h.End += BlockSize
		h.needBlockIf(b[504] != 0) // The map of the holes goes on.
		return true
	}
	if last == 0 && [BlockSize]byte(b) == [BlockSize]byte{} {
		h.End = h.start + BlockSize
		return true
	}
	if !h.extend(h.Raw[last-int(padded(h.Size)):][:h.Size]) {
		return false
	}
	h.Row, ok = b.parse()
	if h.Type == typePAX || h.Type == typeLongName || h.Type == typeLongLink {
		h.Need = int(padded(min(h.Size, maxHeaders))) + BlockSize
		return ok
	}
	return ok && h.applyExtensions() && h.place(b)
}

func (h *Headers) needBlockIf(goesOn bool) {
	if goesOn {
		h.Need = BlockSize
	}
}

// extend takes the data of a header that describes the next one.
func (h *Headers) extend(data []byte) (ok bool) {
	switch h.Type {
	case typeLongName:
		h.longName = cString(data)
	case typeLongLink:
		h.longLink = cString(data)
	case typePAX:
		h.Records = parseRecords(string(data))
		return h.Records != nil
	}
	return true
}

// applyExtensions lets the earlier headers overrule the last.
func (h *Headers) applyExtensions() (ok bool) {
	h.Name = cmp.Or(h.longName, h.Records["path"], h.Name)
	h.Link = cmp.Or(h.longLink, h.Records["linkpath"], h.Link)
	h.User = cmp.Or(h.Records["uname"], h.User)
	h.Group = cmp.Or(h.Records["gname"], h.Group)
	if h.Type == 0 { // The oldest tars mark a directory only by its name.
		h.Type = h.Kind()
	}
	return setNumber(&h.UID, h.Records["uid"]) && setNumber(&h.GID, h.Records["gid"]) &&
		setNumber(&h.Size, h.Records["size"]) && isSize(h.Size) && h.setTime(h.Records["mtime"])
}

// place finds where the member ends. It then gives a sparse file, in any of GNU's formats, its real name and size.
func (h *Headers) place(b block) (ok bool) {
	h.Offset, h.End = h.start, h.start+int64(len(h.Raw))
	if hasData(h.Type) {
		h.End += padded(h.Size)
	}
	paxSize := cmp.Or(h.Records["GNU.sparse.size"], h.Records["GNU.sparse.realsize"])
	h.Sparse = h.Type == typeSparse || paxSize != ""
	h.Name = cmp.Or(h.Records["GNU.sparse.name"], h.Name)
	if h.Type == typeSparse {
		h.Size = number(b[483:495])
		h.needBlockIf(b[482] != 0)
	}
	return setNumber(&h.Size, paxSize) && isSize(h.Size) && !strings.Contains(h.Name+h.Link+h.User+h.Group, "\x00")
}

// parseRecords reads the lines "LENGTH KEY=VALUE" of a pax header. It returns nil if one is invalid.
func parseRecords(text string) map[string]string {
	records := map[string]string{}
	for text != "" {
		digits, _, _ := strings.Cut(text, " ")
		length, err := strconv.Atoi(digits)
		if err != nil || length < len(digits)+2 || length > len(text) || text[length-1] != '\n' {
			return nil
		}
		key, value, found := strings.Cut(text[len(digits)+1:length-1], "=")
		if !found {
			return nil
		}
		records[key], text = value, text[length:]
	}
	return records
}

// setNumber takes the value of a pax record, unless that is empty.
func setNumber(field *int64, text string) (ok bool) {
	var err error
	if text != "" {
		*field, err = strconv.ParseInt(text, 10, 64)
	}
	return err == nil
}

// setTime is setNumber for seconds with a fraction.
func (r *Row) setTime(text string) (ok bool) {
	if text == "" {
		return true
	}
	const zeroNanos = "000000000"
	whole, fraction, _ := strings.Cut(text, ".")
	ok = setNumber(&r.Seconds, whole) && setNumber(&r.Nanos, (fraction + zeroNanos)[:len(zeroNanos)])
	if text[0] == '-' && r.Nanos > 0 {
		r.Seconds, r.Nanos = r.Seconds-1, int64(time.Second)-r.Nanos
	}
	return ok
}
