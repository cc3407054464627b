package catalog

import (
	"bytes"
	"strconv"
	"strings"
	"time"
)

// header is a header block of a tar.
type header [BlockSize]byte

// field is a place in a header.
type field struct{ at, length int }

// The fields of a header, as POSIX and the manuals of GNU tar and star lay them out.
var (
	nameField     = field{0, 100}
	modeField     = field{100, 8}
	uidField      = field{108, 8}
	gidField      = field{116, 8}
	sizeField     = field{124, 12}
	timeField     = field{136, 12}
	checksumField = field{148, 8}
	linkField     = field{157, 100}
	magicField    = field{257, 8}
	userField     = field{265, 32}
	groupField    = field{297, 32}
	majorField    = field{329, 8}
	minorField    = field{337, 8}
	ustarPrefix   = field{345, 155}
	starPrefix    = field{345, 131}
	starMagic     = field{508, 4}
	gnuAccessTime = field{345, 12}
	gnuChangeTime = field{357, 12}
	gnuRealSize   = field{483, 12}
)

// The fields of one byte. The last is in the blocks that continue the map of a sparse file.
const typeAt, gnuMapGoesOn, sparseMapGoesOn = 156, 482, 504

// invalid is the value of a field that holds no number.
const invalid = -1 << 63

func (h *header) bytes(f field) []byte { return h[f.at:][:f.length] }
func (h *header) text(f field) string  { return cString(h.bytes(f)) }
func (h *header) isGNU() bool          { return string(h.bytes(magicField)) == "ustar  \x00" }
func (h *header) isUSTAR() bool        { return bytes.HasPrefix(h.bytes(magicField), []byte("ustar\x00")) }

// parse fills in all of a row but its place, and reports whether the header is valid.
func (h *header) parse(row *Row) bool {
	if h.number(checksumField) != h.checksum() {
		return false
	}
	*row = Row{
		Name: h.text(nameField), Link: h.text(linkField), Type: h[typeAt], Size: h.size(sizeField),
		Mode: h.number(modeField), UID: h.number(uidField), GID: h.number(gidField), Seconds: h.number(timeField),
		Offset: row.Offset,
	}
	if h.isUSTAR() || h.isGNU() {
		row.User, row.Group = h.text(userField), h.text(groupField)
		row.Major, row.Minor = h.number(majorField), h.number(minorField)
	}
	prefix := ustarPrefix
	if h.text(starMagic) == "tar" {
		prefix = starPrefix
	}
	if h.isUSTAR() && h[prefix.at] != 0 {
		row.Name = h.text(prefix) + "/" + row.Name
	}
	if h.isGNU() && min(h.number(gnuAccessTime), h.number(gnuChangeTime)) == invalid {
		return false // Go 1.7 wrote a prefix of the name there.
	}
	return min(row.Size, row.Mode, row.UID, row.GID, row.Major, row.Minor) >= 0 && row.Seconds != invalid
}

// checksum returns the sum of the bytes, in which those of the checksum count as spaces.
func (h *header) checksum() (sum int64) {
	for _, b := range h {
		sum += int64(b)
	}
	for _, b := range h.bytes(checksumField) {
		sum += ' ' - int64(b)
	}
	return sum
}

// number reads a field in octal, or if its top bit is set, in two's complement.
func (h *header) number(f field) (value int64) {
	digits := h.bytes(f)
	if digits[0] >= 0x80 {
		value = int64(int8(digits[0]<<1) >> 1)
		for _, b := range digits[1:] {
			if value<<8>>8 != value {
				return invalid
			}
			value = value<<8 | int64(b)
		}
		return value
	}
	for _, digit := range bytes.Trim(digits, " \x00") {
		if digit < '0' || digit > '7' {
			return invalid
		}
		value = value<<3 | int64(digit-'0')
	}
	return value
}

func (h *header) size(f field) int64 {
	if size := h.number(f); size < maxBlocks {
		return size
	}
	return invalid
}

func cString(data []byte) string {
	text, _, _ := bytes.Cut(data, []byte{0})
	return string(text)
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

// setCount takes the value of a pax record, unless that is empty.
func setCount(count *int64, text string) (ok bool) {
	if text == "" {
		return true
	}
	value, err := strconv.ParseInt(text, 10, 64)
	*count = value
	return err == nil && value >= 0 && value < maxBlocks
}

// setTime is setCount for seconds with a sign and a fraction.
func setTime(row *Row, text string) (ok bool) {
	if text == "" {
		return true
	}
	const zeroNanos = "000000000"
	whole, fraction, _ := strings.Cut(text, ".")
	seconds, wholeErr := strconv.ParseInt(whole, 10, 64)
	digits, fractionErr := strconv.ParseUint((fraction + zeroNanos)[:len(zeroNanos)], 10, 32)
	nanos := int64(digits)
	if text[0] == '-' {
		nanos = -nanos
	}
	modified := time.Unix(seconds, nanos)
	row.Seconds, row.Nanos = modified.Unix(), int64(modified.Nanosecond())
	return wholeErr == nil && fractionErr == nil
}
