package prefix

import (
	"errors"

	"github.com/plzw/plzw/lzw/internal/basics/memory"
	"github.com/plzw/plzw/lzw/internal/basics/phrase"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
	"github.com/plzw/plzw/phasein"
)

const (
	// batchSize is how many steps go through the passes together: few enough to
	// stay in the first-level cache.
	batchSize = 512
	// lookAhead is how many steps ahead the assembly asks for memory.
	lookAhead = 64
)

// column holds one number for each step of a batch.
type column [batchSize + lookAhead]uint32

// batch is steps on their way through the passes.
type batch struct {
	// measure fills in these:
	runs    column // literals before the phrase
	lengths column // bytes beyond the list item's own; resolve adds those
	sizes   column // of the band, which is the tail's alphabet
	places  column // in the table, of the band's youngest item
	kinds   column // 0 to 2 to resume that source, or 3
	joins   column // 1 if the phrase joins the proven list
	// These come from the phase-in codes, and from resolve:
	tails column
	froms column // where the phrase is copied from
}

// batchDecoder decodes the prefix method. It takes a batch of steps through four
// passes, so that each is a short loop with few branches, and the later ones
// can ask for memory long before they need it:
//
//  1. measure works out each step's lengths, and the size of its alphabet.
//  2. phasein reads the tails over those alphabets.
//  3. resolve looks the phrases up in the lists, and adds the new ones.
//  4. copy writes the literals and the phrases.
type batchDecoder struct {
	batch
	// table holds both lists as positions in the block. Wherever an item is, its
	// start is there and its end is next to it:
	//
	//	0, 0 | each entry's start, and the next one's | ... | a start and an end for each proven phrase
	//	       ^ firstEntry                                   ^ firstProven
	//
	// The empty item in front stands in for a resumed phrase.
	table       []uint32
	firstProven uint32
	limit       memory.Limit // of table
	// measured counts the lists' items as far as measure has got, and resolved as
	// far as resolve has.
	measured, resolved listSizes
	sources            [sourceCount + 1]uint32 // The last is room for a new one.
	at                 uint32                  // how far resolve has got in the block
}

const (
	firstEntry = 2
	// tableSlack lets resolve store eight entries, or a proven phrase, before it
	// knows whether they count.
	tableSlack = 16
)

func (d *batchDecoder) reset() {
	d.measured, d.resolved = listSizes{}, listSizes{}
	copy(d.sources[:], firstSources[:])
}

// expand writes the piece text[start:], whose payload r has read.
func (d *batchDecoder) expand(text []byte, start int, r *payloadReader, payload []byte) error {
	if err := d.reserve(len(r.symbols)+len(r.literals), len(r.symbols), piece.ExpectedBlockSize(text)); err != nil {
		return err
	}
	heads, odd := phasein.NewReader(payload, r.headsAt), phasein.NewReader(payload, r.oddAt)
	literals, end := r.literals, uint32(len(text))
	d.at = uint32(start)
	for symbols := r.symbols; len(symbols) > 0; {
		count, at := min(len(symbols), batchSize), d.at
		d.measure(r, symbols[:count])
		used := int(d.measured.entries-d.resolved.entries) - count
		if r.overdrawn() || used > len(literals) {
			return errCounts
		}
		if err := heads.ReadSplit(odd, d.tails[:count], d.sizes[:count]); errors.Is(err, phasein.ErrRange) {
			return phrase.ErrIndex
		} else if err != nil {
			return phrase.ErrCut
		}
		if !d.resolve(count, end) {
			return errLength
		}
		d.copy(count, text, at, literals)
		symbols, literals = symbols[count:], literals[used:]
	}

	if len(literals) != int(end-d.at) {
		return errLength
	}
	copy(text[d.at:], literals)
	starts := d.table[firstEntry+d.resolved.entries:][:len(literals)]
	for i := range starts {
		starts[i] = d.at + uint32(i)
	}
	d.resolved.entries += uint32(len(literals))
	d.measured = d.resolved
	return r.finish(payload, heads.Offset(), odd.Offset())
}

// reserve makes room in the table for more items, in a block of about the given size.
func (d *batchDecoder) reserve(entries, proven, blockSize int) error {
	entriesEnd, provenEnd := firstEntry+int(d.resolved.entries), int(d.firstProven+2*d.resolved.proven)
	entryRoom, provenRoom := int(d.firstProven), len(d.table)-int(d.firstProven)
	needEntries, needProven := entriesEnd+entries+tableSlack, 2*(int(d.resolved.proven)+proven)+tableSlack
	if needEntries <= entryRoom && needProven <= provenRoom {
		return nil
	}
	// Few blocks need more than the first of these, and only forged ones the last.
	// With so few steps, little is left behind.
	for _, quarters := range [...]struct{ entries, proven int }{{1, 1}, {4, 2}, {4, 8}} {
		entryRoom = max(entryRoom, blockSize*quarters.entries/4+firstEntry+tableSlack)
		provenRoom = max(provenRoom, blockSize*quarters.proven/4+tableSlack)
		if needEntries <= entryRoom && needProven <= provenRoom {
			break
		}
	}
	if d.limit.Check(4*int64(len(d.table)+entryRoom+provenRoom)) != nil {
		entryRoom, provenRoom = needEntries+needEntries/2, needProven+needProven/2 // A smaller step may fit.
	}
	if err := d.limit.Check(4 * int64(len(d.table)+entryRoom+provenRoom)); err != nil {
		return err
	}
	table := memory.Sized([]uint32(nil), entryRoom+provenRoom)
	clear(table[:firstEntry])
	if d.table != nil {
		copy(table, d.table[:entriesEnd])
		copy(table[entryRoom:], d.table[d.firstProven:provenEnd])
	}
	memory.Release(d.table)
	d.table, d.firstProven = table, uint32(entryRoom)
	return nil
}
