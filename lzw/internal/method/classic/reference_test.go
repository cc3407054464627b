package classic

import (
	"slices"

	"github.com/plzw/plzw/lzw/internal/basics/phrase/phrasetest"
	"github.com/plzw/plzw/phasein"
)

// The reference coders follow docs/format/classic.md and docs/format/v1.md step
// by step, and care nothing for speed.

var referenceKinds = map[Code]phasein.Kind{Fixed: phasein.FixedCode, Flat: phasein.FlatCode, Tree: phasein.TreeCode}

var referenceLengths = []int{5, 3, 3, 3, 6, 6, 6, 6, 4, 4, 4, 4, 5, 5, 5, 5, 5, 5, 5, 6, 6, 6, 6}

// referenceEncode is Welch's algorithm, with strings in a map. It writes every
// piece as phrases, however long that makes it.
func referenceEncode(b block, text []byte) block {
	var dictionary map[string]int
	phrases, start := 0, 0
	for _, end := range b.ends {
		var indices []phrasetest.Symbol // each a Tail, with the Size of its alphabet
		for at := start; at < end; phrases++ {
			if at == 0 || 256+phrases > 1<<b.bits {
				dictionary, phrases = map[string]int{}, 0
			}
			length, index := 1, int(text[at])
			for at+length < end && dictionary[string(text[at:at+length+1])] != 0 {
				length++
				index = dictionary[string(text[at:at+length])]
			}
			indices = append(indices, phrasetest.Symbol{Tail: index, Size: 256 + phrases})
			// A phrase that the piece's end cut short may repeat an entry.
			if entry := string(text[at:min(at+length+1, len(text))]); dictionary[entry] == 0 {
				dictionary[entry] = 256 + phrases
			}
			at += length
		}
		b.payloads, start = append(b.payloads, referencePack(b, indices, end-start)), end
	}
	return b
}

func referencePack(b block, indices []phrasetest.Symbol, size int) []byte {
	var w phrasetest.Writer
	if b.version1 {
		w.Flat(len(indices)-1, 1<<24)
	} else {
		w.Flat(len(indices), size+1)
	}
	if b.code != Tiered {
		for _, index := range indices {
			w.Put(referenceKinds[b.code], index.Tail, index.Size)
		}
		return w.Bytes()
	}
	for section := range slices.Chunk(slices.Clone(indices), 8192) {
		for i, index := range section {
			section[i] = phrasetest.Literal(byte(index.Tail))
			if index.Tail >= 256 {
				section[i] = phrasetest.Item(index.Tail-256, index.Size-256)
				section[i].Tier += 8
			}
		}
		if !b.version1 {
			w.Flat(1, 2)
		}
		w.Batch(section)
	}
	return w.Bytes()
}

type referenceDecoder struct {
	block
	text    []byte
	phrases [][]byte // since the dictionary was reset
	lengths []int    // of the tiered code's codewords
}

// referenceDecode returns the block's text, or nil if it breaks a rule.
func referenceDecode(b block) []byte {
	d := referenceDecoder{block: b, lengths: referenceLengths}
	for i, payload := range b.payloads {
		if !d.piece(payload, b.ends[i]) {
			return nil
		}
	}
	return d.text
}

func (d *referenceDecoder) piece(payload []byte, end int) bool {
	r, size := phrasetest.NewReader(payload), end-len(d.text)
	var left int
	if d.version1 {
		left = r.Flat(1<<24) + 1
	} else {
		left = r.Flat(size + 1)
	}
	if left == 0 {
		if !r.End(len(payload) - size) {
			return false
		}
		resets := 256+len(d.phrases)+size > 1<<d.bits
		for _, b := range payload[len(payload)-size:] {
			d.add([]byte{b})
		}
		if resets {
			d.phrases = nil
		}
		return true
	}
	var tiers []int
	for ; left > 0 && r.Require(len(d.text) < end); left-- {
		if d.code == Tiered && len(tiers) == 0 {
			if d.version1 || r.Flat(2) == 1 {
				d.lengths = r.Table(23)
			}
			tiers = r.Tiers(d.lengths, min(left, 8192))
		}
		var index int
		switch {
		case r.Failed:
		case d.code != Tiered:
			index = r.Get(referenceKinds[d.code], 256+len(d.phrases))
		case tiers[0] < 8:
			index, tiers = 32*tiers[0]+r.Flat(32), tiers[1:]
		default:
			index, tiers = 256+r.Item(tiers[0]-8, len(d.phrases)), tiers[1:]
		}
		if r.Failed || index < 256 {
			d.add([]byte{byte(index)})
			continue
		}
		// The newest entry ends with the first byte of the phrase being read.
		following := d.phrases[min(index-256+1, len(d.phrases)-1)]
		d.add(append(slices.Clone(d.phrases[index-256]), following[0]))
	}
	return r.End(len(payload)) && len(d.text) == end
}

func (d *referenceDecoder) add(phrase []byte) {
	d.text, d.phrases = append(d.text, phrase...), append(d.phrases, phrase)
	if 256+len(d.phrases) > 1<<d.bits {
		d.phrases = nil
	}
}
