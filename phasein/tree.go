package phasein

import (
	"encoding/binary"
	"math/bits"
)

// While a growing alphabet n stays between two multiples of treeRun, its large
// subtrees stay the same, and so do the codes of their values. A batch therefore
// lists those subtrees once for each such run. Only the few newest values, which
// are in the small subtrees, need the general rule.
const treeRun = 64

// runLength returns how many alphabets, from n on, lie strictly between the same
// two multiples of treeRun. At a multiple, the last large subtree loses its
// closing 0, so that alphabet is in no run.
func runLength(n uint32) int { return int(-n % treeRun) }

// putTreeRun writes tree codes over n, n+1 and so on, up to the end of n's run
// or a value outside its alphabet. It returns their number.
func (p packer) putTreeRun(buffer []byte, values []uint32, n uint32) (packer, int) {
	values = values[:min(len(values), runLength(n))]
	// Within a subtree, a code is its value plus a constant.
	var addend [32]uint64 // by the subtree's height
	large := n &^ (treeRun - 1)
	for first, ones := uint32(0), uint(0); first < large; ones++ {
		height := floorLog(large - first)
		addend[height] = makeCode((1<<ones-1)<<(height+1)-uint64(first), ones+1+height).packed
		first += 1 << height
	}
	for i, v := range values {
		code := Code{uint64(v)<<8 + addend[floorLog(v^large)]}
		if v >= large {
			if code = Tree(v, n+uint32(i)); !code.Valid() {
				return p, i
			}
		}
		p = p.put(buffer, code)
	}
	return p, len(values)
}

// readTreeRun reads tree codes over n, n+1 and so on, several to a load, up to
// the end of n's run or near the end of the buffer. It returns their number and
// the offset after them.
func readTreeRun(buffer []byte, offset uint64, values []uint32, n uint32) (int, uint64) {
	values = values[:min(len(values), runLength(n))]
	// Each code waits for the length of the one before, so the lengths of the
	// seven largest subtrees share a register, a byte each. The byte is chosen by
	// the place of the first 0 among the code's top 8 bits. A length of 0 means
	// that the code needs the general rule.
	var lengths uint64
	var addends [8]uint32
	large := n &^ (treeRun - 1)
	for first, ones := uint32(0), uint(0); first < large && ones < 7; ones++ {
		height := floorLog(large - first)
		lengths |= uint64(ones+1+height) << (8 * (7 - ones))
		addends[7-ones] = first - (1<<ones-1)<<(height+1)
		first += 1 << height
	}
	// No code is longer than its n in binary.
	perWindow := 3
	if n >= 1<<(windowBits/3) {
		perWindow = windowBits / bits.Len32(n)
	}
	i := 0
	for i < len(values) && offset/8+8 <= uint64(len(buffer)) {
		window := binary.BigEndian.Uint64(buffer[offset/8:offset/8+8:offset/8+8]) << (offset % 8)
		for end := min(i+perWindow, len(values)); i < end; i++ {
			place := uint(bits.Len64(^window|1<<56) - 1)
			length := lengths >> (8 * place & 63)
			if uint8(length) == 0 {
				v, used := decodeTree(window, n+uint32(i))
				values[i], window, offset = v, window<<(used&63), offset+uint64(used)
				continue
			}
			values[i] = uint32(window>>(-length&63)) + addends[place%8]
			window, offset = window<<(length&63), offset+uint64(uint8(length))
		}
	}
	return i, offset
}
