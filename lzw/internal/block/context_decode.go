package block

import (
	"github.com/plzw/plzw/lzw/internal/memory"
	"github.com/plzw/plzw/phasein"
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

type contextDecoder struct {
	sections sectionReader
	lists    *[256][2][]span
	// The lists grow inside arena, so that their memory follows the size of the
	// block and not the longest that each has ever been.
	arena []span
	at    uint32
	last  byte
}

func (d *contextDecoder) decode(text, payload []byte) error {
	s := &d.sections
	if err := s.begin(payload, len(text)-literals); err != nil {
		return err
	}
	if d.lists == nil {
		d.lists = new([256][2][]span)
	}
	clear(d.lists[:])
	d.arena, d.at, d.last = memory.Sized(d.arena, 4*s.room)[:0], literals, 0
	for s.left > 0 {
		if err := s.nextWithLengths(); err != nil {
			return err
		}
		if err := d.expandSection(text); err != nil {
			return err
		}
	}
	return s.finish(len(text) - int(d.at))
}

func (d *contextDecoder) expandSection(text []byte) error {
	s := &d.sections
	lengths, payload, offset := s.lengths, s.payload, s.offset
	at, end, last := d.at, uint32(len(text)), d.last
	text = text[:len(text)+Slack]
	for _, tier := range s.tiers {
		lists := &d.lists[last]
		window := phasein.Window(payload, offset)
		var phrase span
		switch {
		case tier >= firstListTier:
			list := lists[tier&1]
			newest, size := band(tierBand(tier), uint32(len(list)))
			if size == 0 {
				return errIndex
			}
			tail, used := phasein.DecodeFlat(window, size)
			offset += uint64(used)
			phrase = list[uint32(len(list))-1-newest-tail]
			from, length := phrase.from, phrase.length()
			if tier&1 == entryList {
				length, lengths = length+lengths[0], lengths[1:]
			}
			if length > end-at {
				return errTooLong
			}
			if length <= min(shortPhrase, at-from) {
				copyShort(text, at, from)
			} else {
				copyLong(text, at, from, length)
			}
			if tier&1 == entryList {
				phrase = makeSpan(from, length, text[from+length-1])
				d.add(&lists[provenList], phrase)
			}
		case tier == literalTier:
			if at == end {
				return errTooLong
			}
			value := byte(window >> 56)
			text[at], phrase, offset = value, makeSpan(uint32(value), 1, value), offset+8
			if len(lists[provenList]) < provenLiterals {
				d.add(&lists[provenList], phrase)
			}
		default:
			length := lengths[0]
			if lengths = lengths[1:]; length > end-at {
				return errTooLong
			}
			if err := s.takeRun(text[at : at+length]); err != nil {
				return err
			}
			phrase = makeSpan(at, length, text[at+length-1])
		}
		phrase.from = at
		d.add(&lists[entryList], phrase)
		at, last = at+phrase.length(), phrase.last()
	}
	s.offset, d.at, d.last = offset, at, last
	return s.endSection(uint32(len(s.lengths) - len(lengths)))
}

func (d *contextDecoder) add(list *[]span, phrase span) {
	if len(*list) == cap(*list) {
		d.grow(list)
	}
	*list = append(*list, phrase)
}

func (d *contextDecoder) grow(list *[]span) {
	size := max(2*len(*list), 8)
	if size > cap(d.arena)-len(d.arena) {
		d.arena = make([]span, 0, cap(d.arena)+max(size, cap(d.arena)/2))
	}
	used := len(d.arena)
	d.arena = d.arena[:used+size]
	*list = append(d.arena[used:used:used+size], *list...)
}
