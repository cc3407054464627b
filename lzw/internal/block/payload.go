package block

import "github.com/plzw/plzw/phasein"

// countSize is the size of the phrase count that opens every payload.
const countSize = 3

func putCount(payload []byte, phrases int) []byte {
	for i := range countSize {
		payload[i] = byte((phrases - 1) >> (8 * (countSize - 1 - i)))
	}
	return payload
}

// readCount returns the count of phrases in a block of size bytes, checked so
// that it may size a table.
func readCount(payload []byte, size int) (int, error) {
	phrases := 1 + int(phasein.Window(payload, 0)>>(64-8*countSize))
	switch {
	case phrases > size:
		return 0, errTooLong
	case phrases > 8*(len(payload)-countSize): // No phrase is shorter than a bit.
		return 0, errCut
	}
	return phrases, nil
}

// checkEnd checks that a payload ends at a bit offset, but for zero padding.
func checkEnd(payload []byte, offset uint64) error {
	switch size := uint64(len(payload)); {
	case offset > 8*size:
		return errCut
	case offset+8 <= 8*size || phasein.Window(payload, offset) != 0:
		return errLeftOver
	}
	return nil
}
