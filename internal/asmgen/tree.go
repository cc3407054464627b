package main

import (
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// tree emits phasein's reader of tree codes. It works on inverted bits, so that
// LZCNT counts a code's leading 1s.
func (a assembler) tree() {
	a.function("readTreesBMI2", "func(t *byte, buffer []byte, offset uint64, values []uint32, n uint32) uint64")
	table, buffer := a.argument("t"), a.base("buffer")
	offset, values := a.load64(a.argument("offset")), a.base("values")
	n := a.GP64()
	a.Load(a.Param("n"), n.As32())
	count := a.AllocLocal(8)
	a.MOVQ(a.length("values"), count)
	lengths, masks := field(table, "treeTable_lengths"), field(table, "treeTable_masks")
	loadWindow := func() reg.GPVirtual {
		window, bit := a.splitOffset(offset)
		a.MOVQ(Mem{Base: buffer, Index: window, Scale: 1}, window)
		a.BSWAPQ(window)
		a.NOTQ(window)
		a.SHLXQ(bit, window, window)
		return window
	}
	// setLast does what the Go method does. It returns the last subtree's index, the
	// length of its codes, which have no closing 0, and its mask.
	setLast := func() (index, length, mask reg.GPVirtual) {
		index, length = a.GP64(), a.GP64()
		mask = a.GP64()
		a.POPCNTL(n.As32(), index.As32())
		a.TZCNTL(n.As32(), length.As32())
		a.BLSMSKL(n.As32(), mask.As32())
		a.ADDL(index.As32(), length.As32())
		a.DECL(index.As32())
		a.MOVB(length.As8(), lengths.Idx(index, 1))
		a.MOVL(mask.As32(), masks.Idx(index, 4))
		a.DECL(length.As32())
		return index, length, mask
	}

	rest := loadWindow()
	a.loop("code", count, 1, func(i reg.GPVirtual) {
		last, length, mask := setLast()
		a.Comment("The 1s are counted in the rest of the previous window, while this one loads.")
		index := a.GP64()
		a.LZCNTQ(rest, index)
		a.MOVBLZX(lengths.Idx(index, 1), rest.As32())
		a.CMPL(index.As32(), last.As32())
		a.CMOVLCS(rest.As32(), length.As32())
		a.CMOVLCS(masks.Idx(index, 4), mask.As32())
		window := loadWindow()
		a.SHLXQ(length, window, rest)
		a.ADDQ(length, offset)

		a.Comment("Above its subtree's bit, a value has the bits of n.")
		a.NEGL(length.As32())
		a.SHRXQ(length, window, window)
		value := a.GP32()
		a.ANDNL(n.As32(), mask.As32(), value)
		a.SHRL(U8(1), mask.As32())
		a.ANDNL(mask.As32(), window.As32(), mask.As32())
		a.ORL(mask.As32(), value)
		a.MOVL(value, Mem{Base: values, Index: i, Scale: 4})
		a.INCL(n.As32())
	})
	setLast()
	a.Store(offset, a.ReturnIndex(0))
	a.RET()
}
