package records

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw/internal/basics/bitio"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
	"github.com/plzw/plzw/lzw/internal/transform/column"
	"github.com/plzw/plzw/lzw/internal/transform/estimate"
	"github.com/plzw/plzw/lzw/internal/transform/finder"
)

var little = binary.LittleEndian

func withSlack(data []byte) []byte { return append(piece.Resize(nil, len(data))[:0], data...) }

// outcome is what became of some records.
type outcome struct {
	finder.Offer
	words string
	size  int // of the side data, and about what the method would make of the text
}

// takeApart goes the way of the search: probe, find, encode and describe. Then it goes back, as a decoder does.
func takeApart(t *testing.T, data []byte, at int) outcome {
	t.Helper()
	if !Probe(data[at:]) {
		t.Fatal("the probe does not fire")
	}
	out := new(column.Writer)
	scene := finder.Scene{Bytes: withSlack(data), Parser: new(estimate.Parser), Columns: out, Budget: 1 << 20}
	offers, _ := new(Finder).Find(&scene, at)
	if len(offers) != 1 {
		t.Fatalf("there are %d offers", len(offers))
	}
	span := scene.Bytes[offers[0].From:offers[0].To]
	var description bitio.Writer
	out.BeginSpan()
	offers[0].Layout.Encode(out, span)
	offers[0].Layout.Write(&description)

	var layout Layout
	var in column.Reader
	in.Reset(withSlack(out.Text), withSlack(out.Side.Payload))
	restored := piece.Resize(nil, len(span))
	err := errors.Join(layout.Read(&bitio.Reader{Payload: withSlack(description.Payload)}),
		in.BeginSpan(), layout.Decode(restored, &in), in.Finish())
	if err != nil || !bytes.Equal(restored, span) {
		t.Fatalf("other bytes came back, or %v", err)
	}
	return outcome{offers[0], layout.String(), len(out.Side.Payload) + int(scene.Price(out.Text)/estimate.Byte)}
}

func (o outcome) want(t *testing.T, words string, most int) {
	t.Helper()
	if words != "" && o.words != words || o.size > most {
		t.Errorf("found %q for %d bytes, want %q for at most %d", o.words, o.size, words, most)
	}
}

func TestASpanEndsWithItsRecords(t *testing.T) {
	const before, size, within = 20_001, 27 * 3000, 1024
	data := slices.Concat(sample.Text(1, before), sample.Catalogue(1, size), sample.Random(1, 30_000))
	got := takeApart(t, data, before+size/2)
	got.want(t, "records of 27 bytes", size/3)
	if from, to := got.From-before, got.To-before-size; max(from, -from, to, -to) > within {
		t.Errorf("the span's ends are off by %d and %d", from, to)
	}
}

func TestTextAndBlanksAreNotProbed(t *testing.T) {
	const size = 8 << 10
	others := [][]byte{sample.Text(1, size), sample.Table(1, size), sample.Random(1, size), make([]byte, size)}
	for i, data := range others {
		if Probe(data) {
			t.Errorf("the probe fires on sample %d", i)
		}
	}
}

func TestWideRecordsOfCounters(t *testing.T) {
	for _, width := range []int{24, 56, 64, 77, 100} {
		rng := rand.New(rand.NewPCG(uint64(width), 0))
		counters := make([]uint32, width)
		for i := range counters {
			counters[i] = rng.Uint32() >> (width % 2 * 20)
		}
		var data []byte
		for len(data)+4*width <= piece.MaxSize {
			for i := range counters {
				counters[i] += rng.Uint32N(16)
				data = little.AppendUint32(data, counters[i])
			}
		}
		// Each counter holds four bits.
		takeApart(t, data, 0).want(t, "", len(data)/8*110/100)
	}
}

func TestFloatsAreNotCutInHalves(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for _, draw := range []func(i int) float64{
		func(int) float64 { return rng.NormFloat64() / 50 },
		func(int) float64 { return rng.Float64() },
		func(i int) float64 { return 20 + 5*math.Sin(float64(i)/300) + rng.NormFloat64()/10 },
	} {
		data := []byte("odd")
		for i := range 30_000 {
			data = little.AppendUint32(data, math.Float32bits(float32(draw(i))))
		}
		takeApart(t, data, 0).want(t, "float32, little-endian", len(data)*85/100)
	}
}

func TestBlackMarginsDoNotHideAnImage(t *testing.T) {
	const row, margin = 609, 600 // in bytes
	photo := sample.Photo(1, 200*row)
	var framed []byte
	for pixels := range slices.Chunk(photo[len(photo)%row:], row) {
		framed = slices.Concat(framed, pixels, make([]byte, margin))
	}
	takeApart(t, framed, 0).want(t, "3 × uint8", takeApart(t, photo, 0).size*120/100)
}

func TestAMarkOfMissingDataCostsLittle(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	var data []byte
	height, holes := 1000, 0
	for range 60_000 {
		height += rng.IntN(3) - 1
		if rng.IntN(8) == 0 {
			data, holes = little.AppendUint16(data, 0x8000), holes+1
		} else {
			data = little.AppendUint16(data, uint16(height))
		}
	}
	takeApart(t, data, 0).want(t, "", 60_000*2/8+holes)
}

// These are as binary STL has them: a normal, three corners and two spare bytes.
func TestTrianglesKeepTheirCornersTogether(t *testing.T) {
	const count = 4000
	rng := rand.New(rand.NewPCG(1, 0))
	point := func() (point []byte) {
		for range 3 {
			point = little.AppendUint32(point, math.Float32bits(1+rng.Float32()))
		}
		return point
	}
	var data []byte
	corners := [][]byte{point(), point(), point()}
	for i := range count {
		rng.Shuffle(len(corners), func(a, b int) { corners[a], corners[b] = corners[b], corners[a] })
		corners[rng.IntN(3)] = point()
		for axis := range 3 {
			data = little.AppendUint32(data, math.Float32bits(float32(1+axis)+float32(i)/count))
		}
		data = append(append(data, bytes.Join(corners, nil)...), 0, 0)
	}
	// One new corner holds 9 bytes, and all three 26.
	takeApart(t, data, 0).want(t, "", count*18)
}

func TestBadLayoutsAreRefused(t *testing.T) {
	for _, fields := range [][]Field{
		{{Kind: Float, Width: 2}},
		{{Kind: Signed, Width: 9}},
		{{Kind: Bytes, Width: MaxSize}, {Kind: Bytes, Width: 1}},
	} {
		var description bitio.Writer
		(&Layout{Fields: fields}).Write(&description)
		if err := new(Layout).Read(&bitio.Reader{Payload: withSlack(description.Payload)}); !errors.Is(err, errLayout) {
			t.Errorf("%v: got %v", fields, err)
		}
	}
	pairs := Layout{Size: 2, Fields: []Field{{Kind: Bytes, Width: 2}}}
	if err := pairs.Decode(piece.Resize(nil, 7), new(column.Reader)); !errors.Is(err, errLayout) {
		t.Errorf("half a record: got %v", err)
	}
}
