package spec

import (
	"hash/crc32"
	"slices"
)

const (
	segmentSize    = 1 << 24 // of the base, and the most that a block holds with its copies
	blocksInWindow = 65536

	wrongBase = "the base is the right one"
)

// far is the state of a stream with far copies: format/far.md.
type far struct {
	counter
	window    int64
	needsBase bool
	base      []byte
	blocks    map[int64]*keptBlock // by offset
	keptBytes int64                // in the stream so far
	keepers   int                  // the blocks so far that have kept bytes

	current *keptBlock
	offset  int64 // of the current block
}

// A keptBlock is a block's kept bytes, and what the stream had kept before them.
type keptBlock struct {
	kept          []byte
	bytesBefore   int64
	keepersBefore int
}

// A farSource is one source of a list.
type farSource struct {
	block    *keptBlock // nil for the base
	first    int64      // in the base
	extent   int
	checksum uint32
	copied   []byte
}

type farCopy struct{ start, length, source, from int }

func (c farCopy) step() int { return c.from - c.start }

// farLimits reads the rest of a header's limits, and returns the block limit's power: section 1.
func (s *stream) farLimits(version, limits int) int {
	w := 16 + limits/16
	s.far = &far{counter: counter{s.tally, "far"}, window: 1 << w, needsBase: version == 0x83, base: s.base,
		blocks: map[int64]*keptBlock{}}
	must(!s.far.needsBase || s.base != nil, wrongBase)
	s.far.use("version", version)
	s.far.use("window", w)
	s.far.use("block limit", 10+limits%16)
	return 10 + limits%16
}

// beginBlock returns the method of the block at an offset.
func (f *far) beginBlock(scheme, offset int) method {
	must(0x11 <= scheme && scheme <= 0x18, "with far copies, the scheme is from 11 to 18")
	f.use("scheme", scheme)
	if f.current != nil {
		f.blocks[f.offset] = f.current
		f.keepers += min(len(f.current.kept), 1)
		f.useIf(len(f.current.kept) == 0, "block that is all copies")
	}
	f.current, f.offset = &keptBlock{bytesBefore: f.keptBytes, keepersBefore: f.keepers}, int64(offset)
	return newMethod(f.tally, scheme-0x10)
}

// piece decodes and checks an unmasked payload: section 2.
func (f *far) piece(b *block, p piece, payload []byte, blockLimit int) (original []byte) {
	r := &byteReader{data: payload}
	sources := f.sources(r, p.size)
	copies := f.copies(r, sources, p.size)
	list, rest := payload[:r.pos], payload[r.pos:]
	size := p.size
	for _, c := range copies {
		size -= c.length
	}

	var kept []byte
	if size == 0 {
		must(len(rest) == 0, "a piece that is all copies ends with its list")
		f.use("piece that is all copies", 0)
	} else {
		must(1 <= len(rest) && len(rest) <= size+size/8192+16, "a payload's length is within bounds")
		must(len(f.current.kept)+size <= blockLimit, "a block keeps no more than the block limit")
		kept = b.method.piece(rest, size)
		must(len(kept) == size, "a piece has exactly its size")
	}
	b.checksum = crc32.Update(b.checksum, castagnoli, slices.Concat(list, kept))
	must(b.checksum == p.checksum, "a checksum is the CRC of the block so far")
	f.useIf(b.size > blockLimit, "block above the block limit")
	f.useIf(b.size == segmentSize, "largest block")
	f.useIf(b.parts > 0 && len(copies) > 0, "copy in a later part")

	unused := kept
	for _, c := range copies {
		gap := c.start - len(original)
		original, unused = append(original, unused[:gap]...), unused[gap:]
		s := sources[c.source]
		taken := f.take(s, c)
		original, s.copied = append(original, taken...), append(s.copied, taken...)
	}
	for _, s := range sources {
		must(s.block != nil || crc(s.copied) == s.checksum, wrongBase)
		must(crc(s.copied) == s.checksum, "a source's checksum is the CRC of its copies")
	}
	f.current.kept = append(f.current.kept, kept...)
	f.keptBytes += int64(size)
	return append(original, unused...)
}

