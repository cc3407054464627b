package block

import (
	"slices"

	"github.com/plzw/plzw/phasein"
)

// referenceEncodeClassic is Welch's algorithm, with strings in a map.
func referenceEncodeClassic(data []byte, scheme Scheme) []byte {
	var indices []symbol // each with the size of its alphabet
	var dictionary map[string]int
	for len(data) > 0 {
		if dictionary == nil || len(dictionary) > 1<<scheme.Bits {
			dictionary = map[string]int{}
			for b := range 256 {
				dictionary[string([]byte{byte(b)})] = b
			}
		}
		length := 1
		for length < len(data) && dictionary[string(data[:length+1])] != 0 {
			length++
		}
		indices = append(indices, symbol{value: uint32(dictionary[string(data[:length])]), size: uint32(len(dictionary))})
		if length < len(data) {
			dictionary[string(data[:length+1])] = len(dictionary)
		}
		data = data[length:]
	}

	var w plainWriter
	w.flat(len(indices)-1, 1<<24)
	for section := range slices.Chunk(indices, 8192) {
		for i, index := range section {
			switch {
			case scheme.Code != Tiered:
				must(w.Write(scheme.Code.kind().Code(index.value, index.size)))
			case index.value < 256:
				section[i] = literalSymbol(byte(index.value))
			default:
				section[i] = ageSymbol(int(index.value-256), int(index.size-256))
				section[i].tier += 8
			}
		}
		if scheme.Code == Tiered {
			w.batch(section)
		}
	}
	return w.Bytes()
}

func referenceDecodeClassic(payload []byte, size int, scheme Scheme) ([]byte, error) {
	r := plainReader{Reader: phasein.NewReader(payload, 0)}
	var block []byte
	var phrases [][]byte // since the dictionary was reset
	var tiers []int
	for left := r.flat(1<<24) + 1; left > 0 && r.require(len(block) < size); left-- {
		if 256+len(phrases) > 1<<scheme.Bits {
			phrases = nil
		}
		var index int
		if scheme.Code != Tiered {
			index = r.read(scheme.Code.kind(), 256+len(phrases))
		} else {
			if len(tiers) == 0 {
				tiers = r.tiers(min(left, 8192), 23)
			}
			if r.failed {
				break
			}
			if tiers[0] < 8 {
				index = 32*tiers[0] + r.flat(32)
			} else {
				index = 256 + r.index(tiers[0]-8, len(phrases))
			}
			tiers = tiers[1:]
		}
		if r.failed {
			break
		}
		phrase := []byte{byte(index)}
		if entry := index - 256; entry >= 0 {
			// The newest entry ends with the first byte of the phrase being read.
			following := phrases[min(entry+1, len(phrases)-1)]
			phrase = append(slices.Clone(phrases[entry]), following[0])
		}
		block, phrases = append(block, phrase...), append(phrases, phrase)
	}
	return r.end(len(payload), block, size)
}
