package huffman

import (
	"github.com/plzw/plzw/lzw/internal/bitio"
	"github.com/plzw/plzw/lzw/internal/fault"
	"github.com/plzw/plzw/phasein"
)

var (
	errCut     = fault.Corrupt("the payload ends too soon")
	errLane    = fault.Corrupt("a lane does not have its stated size")
	errPadding = fault.Corrupt("padding is not zero")
)

// table gives, for any MaxLength bits, the codeword that begins them: its
// symbol in the high byte and its length in the low one.
type table [codeSpace]uint16

// Reader reads what a Writer wrote.
type Reader struct {
	lengths Lengths
	stale   bool // table does not follow from lengths yet
	table   table
}

// Reset begins a block, with a complete code.
func (r *Reader) Reset(builtIn *Lengths) { r.lengths, r.stale = *builtIn, true }

// Read fills symbols.
func (r *Reader) Read(in *bitio.Reader, symbols []byte) error {
	for len(symbols) > 0 {
		size := min((in.Flat(units(len(symbols)))+1)*sectionUnit, len(symbols))
		if err := r.readSection(in, symbols[:size]); err != nil {
			return err
		}
		symbols = symbols[size:]
		if in.Overrun() {
			return errCut
		}
	}
	return nil
}

func (r *Reader) readSection(in *bitio.Reader, symbols []byte) error {
	switch form(in.Unary(int(plain))) {
	case plain:
		if !in.Align() {
			return errPadding
		}
		copy(symbols, in.Payload[min(in.Offset/8, uint64(len(in.Payload))):])
		in.Offset += 8 * uint64(len(symbols))
		return nil
	case constant:
		symbols[0] = byte(in.Bits(8))
		for done := 1; done < len(symbols); {
			done += copy(symbols[done:], symbols[:done])
		}
		return nil
	case newCode:
		if err := r.lengths.change(in); err != nil {
			return err
		}
		r.stale = true
	}
	if r.stale {
		r.fillTable()
	}
	if len(symbols) >= minLaned && in.Bits(1) == 1 {
		return r.readLanes(in, symbols)
	}
	in.Offset = r.table.readLane(in.Payload, in.Offset, symbols, 1)
	return nil
}

func (r *Reader) fillTable() {
	next := r.lengths.firstCodewords()
	for symbol, length := range r.lengths {
		if length == 0 {
			continue
		}
		found := uint16(symbol)<<8 | uint16(length)
		share := r.table[next[length&15]:][:codeSpace>>length]
		next[length&15] += uint16(len(share))
		for four := [4]uint16{found, found, found, found}; len(share) >= 4; share = share[4:] {
			*(*[4]uint16)(share) = four
		}
		for i := range share {
			share[i] = found
		}
	}
	r.stale = false
}

func (r *Reader) readLanes(in *bitio.Reader, symbols []byte) error {
	var starts [lanes]uint64
	width := laneSizeWidth(len(symbols))
	starts[0] = in.Offset + uint64((lanes-1)*width)
	for lane := 1; lane < lanes; lane++ {
		starts[lane] = starts[lane-1] + uint64(in.Bits(width))
	}
	offsets := starts
	for {
		size := min(safeRounds(in.Payload, &offsets), len(symbols)/round) * round
		if size == 0 {
			break
		}
		r.table.readRounds(in.Payload, &offsets, symbols[:size])
		symbols = symbols[size:]
	}
	for lane, offset := range offsets {
		in.Offset = r.table.readLane(in.Payload, offset, symbols[min(lane, len(symbols)):], lanes)
		if lane < lanes-1 && in.Offset != starts[lane+1] {
			return errLane
		}
	}
	return nil
}

// readLane fills every stride'th symbol, and returns the offset after them.
func (t *table) readLane(payload []byte, offset uint64, symbols []byte, stride uint) uint64 {
	for i := uint(0); i < uint(len(symbols)); {
		window := phasein.Window(payload, offset)
		for end := min(i+perLoad*stride, uint(len(symbols))); i < end; i += stride {
			found := t[window>>(64-MaxLength)]
			symbols[i] = byte(found >> 8)
			window, offset = window<<(found&63), offset+uint64(uint8(found))
		}
	}
	return offset
}
