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
		x.starts = appendByteStarts(x.starts, start, end)
	}
}

// expand writes the phrases of indices, which must not pass a reset, into text.
func (x *expander) expand(text []byte, indices []uint32) error {
	x.starts = withRoom(x.starts, len(x.starts)+len(indices))
	for len(indices) > 0 {
		done := copyShortPhrases(text, x.starts[:len(x.starts)+len(indices)], indices)
		if x.starts, indices = x.starts[:len(x.starts)+done], indices[done:]; len(indices) == 0 {
			break
		}
		if err := x.copyPhrase(text, indices[0]); err != nil {
			return err
		}
		indices = indices[1:]
	}
	if x.phrases() == x.lifetime {
		x.reset(x.end())
	}
	return nil
}

// copyPhrase writes any phrase.
func (x *expander) copyPhrase(text []byte, index uint32) error {
	at, length := uint32(x.end()), uint32(1)
	if index >= literals {
		length += x.starts[index+1] - x.starts[index]
	}
	switch {
	case length > uint32(len(text))-at:
		return phrase.ErrTooLong
	case index < literals:
		text[at] = byte(index)
	default:
		phrase.Copy(text, at, x.starts[index], length)
	}
	x.starts = append(x.starts, at+length)
	return nil
}

// copyShortPhrases is copyPhrase for the usual case, in a loop without calls. It
// fills starts from len(indices) before its end, and returns the number of phrases
// before the first that is long, overlaps its source or does not fit.
func copyShortPhrases(text []byte, starts, indices []uint32) int {
	at, ends := uint(starts[len(starts)-len(indices)-1]), starts[len(starts)-len(indices):][:len(indices)]
	for i, index := range indices {
		if at+phrase.Short > uint(len(text)) {
			return i
		}
		target := (*[phrase.Short]byte)(text[at : at+phrase.Short : at+phrase.Short])
		if index < literals {
			target[0] = byte(index)
			at++
		} else {
			last, from := uint(starts[uint(index)+1]), uint(starts[index])
			if last >= at || last-from >= phrase.Short {
				return i
			}
			source := (*[phrase.Short]byte)(text[from : from+phrase.Short : from+phrase.Short])
			*(*[16]byte)(target[:16]) = [16]byte(source[:16])
			*(*[16]byte)(target[16:]) = [16]byte(source[16:])
			at += last - from + 1
		}
		ends[i] = uint32(at)
	}
	return len(indices)
}
