package spec

import (
	"bytes"
	"errors"
	"io"
	"os"
	"slices"
	"testing"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw"
)

var farText = sample.Text(1, 200)

// A farCase changes a valid stream of two blocks. The first keeps farText, and p, the second's one piece, copies 40
// bytes from its byte 10, after 5 kept bytes. The base is farText too.
type farCase struct {
	name   string
	rule   string // that it breaks, if any
	change func(s *forgedStream, p *forgedPiece)
}

func (c farCase) file() []byte {
	second := []forgedPiece{{
		sources: []forgedSource{{400, 50, farText[10:50]}},
		copies:  []forgedCopy{{gap: 5, length: 40, origin: 3, x: 10}},
		kept:    []byte("kept bytes"),
	}}
	s := forgedStream{version: 3, limits: 0x0E, scheme: 0x11, blocks: [][]forgedPiece{{{kept: farText}}, second}}
	c.change(&s, &second[0])
	return s.bytes()
}

// fromBase makes p copy from the base instead.
func fromBase(s *forgedStream, p *forgedPiece) { s.version, p.sources[0].name = 0x83, 1 }

// spaced puts blocks that keep so many bytes each between the two.
func spaced(blocks, size int) func(*forgedStream, *forgedPiece) {
	return func(s *forgedStream, p *forgedPiece) {
		s.blocks = slices.Insert(s.blocks, 1, slices.Repeat([][]forgedPiece{{{kept: make([]byte, size)}}}, blocks)...)
		p.sources[0].name += int64(2 * blocks * size)
	}
}

// preceded puts a piece that keeps so many bytes before p, in its block.
func preceded(size int) func(*forgedStream, *forgedPiece) {
	return func(s *forgedStream, p *forgedPiece) { s.blocks[1] = []forgedPiece{{kept: make([]byte, size)}, *p} }
}

// grown makes the second block 2^24 bytes of copies, and then so many kept bytes.
func grown(more int) func(*forgedStream, *forgedPiece) {
	return func(s *forgedStream, _ *forgedPiece) {
		zeros := make([]byte, pieceSize)
		s.limits, s.blocks[0][0].kept = 0xFE, zeros
		s.blocks[1] = slices.Repeat([]forgedPiece{{
			sources: []forgedSource{{2 * pieceSize, pieceSize, zeros}}, copies: []forgedCopy{{length: pieceSize}},
		}}, segmentSize/pieceSize)
		if more > 0 {
			s.blocks[1] = append(s.blocks[1], forgedPiece{kept: zeros[:more]})
		}
	}
}

// shifted makes p's copy one of origin 2, from a first block that is long enough for any.
func shifted(folded int) func(*forgedStream, *forgedPiece) {
	return func(s *forgedStream, p *forgedPiece) {
		text := sample.Text(2, 9000)
		s.blocks[0][0].kept = text
		p.sources[0] = forgedSource{18000, 9000, text[folded/2:][:40]}
		p.copies[0].origin, p.copies[0].x = 2, folded
	}
}

const (
	inExtent     = "a copy lies within its source's extent"
	earlierBlock = "a source is an earlier block"
	farScheme    = "with far copies, the scheme is from 11 to 18"
	inWindow     = "a copy lies within the window"
	recentBlock  = "up to 65,536 blocks have kept bytes after a source"
	inBounds     = "a payload's length is within bounds"
	sourceSum    = "a source's checksum is the CRC of its copies"
)

