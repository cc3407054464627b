package classic

import (
	"errors"

	"github.com/plzw/plzw/lzw/internal/basics/memory"
	"github.com/plzw/plzw/lzw/internal/basics/phrase"
	"github.com/plzw/plzw/phasein"
)

// batchSize is how many indices are unpacked before they are expanded: few
// enough to stay in the first-level cache.
const batchSize = 1024

// phrasesAhead is how many indices past a batch the expander may read, to prefetch for them.
const phrasesAhead = 32

// unpacker reads indices in a block's code.
type unpacker struct {
	code    Code
	payload []byte
	offset  uint64 // in bits
	batch   [batchSize + phrasesAhead]uint32

	// For the tiered code:
	codewords phasein.Tiered
	version1  bool    // every section has a table, and no bit to say so
	unread    int     // phrases after the current section
	section   []uint8 // its tiers
	pending   []uint8 // the last of them, whose tails are still to be read
}

func (u *unpacker) begin() {
	if u.code == Tiered {
		must(u.codewords.Reset(firstLengths[:]...))
	}
}

// open returns the number of phrases in a piece of size bytes, or 0 if it is plain.
func (u *unpacker) open(payload []byte, size int) (int, error) {
	r := phasein.NewReader(payload, 0)
	count, err := r.Read(phasein.FlatCode, uint32(size+1))
	if err != nil {
		return 0, phrase.ErrCut
	}
	u.payload, u.offset = payload, r.Offset()
	u.version1, u.unread = false, int(count)
	u.pending = nil
	return int(count), nil
}

// openVersion1 returns the number of phrases in a block of size bytes.
func (u *unpacker) openVersion1(payload []byte, size int) (int, error) {
	count, err := phrase.Count(payload, size)
	u.payload, u.offset = payload, phrase.CountBits
	u.version1, u.unread = true, count
	u.pending = nil
	return count, err
}

func (u *unpacker) close() error { return phrase.CheckEnd(u.payload, u.offset) }

// readPlain fills data from the payload of a plain piece.
func (u *unpacker) readPlain(data []byte) error {
	header := len(u.payload) - len(data)
	if header < 0 {
		return phrase.ErrCut
	}
	copy(data, u.payload[header:])
	return phrase.CheckEnd(u.payload[:header], u.offset)
}

// unpack returns the next 1 to limit indices, which follow the given number of
// phrases since a reset. Each is within its alphabet.
func (u *unpacker) unpack(limit, before int) ([]uint32, error) {
	indices := u.batch[:min(limit, batchSize)]
	if u.code == Tiered {
		return u.unpackTiered(indices, uint32(before))
	}
	r := phasein.NewReader(u.payload, u.offset)
	switch err := r.ReadGrowing(u.code.kind(), indices, uint32(literals+before)); {
	case errors.Is(err, phasein.ErrRange):
		return nil, phrase.ErrIndex
	case err != nil:
		return nil, phrase.ErrCut
	}
	u.offset = r.Offset()
	return indices, nil
}

func (u *unpacker) unpackTiered(indices []uint32, before uint32) ([]uint32, error) {
	if len(u.pending) == 0 {
		if err := u.readSection(); err != nil {
			return nil, err
		}
	}
	indices = indices[:min(len(indices), len(u.pending))]
	payload, offset := u.payload, u.offset
	for i, tier := range u.pending[:len(indices)] {
		window := phasein.Window(payload, offset)
		if tier < phrase.LiteralTiers {
			indices[i], offset = uint32(phrase.DecodeLiteral(tier, window)), offset+phrase.LiteralBits
			continue
		}
		entries := before + uint32(i)
		newest, ages := phrase.Band(uint32(tier-phrase.LiteralTiers), entries)
		if ages == 0 {
			return nil, phrase.ErrIndex
		}
		tail, used := phasein.DecodeFlat(window, ages)
		indices[i], offset = literals+entries-1-newest-tail, offset+uint64(used)
	}
	u.offset, u.pending = offset, u.pending[len(indices):]
	return indices, nil
}

// readSection reads a section of the tiered code, up to its tails.
func (u *unpacker) readSection() error {
	r := phasein.NewReader(u.payload, u.offset)
	hasTable := u.version1
	if !hasTable {
		bit, err := r.Read(phasein.FixedCode, 2)
		if err != nil {
			return phrase.ErrCut
		}
		hasTable = bit == 1
	}
	if hasTable {
		if err := phrase.ReadLengths(r, &u.codewords, tierCount); err != nil {
			return err
		}
	}
	u.section = memory.Sized(u.section, min(u.unread, phrase.Section))
	if r.ReadPrefixes(&u.codewords, u.section) != nil {
		return phrase.ErrCut
	}
	u.offset = r.Offset()
	u.unread, u.pending = u.unread-len(u.section), u.section
	return nil
}
