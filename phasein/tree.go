package phasein

import (
	"encoding/binary"
	"math/bits"
)

// While a growing alphabet n stays between two multiples of treeRun, its large
// subtrees stay the same, and so do the codes of their values. A Writer therefore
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
			code = Tree(v, n+uint32(i))
			if !code.Valid() {
				return p, i
			}
		}
		p = p.put(buffer, code)
	}
	return p, len(values)
}

// treeTable lists the subtrees of an alphabet, largest first, so that the number
// of 1s at the start of a code is its subtree's index. It spares a reader the loop
// over the subtrees, whose end would often be mispredicted.
//
// The table grows as a binary counter does: adding 1 to the alphabet merges some
// of the last subtrees into one, and changes no other.
type treeTable struct {
	// With 256 elements, a byte indexes them without a bounds check.
	lengths [256]uint8  // of a subtree's codes, closing 0 included
	masks   [256]uint32 // the bits of that 0 and the tail
}

func (t *treeTable) fill(n uint32) {
	for ; n != 0; n &= n - 1 {
		t.setLast(lastIndex(n), n)
	}
}

// setLast notes the smallest subtree of an alphabet of n, which is at index.
func (t *treeTable) setLast(index uint8, n uint32) {
	t.lengths[index], t.masks[index] = index+1+uint8(bits.TrailingZeros32(n)), n^(n-1)
}

func lastIndex(n uint32) uint8 { return uint8(bits.OnesCount32(n) - 1) }

// leadingOnes counts up to 63. The |1 spares the compiler a test for zero.
func leadingOnes(window uint64) uint8 { return uint8(bits.Len64(^window|1)-1) ^ 63 }

// readTrees reads tree codes over n, n+1 and so on, and returns the offset after them.
func readTrees(buffer []byte, offset uint64, values []uint32, n uint32) uint64 {
	var table treeTable
	table.fill(n)
	// No code is longer than its n in binary.
	longest := bits.Len32(n + uint32(max(len(values), 1)-1))
	for i := 0; i < len(values); i++ {
		var quick int
		quick, offset = table.read(buffer, offset, values[i:], n+uint32(i), longest)
		i += quick
		if i < len(values) {
			v, length := table.decode(Window(buffer, offset), n+uint32(i))
			values[i], offset = v, offset+uint64(length)
			table.setLast(lastIndex(n+uint32(i)+1), n+uint32(i)+1)
		}
	}
	return offset
}

// decode returns the value whose code over n begins window, and the code's length.
func (t *treeTable) decode(window uint64, n uint32) (v uint32, length uint8) {
	last := lastIndex(n)
	index := min(leadingOnes(window), last)
	length, mask := t.lengths[index], t.masks[index]
	if index == last {
		length-- // The last subtree has no closing 0.
	}
	// Above its subtree's bit, a value has the bits of n.
	return n&^mask | uint32(bits.RotateLeft64(window, int(length)))&(mask>>1), length
}

// readGo is decode for several codes to a load. It stops at a code in the last
// subtree, or near the end of buffer or values, and returns the number of codes
// and the offset after them.
func (t *treeTable) readGo(buffer []byte, offset uint64, values []uint32, n uint32, longest int) (int, uint64) {
	i, last := 0, lastIndex(n)
	perWindow := int(windowBits / uint8(longest))
	for i+perWindow <= len(values) && offset/8+8 <= uint64(len(buffer)) {
		window := binary.BigEndian.Uint64(buffer[offset/8:offset/8+8:offset/8+8]) << (offset % 8)
		for some := values[:i+perWindow]; uint(i) < uint(len(some)); i++ {
			index := leadingOnes(window)
			if index >= last {
				return i, offset
			}
			length := t.lengths[index]
			// The rotation brings the code to the low end, and the next to the top.
			window, offset = bits.RotateLeft64(window, int(length)), offset+uint64(length)
			some[i] = n ^ (n^uint32(window))&t.masks[index]
			n++
			last += 1 - uint8(bits.TrailingZeros32(n))
			t.setLast(last, n)
		}
	}
	return i, offset
}
