package block

import (
	"slices"

	"github.com/plzw/plzw/lzw/internal/memory"
	"github.com/plzw/plzw/phasein"
)

// sectionPhrases is how many phrases share one choice of prefix lengths.
const sectionPhrases = 1 << 13

// symbols collects values of a tiered code until it can choose the prefixes.
type symbols struct {
	tiers []uint8
	tails []phasein.Code
	code  phasein.Tiered
}

func (s *symbols) reset(capacity int) {
	s.tiers, s.tails = memory.Sized(s.tiers, capacity)[:0], memory.Sized(s.tails, capacity)[:0]
}

func (s *symbols) add(tier uint8, tail phasein.Code) {
	s.tiers, s.tails = append(s.tiers, tier), append(s.tails, tail)
}

// pack writes the prefix lengths, then all the prefixes, then all the tails.
func (s *symbols) pack(w *phasein.Writer) {
	var counts [phasein.MaxTiers]uint32
	for _, tier := range s.tiers {
		counts[tier%phasein.MaxTiers]++
	}
	must(s.code.Fit(counts[:]))

	var header [1 + phasein.MaxTiers]phasein.Code
	last := 0
	for tier := range phasein.MaxTiers {
		length := s.code.PrefixLen(tier)
		if header[1+tier] = phasein.Flat(uint32(length), phasein.MaxPrefixLen+1); length > 0 {
			last = tier
		}
	}
	header[0] = phasein.Flat(uint32(last), phasein.MaxTiers)
	must(w.Write(header[:2+last]...))
	must(w.WritePrefixes(&s.code, s.tiers))
	must(w.Write(s.tails...))
	s.reset(0)
}

// sectionWriter builds a payload in the tiered code, a section at a time.
type sectionWriter struct {
	out         phasein.Writer
	phrases     symbols
	lengths     symbols
	withLengths bool // the method has lengths
	hadLengths  bool // the last section had some
	runs        [][]byte
	packed      int // phrases
}

func (s *sectionWriter) begin(dst []byte, size int, withLengths bool) {
	s.out = *phasein.NewWriter(dst[:0], 8*countSize)
	s.phrases.reset(min(size, sectionPhrases))
	s.lengths.reset(min(size, sectionPhrases))
	s.withLengths, s.runs, s.packed = withLengths, s.runs[:0], 0
}

// addPhrase comes after the phrase's length and run, if it has them.
func (s *sectionWriter) addPhrase(tier uint8, tail phasein.Code) {
	if s.phrases.add(tier, tail); len(s.phrases.tiers) == sectionPhrases {
		s.pack()
	}
}

func (s *sectionWriter) pack() {
	s.packed += len(s.phrases.tiers)
	if s.withLengths {
		must(s.out.Write(phasein.Flat(uint32(len(s.lengths.tiers)), uint32(len(s.phrases.tiers)+1))))
	}
	if s.hadLengths = len(s.lengths.tiers) > 0; s.hadLengths {
		s.lengths.pack(&s.out)
	}
	s.phrases.pack(&s.out)
}

func (s *sectionWriter) finish() []byte {
	if len(s.phrases.tiers) > 0 {
		s.pack()
	}
	payload := putCount(s.out.Bytes(), s.packed)
	runBytes := 0
	for _, run := range s.runs {
		runBytes += len(run)
	}
	payload = slices.Grow(payload, runBytes)
	// The first run goes last, so that a decoder finds each without an offset.
	for _, run := range slices.Backward(s.runs) {
		payload = append(payload, run...)
	}
	clear(s.runs)
	return payload
}
