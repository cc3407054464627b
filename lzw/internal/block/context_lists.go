package block

import (
	"math/bits"

	"github.com/plzw/plzw/lzw/internal/memory"
)

// span is a phrase in the text. It carries its last byte, so that the next
// context is known without waiting for the text.
type span struct {
	from         uint32
	lengthAndEnd uint32 // length-1 above the last byte
}

func makeSpan(from, length uint32, last byte) span { return span{from, (length-1)<<8 | uint32(last)} }

func (s span) length() uint32 { return s.lengthAndEnd>>8 + 1 }
func (s span) last() byte     { return byte(s.lengthAndEnd) }

// contextLists holds the two lists of every context. Nobody knows beforehand
// which will be long, so they take pages from one store as they grow.
type contextLists struct {
	of      *[256][2]spanList
	store   []span
	taken   uint32 // of store
	pageLog uint32
}

type spanList struct {
	count uint32
	pages []uint32 // where each starts in the store
}

// reset makes room for a block of phrases, each of which may join two lists.
func (c *contextLists) reset(phrases, room int) {
	if c.of == nil {
		c.of = new([256][2]spanList)
	}
	for context := range c.of {
		for i, list := range c.of[context] {
			c.of[context][i] = spanList{pages: list.pages[:0]}
		}
	}
	// A few thousand pages keep both the page tables and the unfilled pages small.
	c.taken, c.pageLog = 0, uint32(max(bits.Len(uint(phrases))-11, 3))
	c.store = memory.Sized(c.store, 2*room+2*len(c.of)<<c.pageLog)
}

func (c *contextLists) at(list *spanList, index uint32) *span {
	return &c.store[list.pages[index>>(c.pageLog&31)]+index&(1<<(c.pageLog&31)-1)]
}

// extend returns the place of one more span at the list's end.
func (c *contextLists) extend(list *spanList) *span {
	within := list.count & (1<<(c.pageLog&31) - 1)
	if list.count++; within == 0 {
		list.pages = append(list.pages, c.taken)
		c.taken += 1 << (c.pageLog & 31)
	}
	return &c.store[list.pages[len(list.pages)-1]+within]
}
