package block

import (
	"github.com/plzw/plzw/lzw/internal/memory"
	"github.com/plzw/plzw/phasein"
)

// dictionary is the encoder's copy of the decoder's lists. It turns matches
// into symbols.
type dictionary struct {
	data        []byte
	contextMask byte           // 0xff for the context method, and 0 for prefix
	counts      [256][2]uint32 // the sizes of each context's lists
	entries     entryMap
	indices     []uint32 // with contexts: each phrase's place in its own entry list
	proven      provenMap
}

// phraseSymbol is how a phrase is written.
type phraseSymbol struct {
	tier   uint8
	length uint32 // of the extension or the run; 0 for the other tiers
	tail   phasein.Code
}

func (d *dictionary) reset(data []byte, method Method, provenLog int) {
	if d.data, d.contextMask = data, 0; method == Context {
		d.contextMask = 0xff
		d.indices = memory.Sized(d.indices, len(data))[:0]
	}
	clear(d.counts[:])
	d.proven.reset(provenLog)
	d.entries.reset(len(data))
	d.entries.add(0)
}

// context returns which lists the phrase at a position uses.
func (d *dictionary) context(at uint32) byte {
	if d.contextMask == 0 || at == 0 {
		return 0
	}
	return d.data[at-1]
}

// prefetch starts loading what describe will need for a match.
func (d *dictionary) prefetch(m match) {
	memory.Prefetch(d.proven.bucket(makeProvenKey(m)), &d.entries.words[m.source/32])
}

func (d *dictionary) literalKey(at uint32) provenKey {
	return makeProvenKey(match{uint32(d.context(at))<<8 | uint32(d.data[at]), 1})
}

// describe returns the symbol for a match at a position.
func (d *dictionary) describe(at uint32, m match) phraseSymbol {
	context := d.context(at)
	if m.length == 1 {
		return d.describeLiteral(at, d.counts[context][provenList])
	}
	// A tag that fitted by chance can lead to an entry of another context, or
	// to one that is too long. A run can stand for any bytes.
	run := phraseSymbol{tier: runTier, length: m.length}
	if d.context(m.source) != context {
		return run
	}
	key, list, extension := makeProvenKey(m), uint8(provenList), uint32(0)
	index, proven := d.proven.bucket(key).find(key)
	if !proven {
		var length uint32
		if index, length = d.entries.find(m.source, m.length); length >= m.length {
			return run
		}
		if list, extension = entryList, m.length-length; d.contextMask != 0 {
			index = d.indices[index]
		}
	}
	band, tail := ageCode(index, d.counts[context][list])
	return phraseSymbol{listTier(list, band), extension, tail}
}

func (d *dictionary) describeLiteral(at, provenCount uint32) phraseSymbol {
	// In a long list, a proven byte costs more than a literal.
	if d.contextMask != 0 && provenCount < 4*provenLiterals {
		key := d.literalKey(at)
		if index, proven := d.proven.bucket(key).find(key); proven {
			band, tail := ageCode(index, provenCount)
			return phraseSymbol{tier: listTier(provenList, band), tail: tail}
		}
	}
	tier, tail := literalCode(d.data[at])
	return phraseSymbol{tier: tier, tail: tail}
}

// add puts the phrase at a position on its lists, given the tier that it was written in.
func (d *dictionary) add(at uint32, m match, tier uint8) {
	counts := &d.counts[d.context(at)]
	if d.contextMask != 0 {
		d.indices = append(d.indices, counts[entryList])
	}
	counts[entryList]++
	d.entries.add(at + m.length)

	var key provenKey
	switch {
	case tier >= firstListTier && tier != runTier && tier&1 == entryList:
		key = makeProvenKey(m)
	case tier < firstListTier && d.contextMask != 0 && counts[provenList] < provenLiterals:
		key = d.literalKey(at)
	default:
		return
	}
	d.proven.bucket(key).add(key, counts[provenList])
	counts[provenList]++
}
