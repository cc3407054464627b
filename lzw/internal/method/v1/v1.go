// Package v1 decodes the prefix and context methods of format version 1,
// which plzw no longer writes. It follows docs/format/v1.md step by step.
package v1

import (
	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/basics/phrase"
	"github.com/plzw/plzw/phasein"
)

// After the literals' tiers, each band has an even tier for the entry list and
// an odd one for the proven list. The run's tier comes last.
const (
	entryList  = 0
	provenList = 1
	runTier    = phrase.LiteralTiers + 2*phrase.Bands
)

// The first tiers of a length hold one length each, and the others an octave:
// 9 to 16, 17 to 32 and so on.
const (
	singleLengths = 8
	lengthTiers   = 29
)

// provenLiterals is the size up to which a context's proven list takes in literals.
const provenLiterals = 256

var errLengthCount = fault.Corrupt("a section has the wrong number of lengths")

// stretch is a phrase's place in the text.
type stretch struct{ start, length uint32 }

// Decoder keeps its tables from one block to the next. The zero value is ready.
type Decoder struct {
	lists *[256][2][]stretch // by context; the prefix method uses only the first pair

	payload []byte // without the runs taken so far
	offset  uint64 // in bits
	written uint32 // bytes of the text

	// The current section.
	code    phasein.Tiered
	tiers   []uint8
	lengths []uint32
}

// Memory returns the most bytes that a Decoder holds for blocks of blockSize.
func Memory(blockSize int) int64 {
	// A block has about one stretch of 8 bytes for each byte, at most. The rest is
	// the lists' spare capacity, and what they keep from earlier blocks.
	return 18*int64(blockSize) + 2<<20
}

// Decode fills text, which must have piece.Slack, from a block's payload: by the
// context method if contexts is set, and otherwise by the prefix method.
func (d *Decoder) Decode(text, payload []byte, contexts bool) error {
	left, err := phrase.Count(payload, len(text))
	if err != nil {
		return err
	}
	d.emptyLists(len(text))
	d.payload, d.offset = payload, phrase.CountBits
	d.written = 0
	for ; left > 0; left -= phrase.Section {
		if err := d.readSection(min(left, phrase.Section)); err != nil {
			return err
		}
		if err := d.expandSection(text, contexts); err != nil {
			return err
		}
	}
	if int(d.written) < len(text) {
		return phrase.ErrTooShort
	}
	return phrase.CheckEnd(d.payload, d.offset)
}

// emptyLists keeps the lists' memory, up to one stretch for each byte of the block.
// Without that bound, each context could hold on to a whole block's worth.
func (d *Decoder) emptyLists(blockSize int) {
	if d.lists == nil {
		d.lists = new([256][2][]stretch)
	}
	budget := blockSize
	for context := range d.lists {
		for kind, list := range d.lists[context] {
			if cap(list) > budget {
				list = nil
			}
			d.lists[context][kind], budget = list[:0], budget-cap(list)
		}
	}
}

// readSection reads all of a section but its phrases' tails, whose alphabets
// depend on the phrases before them.
func (d *Decoder) readSection(phrases int) error {
	r := phasein.NewReader(d.payload, d.offset)
	lengths, err := r.Read(phasein.FlatCode, uint32(phrases+1))
	if err != nil {
		return phrase.ErrCut
	}
	d.offset, d.lengths = r.Offset(), d.lengths[:0]
	if lengths > 0 {
		if err := d.readTiers(int(lengths), lengthTiers); err != nil {
			return err
		}
		d.readLengthTails()
	}
	return d.readTiers(phrases, runTier+1)
}

// readTiers reads a batch of count symbols, up to its tails.
func (d *Decoder) readTiers(count int, limit uint32) error {
	r := phasein.NewReader(d.payload, d.offset)
	if err := phrase.ReadLengths(r, &d.code, limit); err != nil {
		return err
	}
	d.tiers = append(d.tiers[:0], make([]uint8, count)...)
	if r.ReadPrefixes(&d.code, d.tiers) != nil {
		return phrase.ErrCut
	}
	d.offset = r.Offset()
	return nil
}

func (d *Decoder) readLengthTails() {
	for _, tier := range d.tiers {
		length := uint32(tier) + 1
		if tier >= singleLengths {
			width := tier - 5 // The first octave has 2^3 lengths.
			length = 1<<width + 1 + uint32(phasein.Window(d.payload, d.offset)>>(64-width))
			d.offset += uint64(width)
		}
		d.lengths = append(d.lengths, length)
	}
}

// expandSection reads each phrase's tail, writes the phrase and lists it.
func (d *Decoder) expandSection(text []byte, contexts bool) error {
	at, offset := d.written, d.offset
	lengths := d.lengths
	lists := &d.lists[0]
	for _, tier := range d.tiers {
		if contexts && at > 0 {
			lists = &d.lists[text[at-1]]
		}
		room, window := uint32(len(text))-at, phasein.Window(d.payload, offset)
		made := stretch{at, 1}
		switch {
		case tier < phrase.LiteralTiers:
			if room == 0 {
				return phrase.ErrTooLong
			}
			text[at], offset = phrase.DecodeLiteral(tier, window), offset+phrase.LiteralBits
			if contexts && len(lists[provenList]) < provenLiterals {
				lists[provenList] = append(lists[provenList], made)
			}
		case tier == runTier:
			if len(lengths) == 0 {
				return errLengthCount
			}
			made.length, lengths = lengths[0], lengths[1:]
			if err := d.takeRun(text[at:], int(made.length)); err != nil {
				return err
			}
		default:
			list := lists[tier%2]
			newest, ages := phrase.Band(uint32(tier-phrase.LiteralTiers)/2, uint32(len(list)))
			if ages == 0 {
				return phrase.ErrIndex
			}
			tail, used := phasein.DecodeFlat(window, ages)
			source := list[len(list)-1-int(newest+tail)]
			made.length, offset = source.length, offset+uint64(used)
			if tier%2 == entryList {
				if len(lengths) == 0 {
					return errLengthCount
				}
				made.length, lengths = made.length+lengths[0], lengths[1:]
				lists[provenList] = append(lists[provenList], made)
			}
			switch {
			case made.length > room:
				return phrase.ErrTooLong
			case made.length <= min(phrase.Short, at-source.start):
				phrase.CopyShort(text, at, source.start)
			default:
				phrase.Copy(text, at, source.start, made.length)
			}
		}
		lists[entryList] = append(lists[entryList], made)
		at += made.length
	}
	if len(lengths) > 0 {
		return errLengthCount
	}
	d.written, d.offset = at, offset
	return nil
}

// takeRun moves length bytes from the payload's end to the start of room.
func (d *Decoder) takeRun(room []byte, length int) error {
	rest := len(d.payload) - length
	switch {
	case length > len(room):
		return phrase.ErrTooLong
	case rest < 0:
		return phrase.ErrCut
	}
	copy(room, d.payload[rest:])
	d.payload = d.payload[:rest]
	return nil
}
