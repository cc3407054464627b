package safefile

import (
	"bytes"
	"io"
	"os"
)

// pageSize is the unit in which most file systems allocate space.
const pageSize = 4096

var zeros [16 * pageSize]byte

// sparseWriter writes to a new file, and leaves holes in place of pages of zeros.
type sparseWriter struct {
	file    *os.File
	size    int64 // bytes accepted so far
	pending int64 // zeros at the end of those that are not in the file yet
	noHoles bool  // the file system has refused a hole
}

func (w *sparseWriter) Write(p []byte) (int, error) {
	for rest := p; len(rest) > 0; {
		length, isZero := nextRun(rest, w.size)
		if isZero {
			w.pending += int64(length)
		} else if err := w.writeData(rest[:length]); err != nil {
			return len(p) - len(rest), err
		}
		w.size += int64(length)
		rest = rest[length:]
	}
	return len(p), nil
}

// nextRun measures the start of p that consists only of pages of zeros, or only
// of pages with data. Pages are aligned in the file, where p starts at offset.
func nextRun(p []byte, offset int64) (length int, isZero bool) {
	allZero := func(page []byte) bool { return bytes.Equal(page, zeros[:len(page)]) }
	length = min(len(p), pageSize-int(offset%pageSize))
	isZero = allZero(p[:length])
	for length < len(p) {
		end := min(len(p), length+pageSize)
		if allZero(p[length:end]) != isZero {
			break
		}
		length = end
	}
	return length, isZero
}

func (w *sparseWriter) writeData(data []byte) error {
	if err := w.flush(); err != nil {
		return err
	}
	_, err := w.file.Write(data)
	return err
}

// flush adds the pending zeros to the file: as a hole if they fill a page and
// the file system allows it, and otherwise by writing them.
func (w *sparseWriter) flush() error {
	if w.pending >= pageSize && !w.noHoles {
		if extendWithHole(w.file, w.size) == nil {
			w.pending = 0
			_, err := w.file.Seek(w.size, io.SeekStart)
			return err
		}
		w.noHoles = true
	}
	for w.pending > 0 {
		n, err := w.file.Write(zeros[:min(w.pending, int64(len(zeros)))])
		w.pending -= int64(n)
		if err != nil {
			return err
		}
	}
	return nil
}
