package catalog

import (
	"bytes"
	"math"
)

// block is a header of a tar. The positions in it are those of POSIX, and of the manuals of GNU tar and star.
type block []byte

// invalid is the value of a field that holds no number.
const invalid = math.MinInt64

// parse returns all of a row but its place, and reports whether the header is valid.
func (b block) parse() (Row, bool) {
	row := Row{
		Name:    cString(b[0:100]),
		Mode:    number(b[100:108]),
		UID:     number(b[108:116]),
		GID:     number(b[116:124]),
		Size:    number(b[124:136]),
		Seconds: number(b[136:148]),
		Type:    b[156],
		Link:    cString(b[157:257]),
	}
	magic := cString(b[257:265])
	if magic == "ustar  " || b.isUSTAR() {
		row.User, row.Group = cString(b[265:297]), cString(b[297:329])
		row.Major, row.Minor = number(b[329:337]), number(b[337:345])
	}
	prefix := b[345:500]
	if cString(b[508:512]) == "tar" { // star keeps two more times in the end of that field.
		prefix = b[345:476]
	}
	if b.isUSTAR() && prefix[0] != 0 {
		row.Name = cString(prefix) + "/" + row.Name
	}
	hasNumbers := min(row.Mode, row.UID, row.GID, row.Seconds, row.Major, row.Minor) != invalid
	return row, hasNumbers && isSize(row.Size) && b.hasChecksum()
}

func (b block) isUSTAR() bool { return string(b[257:263]) == "ustar\x00" }

// hasChecksum counts the checksum's own bytes as spaces. Sun's tar took the bytes to be signed.
func (b block) hasChecksum() bool {
	var unsigned, signed int64
	for _, part := range [][]byte{b[:148], []byte("        "), b[156:]} {
		for _, c := range part {
			unsigned += int64(c)
			signed += int64(int8(c))
		}
	}
	stated := number(b[148:156])
	return stated == unsigned || stated == signed
}

// number reads a field in octal, or if its top bit is set, in two's complement.
func number(field []byte) (value int64) {
	if field[0] >= 0x80 {
		value = int64(int8(field[0]<<1) >> 1)
		for _, b := range field[1:] {
			if value<<8>>8 != value {
				return invalid
			}
			value = value<<8 | int64(b)
		}
		return value
	}
	digits, _, _ := bytes.Cut(bytes.Trim(field, " \x00"), []byte{0})
	for _, digit := range digits {
		if digit < '0' || digit > '7' {
			return invalid
		}
		value = value<<3 | int64(digit-'0')
	}
	return value
}

func cString(data []byte) string {
	text, _, _ := bytes.Cut(data, []byte{0})
	return string(text)
}
