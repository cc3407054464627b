package inflate

import (
	"bytes"
	"fmt"
	"slices"
	"testing"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
	"github.com/plzw/plzw/lzw/internal/method"
	"github.com/plzw/plzw/lzw/internal/method/level"
)

// builder writes a zlib stream field by field, as no library would.
type builder struct {
	rebuilder
	size int // of the text
}

func newBuilder() *builder {
	b := new(builder)
	b.out, b.rebuilder.size = bitWriter{buffer: make([]byte, 1<<16)}, 1<<15
	return b.bits(0x9C78, 16)
}

func (b *builder) bits(value uint64, count int) *builder {
	b.out = b.out.put(lowBits(value, uint(count)), uint(count))
	return b
}

func (b *builder) pad(value uint64) *builder { return b.bits(value, padding(b.out.at)) }

func (b *builder) stored(text string, final bool, padding uint64) *builder {
	b.bits(uint64(newOpening(stored, final)), openingBits).pad(padding)
	b.bits(uint64(len(text)), 16).bits(^uint64(len(text)), 16).putBytes([]byte(text))
	b.size += len(text)
	return b
}

// matchLength is not the longest, so that each match needs a correction.
const matchLength = 200

// coded writes some literals, and then so many matches that repeat them.
func (b *builder) coded(c *codes, literals string, matches int) *builder {
	b.tokens = slices.Concat(slices.Repeat([]token{literal}, len(literals)),
		slices.Repeat([]token{match(matchLength, len(literals))}, matches))
	b.putTokens(c, []byte(literals), true)
	b.size += len(literals) + matchLength*matches
	return b
}

func (b *builder) fixed(literals string, matches int, final bool) *builder {
	return b.bits(uint64(newOpening(fixed, final)), openingBits).coded(fixedCodes(), literals, matches)
}

// incomplete writes a dynamic block with all 320 lengths, in which neither code is complete.
func (b *builder) incomplete(literals string, matches int) *builder {
	b.bits(uint64(newOpening(dynamic, false)), openingBits).bits(31, 5).bits(31, 5).bits(15, 4)
	for _, symbol := range runOrder {
		b.bits(map[uint8]uint64{6: 1, 12: 1}[symbol], 3)
	}
	var c codes
	for i := range c.literals {
		c.literals[i] = 12
		b.bits(1, 1)
	}
	for i := range c.distances {
		c.distances[i] = 6
		b.bits(0, 1)
	}
	return b.coded(&c, literals, matches)
}

func (b *builder) bytes() []byte { return b.out.buffer[:(b.out.at+7)/8] }

// roundTrip passes a block through a Scanner, an Encoder and a Decoder, in pieces that end at
// some offsets. It returns how many bytes were inflated by recipes.
func roundTrip(t *testing.T, block []byte, ends ...int) (inflated int) {
	t.Helper()
	block = sample.GuardedCopy(t, block, piece.Slack)
	ends = append(ends, len(block))
	var scanner Scanner
	var segments []Segment
	start := 0
	for _, end := range ends {
		found, _ := scanner.Scan(block[start:end], 1<<20)
		for _, s := range found {
			s.Start, s.End = start+s.Start, start+s.End
			segments = append(segments, s)
		}
		start = end
	}
	encoder.Begin(encoders.Begin(level.Settings(2, method.Scheme{})), len(block), segments)
	decoder.Method = decoders.Begin(method.Scheme{Method: method.Prefix, Spans: true})
	got := piece.Resize(nil, len(block))
	start = 0
	for _, end := range ends {
		payload := encoder.Encode(nil, block, start, end)
		if err := decoder.Decode(got[:end], start, sample.GuardedCopy(t, payload, piece.Slack)); err != nil {
			t.Fatal(err)
		}
		_, size, _ := Describe(payload, end-start)
		inflated += size
		start = end
	}
	if !bytes.Equal(got, block) {
		t.Fatal("other bytes come back")
	}
	return inflated
}

// These go from block to block, as a thread's do.
var (
	encoder  Encoder
	decoder  = Decoder{BlockLimit: 1 << 20}
	encoders method.Encoders
	decoders method.Decoders
)