var farCases = []farCase{
	{"as it is", "", func(*forgedStream, *forgedPiece) {}},
	{"block limit 25", "the block limit is from 10 to 24", func(s *forgedStream, _ *forgedPiece) { s.limits = 0x0F }},
	{"stored", "with far copies, no block is stored", func(s *forgedStream, _ *forgedPiece) { s.scheme = 0 }},
	{"scheme 01", farScheme, func(s *forgedStream, _ *forgedPiece) { s.scheme = 0x01 }},
	{"scheme 10", farScheme, func(s *forgedStream, _ *forgedPiece) { s.scheme = 0x10 }},
	{"scheme 19", farScheme, func(s *forgedStream, _ *forgedPiece) { s.scheme = 0x19 }},
	{"scheme 90", farScheme, func(s *forgedStream, _ *forgedPiece) { s.scheme = 0x90 }},
	{"version 2", "the scheme is neither 0 nor reserved", func(s *forgedStream, _ *forgedPiece) { s.version = 2 }},
	{"largest block", "", grown(0)},
	{"block too large", "a block is within the block limit", grown(1)},
	{"block limit kept", "", func(s *forgedStream, p *forgedPiece) { s.limits, p.kept = 0, make([]byte, 1024) }},
	{"too much kept", "a block keeps no more than the block limit", func(s *forgedStream, p *forgedPiece) {
		s.limits = 0
		preceded(1015)(s, p)
	}},

	{"bytes after all copies", "a piece that is all copies ends with its list", func(_ *forgedStream, p *forgedPiece) {
		p.kept, p.stray, p.copies[0].gap = nil, []byte{0}, 0
	}},
	{"no payload for kept bytes", inBounds, func(_ *forgedStream, p *forgedPiece) { p.kept, p.sizeError = nil, 5 }},
	{"long payload", inBounds, func(_ *forgedStream, p *forgedPiece) { p.stray = make([]byte, 16) }},
	{"short piece", "a piece has exactly its size", func(_ *forgedStream, p *forgedPiece) { p.sizeError = 1 }},
	{"piece's checksum", "a checksum is the CRC of the block so far", func(_ *forgedStream, p *forgedPiece) {
		p.sumError = 2
	}},
	{"source's checksum", sourceSum, func(_ *forgedStream, p *forgedPiece) { p.sources[0].copied = farText[:40] }},

	{"base", "", fromBase},
	{"base's checksum", wrongBase, func(s *forgedStream, p *forgedPiece) { fromBase(s, p); p.copies[0].x = 9 }},
	{"base too short", wrongBase, func(s *forgedStream, p *forgedPiece) { fromBase(s, p); p.sources[0].name = 3 }},
	{"base shorter than the extent", "", func(s *forgedStream, p *forgedPiece) {
		fromBase(s, p)
		p.sources[0].extent = segmentSize
	}},
	{"extent too large", "an extent is at most 2^24", func(s *forgedStream, p *forgedPiece) {
		fromBase(s, p)
		p.sources[0].extent = segmentSize + 1
	}},
	{"last segment", wrongBase, func(s *forgedStream, p *forgedPiece) {
		fromBase(s, p)
		p.sources[0].name = 1<<39 - 1
	}},
	{"segment at 2^62", "a source in the base starts below 2^62", func(s *forgedStream, p *forgedPiece) {
		fromBase(s, p)
		p.sources[0].name = 1<<39 + 1
	}},
	{"base in version 3", "only a patch copies from a base", func(_ *forgedStream, p *forgedPiece) {
		p.sources[0].name = 1
	}},

	{"too many sources", "a piece has eight bytes for each source", func(_ *forgedStream, p *forgedPiece) {
		p.kept, p.copies[0] = nil, forgedCopy{length: 8}
		p.sources = append(p.sources, p.sources[0])
	}},
	{"name 0", earlierBlock, func(_ *forgedStream, p *forgedPiece) { p.sources[0].name = 0 }},
	{"name within a block", earlierBlock, func(_ *forgedStream, p *forgedPiece) { p.sources[0].name = 398 }},
	{"name before the stream", earlierBlock, func(_ *forgedStream, p *forgedPiece) { p.sources[0].name = 402 }},
	{"extent of the whole block", "", func(_ *forgedStream, p *forgedPiece) { p.sources[0].extent = 200 }},
	{"extent beyond the block", "a block has its source's extent", func(_ *forgedStream, p *forgedPiece) {
		p.sources[0].extent = 201
	}},
	{"fewer copies than sources", "each source has a copy", func(_ *forgedStream, p *forgedPiece) {
		p.sources = append(p.sources, forgedSource{name: 400})
	}},
	{"idle source", "each source has a copy", func(_ *forgedStream, p *forgedPiece) {
		p.sources = []forgedSource{{400, 58, farText[10:58]}, {name: 400}}
		p.copies = append(p.copies, forgedCopy{length: 8})
	}},

	{"greatest orders", "", func(_ *forgedStream, p *forgedPiece) { p.g, p.l = 11, 11 }},
	{"order of gaps", "an order is at most 11", func(_ *forgedStream, p *forgedPiece) { p.g = 12 }},
	{"order of lengths", "an order is at most 11", func(_ *forgedStream, p *forgedPiece) { p.l = 12 }},
	{"padding", "padding is zeros", func(_ *forgedStream, p *forgedPiece) { p.padding = 1 }},
	{"copy at the piece's end", "", func(_ *forgedStream, p *forgedPiece) { p.copies[0].gap = 10 }},
	{"copy beyond it", "a copy ends within its piece", func(_ *forgedStream, p *forgedPiece) { p.copies[0].gap = 11 }},
	{"largest gap", "a copy ends within its piece", func(_ *forgedStream, p *forgedPiece) {
		p.g, p.copies[0].gap = 11, 1<<30
	}},
	{"greatest shift", "", shifted(1<<14 - 2)},
	{"shift too great", "a shift is below 2^14", shifted(1 << 14)},
	{"negative from", inExtent, shifted(1)},
	{"copy beyond the extent", inExtent, func(_ *forgedStream, p *forgedPiece) {
		p.copies[0].origin, p.sources[0] = 0, forgedSource{400, 44, farText[5:45]}
	}},
	{"copy longer than the extent", inExtent, func(_ *forgedStream, p *forgedPiece) {
		p.copies[0].x, p.sources[0] = 0, forgedSource{400, 39, farText[:40]}
	}},

	{"window's edge", "", spaced(1, 1<<16-190)},
	{"beyond the window", inWindow, spaced(1, 1<<16-189)},
	{"window's edge in a later piece", "", preceded(1<<16 - 190)},
	{"beyond the window in a later piece", inWindow, preceded(1<<16 - 189)},
}

