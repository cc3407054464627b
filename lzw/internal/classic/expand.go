package classic

import "github.com/plzw/plzw/lzw/internal/phrase"

// expander is the decoder's dictionary. Every entry is a phrase and the byte
// after it, so it already stands in the text, and expanding an index is one copy.
// All that is kept is where each phrase starts.
type expander struct {
	lifetime int
	// starts is indexed as the dictionary is: entry i is the text from starts[i]
	// up to and including starts[i+1]. The last element is where the next phrase
	// will start. Those of the single bytes are not used.
	starts []uint32
}

// reset empties the dictionary. The next phrase starts at start.
func (x *expander) reset(start int) {
	x.starts = withRoom(x.starts, literals+1)[:literals+1]
	x.starts[literals] = uint32(start)
}

// phrases returns the number of phrases since the reset.
func (x *expander) phrases() int { return len(x.starts) - 1 - literals }

// end returns where the last phrase ends.
func (x *expander) end() int { return int(x.starts[len(x.starts)-1]) }

// makeRoom returns the number of phrases that may follow before a reset.
func (x *expander) makeRoom(blockSize int) int {
	x.starts = withRoom(x.starts, literals+1+min(x.lifetime, blockSize/2))
	return x.lifetime - x.phrases()
}

// passOver notes that the text from start to end came plain.
func (x *expander) passOver(start, end int) {
	if resetsDictionary(end-start, x.phrases(), x.lifetime) {
		x.reset(end)
	} else {
		x.starts = append(withRoom(x.starts, len(x.starts)+1), uint32(end))
	}
}

// expand writes the phrases of indices into text.
func (x *expander) expand(text []byte, indices []uint32) error {
	x.starts = withRoom(x.starts, len(x.starts)+len(indices))
	at := uint32(x.end())
	for _, index := range indices {
		from, length := x.starts[index], uint32(1)
		if index >= literals {
			length += x.starts[index+1] - from
		}
		switch {
		case length > uint32(len(text))-at:
			return phrase.ErrTooLong
		case index < literals:
			text[at] = byte(index)
		case length <= min(phrase.Short, at-from):
			phrase.CopyShort(text, at, from)
		default:
			phrase.Copy(text, at, from, length)
		}
		at += length
		x.starts = append(x.starts, at)
	}
	if x.phrases() == x.lifetime {
		x.reset(int(at))
	}
	return nil
}
