package frame

// MaxParts is the most parts in a block. It bounds the memory that their headers take.
const MaxParts = 1 << 16

// Tally sums up the parts of a block so far.
type Tally struct {
	Version byte
	Sequel  Sequel // of the last part
	Size    int    // of their original bytes
	Length  int    // of their headers and payloads
	stored  bool
	parts   int
}

// Add counts p, which may begin a new block.
func (t *Tally) Add(p *Part) {
	if !p.Continues {
		*t = Tally{Version: p.Version, stored: p.Stored}
	}
	t.Sequel = p.Sequel
	t.parts++
	t.Size += p.Size
	t.Length += p.Length()
}

// IsOpen reports whether another part may follow.
func (t *Tally) IsOpen() bool { return t.Version == Version && t.Sequel == Pause && t.parts < MaxParts }

// Admits reports whether p may continue the block.
func (t *Tally) Admits(p *Part, blockLimit int) bool {
	stored := p.Stored
	if p.Brief {
		stored = t.stored && p.PayloadSize == p.Size
	}
	return t.IsOpen() && p.Continues && stored == t.stored && t.Size+p.Size <= blockLimit
}

// Block is the headers of a block that is in memory.
type Block struct {
	// Parts has at least one element. Their Pieces are nil.
	Parts []Part
	// Pieces are those whose payloads are all there. At counts from the block's start.
	Pieces []Piece
	Tally
	scratch Part
}

// Parse reads the headers of the block at the start of framed, as far as they
// are sound, and reports whether the first is.
func (b *Block) Parse(framed []byte) bool {
	*b = Block{Parts: b.Parts[:0], Pieces: b.Pieces[:0], scratch: b.scratch}
	for p := &b.scratch; b.Length < len(framed); {
		if !p.Parse(framed[b.Length:]) && (b.Length > 0 || !p.ParseCompact(framed)) ||
			!b.Admits(p, MaxBlockSize) && (len(b.Parts) > 0 || p.Continues) {
			break
		}
		for _, each := range p.Pieces {
			each.At += b.Length
			if each.End() <= len(framed) {
				b.Pieces = append(b.Pieces, each)
			}
		}
		b.Add(p)
		b.Parts = append(b.Parts, *p)
		b.Parts[len(b.Parts)-1].Pieces = nil
	}
	return len(b.Parts) > 0
}

// Measure returns the original size of the block's first count pieces, and
// their length with the headers among them.
func (b *Block) Measure(count int) (size, length int) {
	for _, each := range b.Pieces[:count] {
		size, length = size+each.Size, each.End()
	}
	return size, length
}
