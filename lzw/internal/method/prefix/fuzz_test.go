package prefix

import (
	"bytes"
	"slices"
	"testing"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw/internal/basics/bitio"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
	"github.com/plzw/plzw/lzw/internal/transform"
)

func fuzzSeeds() [][]byte {
	return [][]byte{
		[]byte("abracadabra_cadabra_abra!"), make([]byte, 700), sample.Text(1, 3000), sample.Records(1, 2500),
		sample.X86(1, 6000), sample.ARM64(1, 6000), sample.Fibonacci(900),
		slices.Concat(sample.Random(1, 400), sample.Random(1, 400)),
	}
}

func FuzzPrefixPayload(f *testing.F)  { fuzzPayload(f, false) }
func FuzzContextPayload(f *testing.F) { fuzzPayload(f, true) }

// fuzzPayload holds the assembly, its Go twins and the reference to one verdict
// on any payload, as a block's first piece or after another.
func fuzzPayload(f *testing.F, contexts bool) {
	first := sample.Records(2, 600)
	history := encode(new(Encoder), 6, contexts, first)
	for _, seed := range fuzzSeeds() {
		f.Add(encode(new(Encoder), 6, contexts, seed)[0].payload, uint16(len(seed)-1), false)
		f.Add(encode(new(Encoder), 6, contexts, first, seed)[1].payload, uint16(len(seed)-1), true)
	}
	laned := sample.Repeat(sample.Text(1, 9000), 1<<16)
	f.Add(encode(new(Encoder), 2, contexts, laned)[0].payload, uint16(len(laned)-1), false)
	f.Fuzz(func(t *testing.T, payload []byte, size uint16, later bool) {
		pieces := []coded{{1 + int(size), payload}}
		if later {
			pieces = append(slices.Clone(history), pieces...)
		}
		want, wantErr := agree(t, contexts, pieces)
		if later {
			return
		}
		got, err := decodeGuarded(t, contexts, pieces[0])
		if (err == nil) != (wantErr == nil) || err == nil && !bytes.Equal(got, want) {
			t.Fatalf("before guard pages: other bytes, or %v for %v", err, wantErr)
		}
	})
}

// decodeGuarded decodes a first piece with every buffer that the assembly touches
// as small as it may be, before a guard page. A first try tells the sizes.
func decodeGuarded(t *testing.T, contexts bool, p coded) ([]byte, error) {
	var d Decoder
	_, _ = decode(&d, contexts, []coded{p}) // The second try gives the verdict.
	r := &d.payload
	if d.plain.table != nil {
		d.plain.firstProven = uint32(firstEntry + len(r.symbols) + len(r.literals) + tableSlack)
		d.plain.table = sample.Guarded[uint32](t, int(d.plain.firstProven)+2*len(r.symbols)+tableSlack)
	}
	r.symbols, r.literals = sample.Guarded[byte](t, len(r.symbols)),
		sample.Guarded[byte](t, len(r.literals)+piece.Slack)
	for _, n := range []*numbers{&r.runs, &r.extensions, &r.resumes} {
		n.values = sample.Guarded[uint32](t, len(n.values)+batchSize+lookAhead)
	}
	text := sample.Guarded[byte](t, p.size+piece.Slack)[:p.size]
	stage := transform.Decoder{Method: &d}
	return text, stage.Decode(text, 0, sample.GuardedCopy(t, p.payload, 0))
}

// guardedEncoder puts the history before a guard page, since the parsers read it without bounds checks.
type guardedEncoder struct {
	Encoder
	padded []byte
}

func (e *guardedEncoder) Encode(out *bitio.Writer, h piece.History, limit int) {
	copy(e.padded, h.Padded[:len(h.Padded)+piece.Slack])
	h.Padded = e.padded[:len(h.Padded)]
	e.Encoder.Encode(out, h, limit)
}

func FuzzRoundTrip(f *testing.F) {
	for i, seed := range fuzzSeeds() {
		f.Add(seed, uint8(3*i), uint16(700*i))
	}
	f.Fuzz(func(t *testing.T, data []byte, setting uint8, flushEvery uint16) {
		level, contexts := int(setting%10), setting/10%2 == 1
		parts := slices.Collect(slices.Chunk(data, max(int(flushEvery), len(data)/100, 1)))
		e := guardedEncoder{padded: sample.Guarded[byte](t, 1+len(data)+piece.Slack)}
		pieces := encode(&e, level, contexts, parts...)
		for _, p := range pieces {
			if len(p.payload) > piece.MaxPayload(p.size) {
				t.Fatalf("a payload of %d bytes for %d", len(p.payload), p.size)
			}
		}
		if got, err := decode(new(Decoder), contexts, pieces); err != nil || !bytes.Equal(got, data) {
			t.Fatalf("wrong bytes, or %v", err)
		}
	})
}
