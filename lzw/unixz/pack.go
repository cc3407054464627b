package unixz

import (
	"encoding/binary"
	"slices"
)

const storeSize = 4 // bytes stored to put down one code

// packer turns phrases into the bytes of a stream in block mode.
type packer struct {
	header   header
	schedule schedule
	out      []byte // whole bytes, not yet written
	partial  uint32 // the bits that follow out
	used     uint   // how many there are: under 8
	inGroup  int    // codes in the current group
}

// reset starts a new stream with its header.
func (p *packer) reset(h header) {
	*p = packer{header: h, schedule: newSchedule(h), out: p.out[:0]}
	p.out = append(p.out, Magic[0], Magic[1], blockModeFlag|byte(h.bits))
}

// pack adds the codes of phrases, at most p.schedule.left of them. In block
// mode the width grows only between groups, so that needs no padding.
func (p *packer) pack(phrases []node, codes []uint16) {
	width, end := uint(p.schedule.width), len(p.out)
	out := slices.Grow(p.out, len(phrases)*MaxBits/8+storeSize)
	partial, used := p.partial, p.used
	for _, phrase := range phrases {
		// used&7 and used&24 are its bits and its whole bytes. Written as masks,
		// they tell the compiler that the shifts are in range.
		partial |= uint32(codes[phrase]) << (used & 7)
		binary.LittleEndian.PutUint32(out[end:end+storeSize], partial)
		used += width
		end += int(used / 8)
		partial >>= used & 24
		used %= 8
	}
	p.out, p.partial = out[:end], partial
	p.used = used
	p.inGroup = (p.inGroup + len(phrases)) % groupSize
	p.schedule.advance(len(phrases))
}

// clear adds a CLEAR and pads its group. The codes must be at their widest.
func (p *packer) clear() {
	// pack looks each node up, so give it a table of just these two.
	const padding, clearing node = 0, 1
	group := [groupSize]node{clearing}
	p.pack(group[:groupSize-p.inGroup], []uint16{padding: 0, clearing: clearCode})
	p.schedule = newSchedule(p.header)
}

// finish completes the last byte with zeros.
func (p *packer) finish() {
	if p.used > 0 {
		p.out = append(p.out, byte(p.partial))
	}
}
