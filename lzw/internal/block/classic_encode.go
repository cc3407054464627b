package block

import (
	"math/bits"

	"github.com/plzw/plzw/phasein"
)

type classicEncoder struct {
	narrow  []uint32
	wide    []uint64
	indices []uint32
}

func (e *classicEncoder) encode(dst, data []byte, scheme Scheme) ([]byte, Code) {
	e.indices = sized(e.indices, len(data))
	count, lifetime := 0, 1<<scheme.Bits-literals+1
	for len(data) > 0 {
		indices := e.indices[count:min(count+lifetime, count+len(data))]
		slots := 1 << max(bits.Len(uint(len(indices)))+2, 12)
		e.wide = sized(e.wide, slots)
		n, used := parseClassic(e.wide, indices, data)
		count, data = count+n, data[used:]
	}
	code := scheme.Code
	if code == Auto || code == Tiered {
		code = Flat
	}
	w := phasein.NewWriter(dst, 0)
	for rest := e.indices[:count]; len(rest) > 0; rest = rest[min(lifetime, len(rest)):] {
		_ = w.WriteGrowing(phasein.Kind(code-Fixed), rest[:min(lifetime, len(rest))], literals)
	}
	return w.Bytes(), code
}

func parseClassic(table []uint64, indices []uint32, data []byte) (count, used int) {
	clear(table)
	mask := uint32(len(table) - 1)
	for count < len(indices) && used < len(data) {
		entry := uint32(data[used])
		for used++; used < len(data); used++ {
			key := entry<<8 | uint32(data[used])
			slot := key * 0x9E3779B1 >> 6 & mask
			for table[slot] != 0 && uint32(table[slot]) != key {
				slot = (slot + 1) & mask
			}
			if table[slot] == 0 {
				table[slot] = uint64(literals+count)<<32 | uint64(key)
				break
			}
			entry = uint32(table[slot] >> 32)
		}
		indices[count] = entry
		count++
	}
	return count, used
}
