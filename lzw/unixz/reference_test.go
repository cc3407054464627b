package unixz

import "slices"

// The reference codec is the format put plainly, a bit at a time. It shares no
// logic with the tuned one.

// bitString is a stream's bits after the header, least significant first.
type bitString struct {
	bytes []byte
	at    int // the next bit
	since int // where the current width began
}

func (s *bitString) put(value, width int) {
	for i := range width {
		if s.at%8 == 0 {
			s.bytes = append(s.bytes, 0)
		}
		s.bytes[s.at/8] |= byte(value>>i&1) << (s.at % 8)
		s.at++
	}
}

func (s *bitString) get(width int) (value int) {
	for i := range width {
		value |= int(s.bytes[s.at/8]>>(s.at%8)&1) << i
		s.at++
	}
	return value
}

// endGroup returns the number of bits that pad the current group.
func (s *bitString) endGroup(width int) int {
	group := 8 * width
	padding := (group - (s.at-s.since)%group) % group
	s.since = s.at + padding
	return padding
}

// clearRule is asked after each phrase whether to clear, given the phrases
// since the last CLEAR and the sizes so far.
type clearRule func(phrases, in, out int) bool

// clearAt clears after each of the given numbers of phrases in turn.
func clearAt(counts ...int) clearRule {
	return func(phrases, _, _ int) bool {
		if len(counts) == 0 || phrases < counts[0] {
			return false
		}
		counts = counts[1:]
		return true
	}
}

// clearLikeCompress is the rule of compress, for under 8 MiB of input.
func clearLikeCompress(bits, size int) clearRule {
	checkpoint, best := 10000, int64(0)
	return func(phrases, in, out int) bool {
		if 257+phrases < 1<<bits || in < checkpoint || in == size {
			return false
		}
		checkpoint = in + 10000
		ratio := int64(in) * 256 / int64(out)
		if ratio >= best {
			best = ratio
			return false
		}
		best = 0
		return true
	}
}

func referenceEncode(data []byte, h header, shouldClear clearRule) []byte {
	flags, first := byte(h.bits), 256
	if h.blockMode {
		flags, first = flags|0x80, 257
	}
	var out bitString
	dictionary, width, phrases := map[string]int{}, 9, 0
	put := func(code int) {
		if first+phrases > 1<<width && width < max(h.bits, 10) {
			out.put(0, out.endGroup(width))
			width++
		}
		out.put(code, width)
		phrases++
	}
	for start := 0; start < len(data); {
		code, end := int(data[start]), start+1
		for ; end < len(data) && dictionary[string(data[start:end+1])] != 0; end++ {
			code = dictionary[string(data[start:end+1])]
		}
		put(code)
		if end == len(data) {
			break
		}
		if next := first + len(dictionary); next < 1<<h.bits {
			dictionary[string(data[start:end+1])] = next
		}
		if h.blockMode && shouldClear(phrases, end+1, 3+out.at/8) {
			put(256)
			out.put(0, out.endGroup(width))
			dictionary, width, phrases = map[string]int{}, 9, 0
		}
		start = end
	}
	return append([]byte{0x1f, 0x9d, flags}, out.bytes...)
}

// referenceDecode decodes up to the last whole code, or to the first fault. It
// stops with ErrMaxOutput after limit bytes, and notices no cut.
func referenceDecode(stream []byte, limit int) (data []byte, err error) {
	if len(stream) < 3 || stream[0] != 0x1f || stream[1] != 0x9d {
		return nil, ErrHeader
	}
	bits, blockMode := int(stream[2]&0x7f), stream[2]&0x80 != 0
	if bits < 9 || bits > 16 {
		return nil, ErrHeader
	}
	var initial [][]byte
	for b := range 256 {
		initial = append(initial, []byte{byte(b)})
	}
	if blockMode {
		initial = append(initial, nil)
	}
	in := bitString{bytes: stream[3:]}
	dictionary, width, previous := initial, 9, []byte(nil)
	for in.at+width <= 8*len(in.bytes) {
		code := in.get(width)
		if blockMode && code == 256 && len(data) > 0 {
			in.at += in.endGroup(width)
			dictionary, width, previous = initial, 9, nil
			continue
		}
		grows := previous != nil && len(dictionary) < 1<<bits
		var phrase []byte
		if code < len(dictionary) {
			phrase = dictionary[code]
		} else if code == len(dictionary) && grows {
			phrase = slices.Concat(previous, previous[:1])
		}
		if phrase == nil {
			return data, ErrCorrupt
		}
		data = append(data, phrase...)
		if len(data) > limit {
			return data[:limit], ErrMaxOutput
		}
		if grows {
			dictionary = append(dictionary, slices.Concat(previous, phrase[:1]))
		}
		if len(dictionary) == 1<<width && width < max(bits, 10) {
			in.at += in.endGroup(width)
			width++
		}
		previous = phrase
	}
	return data, nil
}
