package fault

import "io"

// CheckedReadAt fills p from a position of a file, and returns as much of it as was read.
// A file that ends too soon is an io.ErrUnexpectedEOF.
func CheckedReadAt(file io.ReaderAt, p []byte, position int64) ([]byte, error) {
	n, err := file.ReadAt(p, position)
	switch {
	case n == len(p):
		return p, nil
	case err == nil || err == io.EOF:
		err = io.ErrUnexpectedEOF
	}
	return p[:min(max(n, 0), len(p))], err
}

// ProbeSize returns the size of a file, which it finds by reading single bytes.
func ProbeSize(file io.ReaderAt) (int64, error) {
	var probe [1]byte
	var failure error
	has := func(count int64) bool {
		_, err := CheckedReadAt(file, probe[:], count-1)
		if err != nil && err != io.ErrUnexpectedEOF { //nolint:errorlint // CheckedReadAt returns it as it is.
			failure = err
		}
		return err == nil
	}
	size, step := int64(0), int64(1)
	for step < 1<<61 && has(size+step) {
		size, step = size+step, 2*step
	}
	for step /= 2; step > 0 && failure == nil; step /= 2 {
		if has(size + step) {
			size += step
		}
	}
	return size, failure
}
