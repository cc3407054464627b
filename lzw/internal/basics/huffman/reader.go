package huffman

import (
	"encoding/binary"

	"github.com/plzw/plzw/lzw/internal/basics/bitio"
	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/basics/memory"
	"github.com/plzw/plzw/phasein"
)

var (
	errCut     = fault.Corrupt("the payload ends too soon")
	errLane    = fault.Corrupt("a lane does not have its stated size")
	errPadding = fault.Corrupt("padding is not zero")
)

// table gives, for any MaxLength bits, the codeword that begins them, in two
// bytes: its length and its symbol.
type table [2 * codeSpace]byte

// find returns the codeword that begins a window, with its symbol in the high byte.
func (t *table) find(window uint64) uint16 {
	i := window >> (64 - MaxLength) * 2
	return uint16(t[i]) | uint16(t[i+1])<<8
}

// Reader reads what a Writer wrote.
type Reader struct {
	lengths  Lengths
	stale    bool // table does not follow from lengths yet
	table    table
	byLength [MaxLength + 1][256]byte // the symbols, while table is filled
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
		memory.CopyEarlier(symbols, 1, 1)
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

// fillTable goes length by length, so that its loops' counts are easy to predict.
func (r *Reader) fillTable() {
	var counts [16]int
	for first := 0; first < len(r.lengths); first += 8 {
		eight := r.lengths[first : first+8]
		if binary.LittleEndian.Uint64(eight) == 0 {
			continue
		}
		for i, length := range eight {
			r.byLength[length][uint8(counts[length&15])] = byte(first + i)
			counts[length&15]++
		}
	}
	free := r.table[:]
	for length := 1; length <= MaxLength; length++ {
		share := len(r.table) >> length
		for _, symbol := range r.byLength[length][:counts[length]] {
			four := (uint64(symbol)<<8 | uint64(length)) * 0x0001000100010001
			switch share {
			case 2:
				binary.LittleEndian.PutUint16(free, uint16(four))
			case 4:
				binary.LittleEndian.PutUint32(free, uint32(four))
			case 8:
				binary.LittleEndian.PutUint64(free, four)
			default:
				for at := 0; at < share; at += 16 {
					sixteen := free[at : at+16 : at+16]
					binary.LittleEndian.PutUint64(sixteen, four)
					binary.LittleEndian.PutUint64(sixteen[8:], four)
				}
			}
			free = free[share:]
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
			found := t.find(window)
			symbols[i] = byte(found >> 8)
			window, offset = window<<(found&63), offset+uint64(uint8(found))
		}
	}
	return offset
}
