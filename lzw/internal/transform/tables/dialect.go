package tables

import (
	"bytes"
	"math/bits"
	"slices"
)

// Dialect says how a table's lines are split into fields.
type Dialect struct {
	Separator byte // a space stands for a run of them; the further ones begin the next field
	Quotes    bool // a separator between double quotes does not count
	Fields    int  // in a usual line
}

const (
	sniffedLines = 12
	// maxLogFields is how many words of a log's line may be columns. The rest is its message.
	maxLogFields = 12
)

// firstLines returns the first few lines of data, without the very first, which may be only a part of one.
func firstLines(data []byte, room *[sniffedLines][]byte) [][]byte {
	_, data, _ = bytes.Cut(data, []byte{'\n'})
	for i := range room {
		end := bytes.IndexByte(data, '\n')
		if end < 0 {
			return room[:i]
		}
		room[i], data = data[:end+1], data[end+1:]
	}
	return room[:]
}

// Sniff returns the dialect of the table that text begins with, and whether it does.
func Sniff(text []byte) (d Dialect, ok bool) {
	var room [sniffedLines][]byte
	lines := firstLines(text[:min(len(text), 64<<10)], &room)
	if len(lines) < sniffedLines {
		return d, false
	}
	for _, separator := range []byte("\t,;|") {
		if other, ok := fitDialect(lines, separator); ok && other.outranks(d) {
			d = other
		}
	}
	// A log has its time in front, and may have a comma or two by chance.
	if d.Fields <= 3 && d.Separator != '\t' && beginAlike(lines) {
		if spaced, _ := fitDialect(lines, ' '); d.Fields == 0 || spaced.count(lines[0]) > 2*d.Fields {
			d = spaced
		}
	}
	return d, d.Fields > 0
}

// outranks reports whether d is likelier than other. A comma may be a decimal point, or part of a name.
func (d Dialect) outranks(other Dialect) bool {
	switch {
	case d.Separator == ',':
		return d.Fields > 2*other.Fields
	case other.Separator == ',':
		return 2*d.Fields >= other.Fields
	}
	return d.Fields > other.Fields
}

// fitDialect returns the dialect of lines with a separator, and whether most have about as many fields.
func fitDialect(lines [][]byte, separator byte) (Dialect, bool) {
	d := Dialect{Separator: separator, Quotes: separator != '\t' && separator != ' '}
	var counts [sniffedLines]int
	lacking := 0
	for _, line := range lines {
		// A tab in front is likelier to indent a program.
		if bytes.IndexByte(line, separator) < 0 && separator != ' ' || line[0] == '\t' {
			lacking++
		}
		if lacking > len(lines)/3 {
			return d, false
		}
	}
	for i, line := range lines {
		counts[i] = d.count(line)
	}
	slices.Sort(counts[:])
	low, high := counts[len(counts)/4], counts[len(counts)*3/4]
	d.Fields = high
	if separator == ' ' && (low != high || high <= maxLogFields) {
		d.Fields = maxLogFields
	}
	d.Fields = min(d.Fields, maxColumns)
	// Prose has a comma or two in many lines, and a space after each.
	isSpaced := func(line []byte) bool { return bytes.Contains(line, []byte{separator, ' '}) }
	isProse := high <= 3 && lacking > 0 && slices.ContainsFunc(lines, isSpaced)
	return d, low > 1 && high-low <= high/3 && !isProse
}

// count returns how many fields a line has.
func (d Dialect) count(line []byte) int {
	var ends [maxColumns]int32
	d.Fields = maxColumns
	return len(d.split(ends[:0], line, 0))
}

// beginAlike reports whether most lines have digits in the same places near their starts.
func beginAlike(lines [][]byte) bool {
	var before uint32
	alike := 0
	for _, line := range lines {
		var digits uint32
		for i, b := range line[:min(len(line), 32)] {
			if isDigit(b) {
				digits |= 1 << i
			}
		}
		if shared := bits.OnesCount32(digits & before); shared >= min(len(line)/3+1, 5) {
			alike++
		}
		before = digits
	}
	return alike >= len(lines)*2/3
}

// Extent returns how many bytes of whole lines of the table text begins with.
func (d Dialect) Extent(text []byte) int {
	// The lines are checked at every step, and the table ends where so many checks in a row begin to fail.
	const step, maxMisfits = 16 << 10, 3
	end := 0
	for good, misfits := 0, 0; end < len(text); {
		next := min(end+step, len(text))
		if length := textLength(text[end:next]); end+length < next {
			end += length
			break
		}
		misfits++
		if d.fits(text[end:]) {
			good, misfits = next, 0
		}
		end = next
		if misfits == maxMisfits {
			end = good
			break
		}
	}
	return bytes.LastIndexByte(text[:end], '\n') + 1
}

// textLength returns how many bytes come before the first that no table has.
func textLength(text []byte) int {
	for _, b := range [...]byte{wrap, mark} {
		if at := bytes.IndexByte(text, b); at >= 0 {
			text = text[:at]
		}
	}
	return len(text)
}

// Backward returns how many bytes at the end of text may be lines of the table.
func (d Dialect) Backward(text []byte) int {
	const step = 2 << 10
	start := len(text)
	for start > 0 {
		from := max(start-step, 0)
		if textLength(text[from:start]) < start-from {
			for text[start-1] != wrap && text[start-1] != mark {
				start--
			}
			break
		}
		if !d.fits(text[from:]) {
			break
		}
		start = from
	}
	return len(text) - start
}

// fits reports whether the lines that text begins with are of the dialect.
func (d Dialect) fits(text []byte) bool {
	var room [sniffedLines][]byte
	lines := firstLines(text[:min(len(text), 64<<10)], &room)
	if len(lines) < sniffedLines {
		return true
	}
	if d.Separator == ' ' {
		return beginAlike(lines)
	}
	alike := 0
	for _, line := range lines[:4] {
		if count := d.count(line); max(count-d.Fields, d.Fields-count) <= d.Fields/8 {
			alike++
		}
	}
	return alike > 0
}

func isDigit(b byte) bool { return b-'0' <= 9 }
