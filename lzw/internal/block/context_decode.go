package block

import "github.com/plzw/plzw/phasein"

// contextDecoder cannot unpack a batch before expanding it, as the others do:
// each tail's alphabet depends on the last byte of the phrase before.
type contextDecoder struct {
	sections sectionReader
	lists    contextLists
	at       uint32
	last     byte
}

func (d *contextDecoder) decode(text, payload []byte) error {
	s := &d.sections
	if err := s.begin(payload, len(text)-literals); err != nil {
		return err
	}
	d.lists.reset(s.left, s.room)
	d.at, d.last = literals, 0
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
	s, lists := &d.sections, &d.lists
	lengths, payload, offset := s.lengths, s.payload, s.offset
	at, end, last := d.at, uint32(len(text)), d.last
	text = text[:len(text)+Slack]
	for _, tier := range s.tiers {
		own := &lists.of[last]
		window := phasein.Window(payload, offset)
		length := uint32(1)
		switch {
		case tier >= firstListTier && tier != runTier:
			list := &own[tier&1]
			newest, size := band(tierBand(tier), list.count)
			if size == 0 {
				return errIndex
			}
			tail, used := phasein.DecodeFlat(window, size)
			offset += uint64(used)
			source := *lists.at(list, list.count-1-newest-tail)
			if length, last = source.length(), source.last(); tier&1 == entryList {
				length, lengths = length+lengths[0], lengths[1:]
			}
			switch {
			case length > end-at:
				return errTooLong
			case length <= min(shortPhrase, at-source.from):
				copyShort(text, at, source.from)
			default:
				copyLong(text, at, source.from, length)
			}
			if tier&1 == entryList {
				last = text[source.from+length-1]
				*lists.extend(&own[provenList]) = makeSpan(source.from, length, last)
			}
		case tier < firstListTier:
			if at == end {
				return errTooLong
			}
			last, offset = decodeLiteral(tier, window), offset+literalBits
			if text[at] = last; own[provenList].count < provenLiterals {
				*lists.extend(&own[provenList]) = makeSpan(at, 1, last)
			}
		default:
			if length, lengths = lengths[0], lengths[1:]; length > end-at {
				return errTooLong
			} else if err := s.takeRun(text[at : at+length]); err != nil {
				return err
			}
			last = text[at+length-1]
		}
		*lists.extend(&own[entryList]) = makeSpan(at, length, last)
		at += length
	}
	s.offset, d.at, d.last = offset, at, last
	return s.endSection(uint32(len(s.lengths) - len(lengths)))
}