func oddStreams() map[string]*builder {
	usual := func() *builder { return newBuilder().fixed("abcdefg", 300, false) }
	return map[string]*builder{
		"odd padding at the end":     usual().fixed("", 0, true).pad(0x55),
		"odd padding before a block": usual().stored("stored", false, 0xFF).fixed("xyz", 100, true),
		"flush marks":                usual().stored("", false, 0).fixed("", 0, false).stored("", true, 0),
		"a stored block at each end": newBuilder().stored("a", false, 0).fixed("ab", 300, false).stored("z", true, 1),
		"incomplete codes":           usual().incomplete("hijk", 300).incomplete("", 0).fixed("l", 1, true),
		"no last block":              usual(),
	}
}

func TestOddStreamsAreOpenedWhole(t *testing.T) {
	for name, b := range oddStreams() {
		t.Run(name, func(t *testing.T) {
			if inflated := roundTrip(t, b.bytes()); inflated != b.size {
				t.Errorf("%d of %d bytes inflated", inflated, b.size)
			}
		})
	}
}

func TestAPieceMayEndAtAnyByte(t *testing.T) {
	b := newBuilder().fixed("abcdefg", 20, false).stored("some stored bytes", false, 5).incomplete("hijk", 10)
	b.stored("", false, 0).fixed("lm", 60, true)
	data := b.bytes()
	for end := 1; end < len(data); end++ {
		t.Run(fmt.Sprint(end), func(t *testing.T) {
			// A short segment is left out, as is a token that straddles the edge.
			if inflated := roundTrip(t, data, end); inflated < b.size-matchLength*minSegment/2 {
				t.Errorf("%d of %d bytes inflated", inflated, b.size)
			}
			roundTrip(t, append(slices.Clip(data), make([]byte, 100)...), end, end+1, end+2+end%90)
		})
	}
}

func TestAStreamIsOpenedUpToWhatCannotBeRebuilt(t *testing.T) {
	for name, spoil := range map[string]func(*builder){
		"a reserved type of block": func(b *builder) { b.bits(7, openingBits) },
		"a wrong stored length":    func(b *builder) { b.bits(0, openingBits).pad(0).bits(0x1234_0005, 32) },
		// These are fixed codewords, with their first bits in the lowest places.
		"258 by the symbol 284":  func(b *builder) { b.bits(2, openingBits).bits(0x23, 8).bits(31, 5).bits(0, 5) },
		"the symbol 286":         func(b *builder) { b.bits(2, openingBits).bits(0x63, 8).bits(0, 5) },
		"the distance symbol 30": func(b *builder) { b.bits(2, openingBits).bits(0x40, 7).bits(0x0F, 5) },
	} {
		t.Run(name, func(t *testing.T) {
			b := newBuilder().fixed("abcdefg", 500, false)
			sound := b.size
			spoil(b)
			if inflated := roundTrip(t, b.fixed("more", 100, true).bytes()); inflated != sound {
				t.Errorf("%d bytes inflated, want %d", inflated, sound)
			}
		})
	}
}

func TestSegmentsKeepWithinTheRoom(t *testing.T) {
	data := sample.Gzip(sample.Repeat(sample.Text(1, 2000), 100<<10), 6, 40)
	for room := 1; room < 2000; room += 7 {
		var scanner Scanner
		first := 900 + room%50
		scanner.Scan(data[:first], 1<<20)
		segments, size := scanner.Scan(data[first:], room)
		if size == 0 {
			t.Fatalf("nothing taken with a room of %d", room)
		}
		for _, s := range segments {
			size += s.Growth()
		}
		if size > room {
			t.Fatalf("%d bytes of text in a room of %d", size, room)
		}
	}
}

// BenchmarkWorstText runs the model where its chains are longest, with every token corrected to a literal.
func BenchmarkWorstText(b *testing.B) {
	const size = 64 << 10
	for _, alphabet := range []string{"ab", "aaaaaaab", "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaab"} {
		b.Run(fmt.Sprint(len(alphabet)), func(b *testing.B) {
			m := &model{text: append(sample.Letters(1, alphabet, size), make([]byte, piece.Slack)...)}
			b.SetBytes(size)
			for b.Loop() {
				m.begin(newSetting(15, 0), 0)
				for at := range size {
					m.guess(at, size)
					m.pending = 0
				}
			}
		})
	}
}
