package classic

import "github.com/plzw/plzw/lzw/internal/basics/phrase"

// expander is the decoder's dictionary. Every entry is a phrase and the byte
// after it, so it already stands in the text, and expanding an index is one copy.
// All that is kept is where each phrase starts.
type expander struct {
	lifetime int
	// starts is indexed as the dictionary is: entry i is the text from starts[i]
	// up to and including starts[i+1]. The last element is where the next phrase
	// will start. Those of the single bytes are 0.
	starts []uint32
	copies [batchSize]source
}

// reset empties the dictionary. The next phrase starts at start.
func (x *expander) reset(start int) {
	x.starts = withRoom(x.starts, literals+1)[:literals+1]
	clear(x.starts) // copyPhrases copies a literal from the block's start, and then corrects it.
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
		x.starts = appendByteStarts(x.starts, start, end)
	}
}

// expand writes the phrases of a batch, which must not pass a reset, into text.
// Each index must be within its alphabet.
func (x *expander) expand(text []byte, indices []uint32) error {
	x.starts = withRoom(x.starts, len(x.starts)+len(indices))[:len(x.starts)+len(indices)]
	if !x.write(text, indices) {
		return phrase.ErrTooLong
	}
	if x.phrases() == x.lifetime {
		x.reset(x.end())
	}
	return nil
}

// writeGo writes the phrases into text, and their ends into the last elements of
// starts. It reports whether they fit.
//
// It places them all first, and then copies them. That way neither loop waits
// for its own cache misses, and those of many phrases overlap.
func (x *expander) writeGo(text []byte, indices []uint32) bool {
	start, copies := x.starts[len(x.starts)-len(indices)-1], x.copies[:len(indices)]
	if !place(x.starts, indices, copies, uint32(len(text))) {
		return false
	}
	copyPhrases(text, start, copies, indices)
	return true
}

// source is the place in the text from which a phrase is copied.
type source struct{ from, length uint32 }

// place finds the phrases' sources, and fills the last len(indices) elements of
// starts. It reports whether the phrases all end by limit.
func place(starts, indices []uint32, copies []source, limit uint32) bool {
	at, ends := starts[len(starts)-len(indices)-1], starts[len(starts)-len(indices):][:len(indices)]
	copies = copies[:len(indices)]
	for i, index := range indices {
		last, from := starts[uint(index)+1], starts[index]
		length := last - from + 1
		if index < literals {
			length = 1
		}
		at += length
		if at > limit {
			return false
		}
		ends[i], copies[i] = at, source{from, length}
	}
	return true
}

// chunk is how many bytes are copied at once. That is quicker than copying the
// right number; the next phrase overwrites the excess, or it falls in the slack.
const chunk = 16

// copyPhrases copies the phrases to text[start:]. It calls nothing, so its state
// stays in registers.
func copyPhrases(text []byte, start uint32, copies []source, indices []uint32) {
	at, indices := uint(start), indices[:len(copies)]
	for i, c := range copies {
		from, length := uint(c.from), uint(c.length)
		*(*[chunk]byte)(text[at : at+chunk : at+chunk]) = [chunk]byte(text[from : from+chunk : from+chunk])
		for done := uint(chunk); done < length; done += chunk {
			to, from := at+done, from+done
			*(*[chunk]byte)(text[to : to+chunk : to+chunk]) = [chunk]byte(text[from : from+chunk : from+chunk])
		}
		// If the phrase is the newest entry, its last byte is its own first, which was
		// not yet written when the chunk was read. So the last byte is copied again.
		// That also corrects a literal, without a branch that would often be mispredicted.
		last := uint32(text[from+length-1])
		if index := indices[i]; index < literals {
			last = index
		}
		at += length
		text[at-1] = byte(last)
	}
}