func TestBothDecodersKeepTheRulesOfFarCopies(t *testing.T) {
	cases := farCases
	if os.Getenv("PLZW_LONG") != "" {
		widely := func(blocks int) func(*forgedStream, *forgedPiece) {
			return func(s *forgedStream, p *forgedPiece) { s.limits = 0xFE; spaced(blocks, 1)(s, p) }
		}
		cases = append(slices.Clone(cases),
			farCase{"oldest block", "", widely(blocksInWindow)},
			farCase{"block too old", recentBlock, widely(blocksInWindow + 1)})
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			file := c.file()
			want, err := decodeGiven(given{base: farText}, file, tally{})
			if c.rule == "" && err != nil || c.rule != "" && !errors.Is(err, breach(c.rule)) {
				t.Fatalf("the second decoder says %v", err)
			}
			for how, read := range productReaders {
				got, err := read(lzw.ReaderConfig{Base: bytes.NewReader(farText)}, file)
				switch {
				case c.rule == "" && (err != nil || !bytes.Equal(got, want)):
					t.Errorf("%s: wrong bytes, or %v", how, err)
				case c.rule == "" || how == "ReaderAt" && (c.rule == inWindow || c.rule == recentBlock):
				case err == nil || errors.Is(err, lzw.ErrBase) != (c.rule == wrongBase):
					t.Errorf("%s: %v", how, err)
				}
			}
		})
	}
}

var productReaders = map[string]func(lzw.ReaderConfig, []byte) ([]byte, error){
	"Decompress": func(c lzw.ReaderConfig, file []byte) ([]byte, error) { return c.Decompress(nil, file) },
	"Reader with threads": func(c lzw.ReaderConfig, file []byte) ([]byte, error) {
		c.Threads = 3
		r, err := c.NewReader(bytes.NewReader(file))
		if err != nil {
			return nil, err
		}
		return io.ReadAll(r)
	},
	"ReaderAt": func(c lzw.ReaderConfig, file []byte) ([]byte, error) {
		r, err := c.NewReaderAt(bytes.NewReader(file), int64(len(file)))
		if err != nil {
			return nil, err
		}
		return io.ReadAll(io.NewSectionReader(r, 0, r.Size()))
	},
	"Recover": func(c lzw.ReaderConfig, file []byte) ([]byte, error) {
		var restored bytes.Buffer
		report, err := c.RecoverReport(&restored, bytes.NewReader(file))
		if err == nil && len(report.Losses)+len(report.Repairs)+len(report.Harmless) > 0 {
			err = lzw.ErrCorrupt
		}
		return restored.Bytes(), err
	},
}