// take returns the bytes of a copy: sections 2 and 4.
func (f *far) take(s *farSource, c farCopy) []byte {
	if s.block == nil {
		must(s.first+int64(c.from+c.length) <= int64(len(f.base)), wrongBase)
		return f.base[s.first:][c.from:][:c.length]
	}
	age := f.keptBytes - s.block.bytesBefore - int64(c.from)
	must(age <= f.window, "a copy lies within the window")
	later := f.keepers - s.block.keepersBefore - 1 + min(len(f.current.kept), 1)
	must(later <= blocksInWindow, "up to 65,536 blocks have kept bytes after a source")
	f.useIf(age == f.window, "copy at the window's edge")
	return s.block.kept[c.from:][:c.length]
}

// sources reads the first half of a list: section 3.
func (f *far) sources(r *byteReader, size int) (sources []*farSource) {
	count := r.varint()
	must(count <= int64(size/8), "a piece has eight bytes for each source")
	f.use("sources", int(min(count, 3)))
	for range count {
		name, extent := r.varint(), r.varint()
		must(extent <= segmentSize, "an extent is at most 2^24")
		s := &farSource{extent: int(extent), checksum: r.u32()}
		if name%2 == 1 {
			must(f.needsBase, "only a patch copies from a base")
			must(name/2 < 1<<38, "a source in the base starts below 2^62")
			s.first = name / 2 * segmentSize
			f.use("segment of the base", int(min(name/2, 1)))
		} else {
			s.block = f.blocks[f.offset-name/2]
			must(s.block != nil, "a source is an earlier block")
			must(s.extent <= len(s.block.kept), "a block has its source's extent")
		}
		f.useIf(extent == segmentSize, "greatest extent")
		sources = append(sources, s)
	}
	return sources
}

// copies reads the second half.
func (f *far) copies(list *byteReader, sources []*farSource, size int) (copies []farCopy) {
	if len(sources) == 0 {
		return nil
	}
	r := newBitReader(list.data[list.pos:])
	count := 1 + r.golomb(1)
	g, l := r.bits(4), r.bits(4)
	must(g <= 11 && l <= 11, "an order is at most 11")
	f.use("order of gaps", g)
	f.use("order of lengths", l)

	var a, b farCopy
	for range count {
		gap, excess := r.golomb(g), r.golomb(l)
		must(int64(a.start+a.length)+int64(gap)+int64(excess)+8 <= int64(size), "a copy ends within its piece")
		c := farCopy{start: a.start + a.length + gap, length: 8 + excess}
		origin := r.unary(3)
		f.use("origin", origin)
		if len(copies) == 0 {
			f.use("first origin", origin)
		}
		switch origin {
		case 0:
			c.source, c.from = a.source, c.start+a.step()
		case 1:
			c.source, c.from = b.source, c.start+b.step()
		case 2:
			c.source, c.from = a.source, a.from+a.length+f.shift(r)
		default:
			c.source = r.flat(len(sources))
			must(c.length <= sources[c.source].extent, "a copy lies within its source's extent")
			c.from = r.flat(sources[c.source].extent - c.length + 1)
		}
		must(0 <= c.from && c.from+c.length <= sources[c.source].extent, "a copy lies within its source's extent")
		f.useIf(excess == 0, "shortest copy")
		f.useIf(c.length == pieceSize, "longest copy")
		if c.source != a.source || c.step() != a.step() {
			b = a
		}
		a = c
		copies = append(copies, c)
	}
	for i := range sources {
		must(slices.ContainsFunc(copies, func(c farCopy) bool { return c.source == i }), "each source has a copy")
	}
	r.padding()
	list.pos += r.pos / 8
	return copies
}

// shift reads how far a copy of origin 2 is from where the last one ended.
func (f *far) shift(r *bitReader) int {
	folded := r.golomb(5)
	must(folded < 1<<14, "a shift is below 2^14")
	f.use("shift", folded)
	if folded%2 == 0 {
		return folded / 2
	}
	return -(folded + 1) / 2
}
