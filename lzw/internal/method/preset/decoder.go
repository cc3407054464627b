package preset

import (
	"encoding/binary"

	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/basics/phrase"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
	"github.com/plzw/plzw/phasein"
)

var errSteps = fault.Corrupt("a step does not fit its payload, its piece or the dictionary")

// context is what one step leaves for the next, and one piece for the next.
type context struct {
	// These are the distances of the last two phrases, with the block placed after the dictionary's text.
	latest, earlier uint32
	state           uint8
}

var firstContext = context{latest: 1, earlier: 2}

// Decoder decodes the preset method. It has no tables of its own.
type Decoder struct {
	Dictionary *Dictionary
	context
}

// Decode is that of a [piece.Decoder], for a text of up to MaxText bytes.
func (d *Decoder) Decode(text []byte, start int, payload []byte) error {
	if start == 0 {
		d.context = firstContext
	}
	if len(payload) == len(text)-start {
		copy(text[start:], payload)
		return nil
	}
	return d.readSteps(text, start, payload)
}

func (d *Decoder) readStepsGo(text []byte, start int, payload []byte) error {
	tables, known := d.Dictionary.decoding(), d.Dictionary.Text
	at := uint32(start)
	end, size := uint32(len(text)), uint32(len(known))
	text = text[:len(text)+piece.Slack]
	codes := &tables.states[d.state]
	code, offset := &codes[AfterPhrase], uint64(0)
	for at < end {
		if offset > 8*uint64(len(payload)) {
			return errSteps
		}
		// 1. Read the tier, and the length or the entry in it.
		window := peek(payload, offset)
		symbol, used := code.decode(window)
		if symbol == Escape {
			offset += used
			window = peek(payload, offset)
			symbol, used = tables.steps.decode(window)
		}
		t := &tables.tiers[uint8(symbol)]
		window <<= used & 63
		tail, tailLength := t.tail.decode(window)
		offset, window = offset+used+tailLength, window<<(tailLength&63)
		length := t.length + tail&t.lengthMask

		// 2. Find where the phrase comes from.
		var from uint32
		switch {
		case t.kind == Whole:
			// Entries and excerpts alternate unpredictably, so they share this code. An excerpt takes
			// the empty entry and a start, and an entry a start of no bits.
			e := &tables.entries[t.entry+tail&^t.lengthMask]
			from, used = t.start.decode(window)
			from, length = from+e.Start, length+uint32(e.Length)
			offset += used
			state := d.state
			if e.State != KeepState {
				state = e.State
			}
			d.state, codes = state, &tables.states[state]
		case t.kind == Run && length <= end-at:
			offset = tables.readLiterals(text[at:at+length], &codes[Literal], payload, offset)
			at, code = at+length, &codes[AfterRun]
			continue
		case t.kind == Repeat:
			window = peek(payload, offset)
			symbol, used = tables.bands.decode(window)
			least, count := band(symbol, at)
			if count == 0 {
				return errSteps
			}
			back, backLength := phasein.DecodeFlat(window<<(used&63), count)
			from, offset = size+at-least-back, offset+used+uint64(backLength)
		case t.kind == ResumeLatest:
			from, d.latest = size+at-d.latest, d.earlier
		case t.kind == ResumeEarlier:
			from = size + at - d.earlier
		case t.kind == emptyTier:
			return errSteps
		}
		d.latest, d.earlier = size+at-from, d.latest

		// 3. Copy it. Moving a fixed size is quicker than moving the right one.
		switch {
		case length > end-at || from >= size+at || from < size && length > size-from:
			return errSteps
		case from < size && length <= piece.Slack:
			copyWide((*[piece.Slack]byte)(text[at:]), (*[piece.Slack]byte)(known[from:from+piece.Slack]))
		case from < size:
			copy(text[at:at+length], known[from:])
		case length <= min(phrase.Short, d.latest):
			phrase.CopyShort(text, at, from-size)
		default:
			phrase.Copy(text, at, from-size, length)
		}
		at, code = at+length, &codes[AfterPhrase]
	}
	return phrase.CheckEnd(payload, offset)
}

// peek returns 57 bits or more from an offset on. Those past the payload's end are from its Slack.
func peek(payload []byte, offset uint64) uint64 {
	return binary.BigEndian.Uint64(payload[offset/8:offset/8+8]) << (offset % 8)
}

// copyWide copies in parts that the compiler moves itself, without a call.
func copyWide(to, from *[piece.Slack]byte) {
	*(*[16]byte)(to[0:]), *(*[16]byte)(to[16:]) = [16]byte(from[0:]), [16]byte(from[16:])
	*(*[16]byte)(to[32:]), *(*[16]byte)(to[48:]) = [16]byte(from[32:]), [16]byte(from[48:])
}

// readLiterals fills a run from a bit offset on, and returns the offset after it. It stops
// short if the payload does.
func (t *decodingTables) readLiterals(run []byte, own *lookup, payload []byte, offset uint64) uint64 {
	const spare = 57 - 2*maxLength // A literal with its escape takes two codewords.
	code, window := *own, peek(payload, offset)
	taken := uint64(0)
	for i := range run {
		if taken > spare {
			offset, taken = offset+taken, 0
			if offset > 8*uint64(len(payload)) {
				break
			}
			window = peek(payload, offset)
		}
		symbol, used := code.decode(window)
		if symbol == Escape {
			taken, window = taken+used, window<<(used&63)
			symbol, used = t.literals.decode(window)
		}
		run[i] = byte(symbol)
		taken, window = taken+used, window<<(used&63)
	}
	return offset + taken
}
