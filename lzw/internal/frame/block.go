package frame

// MaxParts is the most parts in a block. It bounds the memory that their headers take.
const MaxParts = 1 << 16

// maxBlockLength is more than the headers and payloads of any block come to.
const maxBlockLength = MaxBlockSize + 64*MaxParts

// tally sums up the parts of a block so far.
type tally struct {
	version      byte
	stored       bool
	sequel       Sequel // of the last part
	parts        int
	size, length int
}

// add counts p, which may begin a new block.
func (t *tally) add(p *Part) {
	if !p.Continues {
		*t = tally{version: p.Version, stored: p.Stored}
	}
	t.sequel, t.parts, t.size, t.length = p.Sequel, t.parts+1, t.size+p.Size, t.length+p.Length()
}

// isOpen reports whether another part may follow.
func (t *tally) isOpen() bool { return t.version == Version && t.sequel == Pause && t.parts < MaxParts }

// admits reports whether p may continue the block.
func (t *tally) admits(p *Part, blockLimit int) bool {
	stored := p.Stored
	if p.brief {
		stored = t.stored && p.PayloadSize == p.Size
	}
	return t.isOpen() && p.Continues && stored == t.stored && t.size+p.Size <= blockLimit
}

// Block is the headers of a block that is in memory.
type Block struct {
	// Parts has at least one element. Their Pieces are nil.
	Parts []Part
	// Pieces are those whose payloads are all there. At counts from the block's start.
	Pieces []Piece
	tally
	scratch Part
}

// parse reads the headers of the block at the start of framed, as far as they
// are sound, and reports whether the first is.
func (b *Block) parse(framed []byte) bool {
	b.Parts, b.Pieces, b.tally = b.Parts[:0], b.Pieces[:0], tally{}
	for p := &b.scratch; b.length < len(framed); {
		f := fields{record: framed[b.length:]}
		f.part(p)
		begins := len(b.Parts) == 0 && !p.Continues
		if f.err != nil || !begins && !b.admits(p, MaxBlockSize) {
			break
		}
		for _, each := range p.Pieces {
			if each.At += b.length; each.At+each.PayloadSize <= len(framed) {
				b.Pieces = append(b.Pieces, each)
			}
		}
		b.add(p)
		b.Parts = append(b.Parts, *p)
		b.Parts[len(b.Parts)-1].Pieces = nil
	}
	return len(b.Parts) > 0
}

// Covered returns the original size of the block's first count pieces, and
// their length with the headers among them.
func (b *Block) Covered(count int) (size, length int) {
	for _, each := range b.Pieces[:count] {
		size, length = size+each.Size, each.At+each.PayloadSize
	}
	return size, length
}
