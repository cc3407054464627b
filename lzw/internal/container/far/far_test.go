package far

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
)

func TestTheSpecificationsExample(t *testing.T) {
	want := List{
		Sources: []Source{{Extent: 290, Checksum: 0x44332211}},
		Copies:  []Copy{{At: 10, Length: 40, From: 200}, {At: 53, Length: 47, From: 243}},
	}
	list := want.Append(nil, 4096)
	page, err := os.ReadFile("../../../../docs/format/far.md")
	if spelt := fmt.Sprintf("% X", list); err != nil || !strings.Contains(string(page), spelt) {
		t.Errorf("the page lacks %s: %v", spelt, err)
	}
	var got List
	if length, err := got.Parse(append(list, 0xFF), 100, 4096); length != len(list) ||
		!slices.Equal(got.Sources, want.Sources) || !slices.Equal(got.Copies, want.Copies) {
		t.Errorf("%+v in %d bytes, and error %v", got, length, err)
	}
}

func TestListsThatPointOutsideAreRefused(t *testing.T) {
	source := Source{Extent: 100}
	for name, l := range map[string]struct {
		sources []Source
		copies  []Copy
	}{
		"its own block":          {[]Source{{Name: Name{Offset: 50}, Extent: 100}}, []Copy{{Length: 8}}},
		"before the stream":      {[]Source{{Name: Name{Offset: -1}, Extent: 100}}, []Copy{{Length: 8}}},
		"beyond the piece":       {[]Source{source}, []Copy{{At: 93, Length: 8}}},
		"beyond the extent":      {[]Source{source}, []Copy{{Length: 8}, {At: 8, Length: 8, From: 93}}},
		"before the source":      {[]Source{source}, []Copy{{At: 1, Length: 8, From: -1}}},
		"an extent beyond 2^24":  {[]Source{{Extent: 1<<24 + 1}}, []Copy{{Length: 8}}},
		"more sources than used": {[]Source{source, source}, []Copy{{Length: 8}}},
	} {
		list := List{Sources: l.sources, Copies: l.copies}
		if _, err := new(List).Parse(list.Append(nil, 50), 100, 50); !errors.Is(err, fault.ErrCorrupt) {
			t.Errorf("%s: error %v", name, err)
		}
	}
}

// FuzzList wants every list that is accepted to keep within its piece and sources, and to survive being rewritten.
func FuzzList(f *testing.F) {
	seed := List{
		Sources: []Source{{Extent: 900}, {Name{true, segmentSize}, 50, 7}},
		Copies:  []Copy{{3, 20, 0, 700}, {30, 9, 1, 4}, {40, 8, 0, 737}, {50, 8, 0, 700}},
	}
	f.Add(seed.Append(nil, 1000), uint32(100))
	var window Window
	window.Reset(MinWindow)
	window.Add(0, make([]byte, 1000))
	f.Fuzz(func(t *testing.T, payload []byte, size uint32) {
		var l, again List
		length, err := l.Parse(payload, int(size%piece.MaxSize), 1000)
		if err != nil {
			return
		}
		if _, err := again.Parse(l.Append(nil, 1000), piece.MaxSize, 1000); err != nil ||
			!slices.Equal(l.Copies, again.Copies) {
			t.Fatalf("%+v became %+v: %v", l, again, err)
		}
		a := Assembler{Base: bytes.NewReader(make([]byte, 100))}
		r := Recipe{Size: int(size % piece.MaxSize), List: payload[:length], BlockOffset: 1000}
		r.Kept = make([]byte, r.Size-l.Copied())
		if err := a.Begin(r); err != nil || len(a.Bytes) != r.Size {
			t.Fatalf("%d bytes, and error %v", len(a.Bytes), err)
		}
		if err := a.FillAll(&window); err != nil && !IsDamage(err) && !errors.Is(err, ErrBase) {
			t.Fatal(err)
		}
	})
}

func TestTheWindowHoldsJustItsSize(t *testing.T) {
	var w Window
	w.Reset(2 * MinWindow)
	data := sample.Random(1, 5*MinWindow)
	for offset := 0; offset < len(data); offset += 1024 {
		w.Add(int64(offset), data[offset:offset+1000])
		if filled := w.filled(); filled > min(2*w.end+MinWindow, 2*MinWindow) {
			t.Fatalf("%d bytes held for %d", filled, w.end)
		}
	}
	for offset := 0; offset < len(data); offset += 1024 {
		got, source := make([]byte, 900), Source{Name: Name{Offset: int64(offset)}, Extent: 1000}
		inside := (len(data)-offset)/1024*1000-100 <= 2*MinWindow
		if err := w.ReadKept(got, &source, 100); inside != (err == nil) ||
			inside && !bytes.HasPrefix(data[offset+100:], got) {
			t.Fatalf("the block at %d: wrong bytes, or error %v", offset, err)
		}
		source.Extent++
		if err := w.ReadKept(got, &source, 100); !errors.Is(err, fault.ErrCorrupt) {
			t.Fatalf("an extent beyond the block: error %v", err)
		}
	}
}

// BenchmarkFinder shows that no input is much slower than text. All but the first are made to be hard.
func BenchmarkFinder(b *testing.B) {
	const size, blockSize = 16 << 20, 1 << 20
	var g gears
	g.fill()
	// Every place of this is an anchor, as far as the spacing allows.
	var colliding []byte
	noise := sample.Random(1, 1<<22)
	for _, a := range g.scan(nil, noise, 1<<56) {
		colliding = append(colliding, noise[a.at-hashed:a.at]...)
	}
	edited := sample.Repeat(noise[:blockSize], size)
	for i, at := 0, blockSize; at < size; i, at = i+1, at+50+int(noise[i]%64) {
		edited[at]++
	}
	for name, data := range map[string][]byte{
		"text":        sample.Text(1, size),
		"zeros":       make([]byte, size),
		"period 3":    sample.Repeat([]byte("abc"), size),
		"period 33":   sample.Repeat(noise[:33], size),
		"two letters": sample.Letters(1, "ab", size),
		"one anchor":  sample.Repeat(append(colliding[:hashed:hashed], 0), size),
		"all anchors": sample.Repeat(colliding, size),
		"dense edits": edited,
	} {
		if name == "one anchor" {
			for i := hashed; i < size; i += hashed + 1 {
				data[i] = noise[i%len(noise)]
			}
		}
		b.Run(name, func(b *testing.B) {
			b.SetBytes(size)
			var f Finder
			block := make([]byte, 0, blockSize)
			for b.Loop() {
				f.Reset(size, nil)
				for original := range slices.Chunk(data, blockSize) {
					block = block[:0]
					for each := range slices.Chunk(original, piece.MaxSize) {
						start := len(block)
						_, kept, _ := f.Split(nil, append(block, each...)[start:])
						block = block[:start+kept]
					}
					f.EndBlock(block, blockSize)
				}
			}
		})
	}
}
