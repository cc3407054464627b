package block

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"os"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw/internal/fault"
)

// TestMain seeds the property tests; -rapid.seed picks other cases.
func TestMain(m *testing.M) {
	must(flag.Set("rapid.seed", "1"))
	if flag.Parse(); testing.Short() {
		must(flag.Set("rapid.checks", "40"))
	}
	os.Exit(m.Run())
}

func withSlack(data []byte) []byte {
	padded := Resize(nil, len(data))
	copy(padded, data)
	return padded
}

func referenceDecode(payload []byte, size int, scheme Scheme) ([]byte, error) {
	if scheme.Method == Classic {
		return referenceDecodeClassic(payload, size, scheme)
	}
	return referenceDecodePrefix(payload, size, scheme.Method)
}

func referenceEncode(data []byte, scheme Scheme) []byte {
	if scheme.Method == Classic {
		return referenceEncodeClassic(data, scheme)
	}
	return referenceEncodePrefix(data, scheme.Method)
}

// drawData joins pieces of text, noise, short cycles and copies of itself.
func drawData(t *rapid.T, pieceLimit int) (data []byte) {
	for range rapid.IntRange(1, 6).Draw(t, "pieces") {
		seed, size := rapid.Uint64().Draw(t, "seed"), rapid.IntRange(1, pieceLimit).Draw(t, "size")
		switch rapid.IntRange(0, 5).Draw(t, "kind") {
		case 0:
			data = append(data, sample.Random(seed, size)...)
		case 1:
			data = append(data, sample.Repeat(sample.Random(seed, 1+int(seed%40)), size)...)
		case 2:
			data = append(data, sample.Fibonacci(size)...)
		case 3:
			data = append(data, data[seed%uint64(len(data)+1):]...)
		case 4:
			data = append(data, make([]byte, size)...)
		default:
			data = append(data, sample.Text(seed, size)...)
		}
	}
	return append(data, rapid.SliceOfN(rapid.Byte(), 1, 20).Draw(t, "end")...)
}

func drawScheme(t *rapid.T, method Method) Scheme {
	if method != Classic {
		return Scheme{Method: method, Code: Tiered}
	}
	return Scheme{Classic, Fixed + Code(rapid.IntRange(0, 3).Draw(t, "code")), rapid.IntRange(MinBits, MaxBits).Draw(t, "bits")}
}

func forEachMethod(t *testing.T, property func(*rapid.T, Scheme)) {
	for name, method := range map[string]Method{"classic": Classic, "prefix": Prefix, "context": Context} {
		t.Run(name, func(t *testing.T) {
			rapid.Check(t, func(t *rapid.T) { property(t, drawScheme(t, method)) })
		})
	}
}

// checkDecoders fails unless both decoders reject the payload, or both give
// the same bytes, which it returns.
func checkDecoders(t interface{ Fatalf(string, ...any) }, d *Decoder, payload []byte, size int, scheme Scheme) []byte {
	want, wantErr := referenceDecode(payload, size, scheme)
	got, err := d.Decode(new(Output), withSlack(payload), size, scheme)
	if (err == nil) != (wantErr == nil) || err == nil && !bytes.Equal(got, want) || err != nil && !errors.Is(err, fault.ErrCorrupt) {
		t.Fatalf("the decoders differ on %+v: tuned %v, reference %v", scheme, err, wantErr)
	}
	return want
}

func TestTunedEncoderAgainstReference(t *testing.T) {
	var e Encoder
	var d Decoder
	forEachMethod(t, func(t *rapid.T, scheme Scheme) {
		data := drawData(t, 30000)
		options := Options{scheme, rapid.IntRange(9, 19).Draw(t, "table"), rapid.SampledFrom([]int{0, 0, 1, 8}).Draw(t, "lookahead")}
		payload, used := e.Encode(nil, withSlack(data), options)
		if fresh, _ := new(Encoder).Encode(nil, withSlack(data), options); !bytes.Equal(payload, fresh) {
			t.Fatal("a reused Encoder differs from a new one")
		}
		if used.Method == Stored {
			return
		}
		if !bytes.Equal(checkDecoders(t, &d, payload, len(data), used), data) {
			t.Fatal("the payload does not decode to the data")
		}
		if scheme.Method == Classic && !bytes.Equal(payload, referenceEncode(data, scheme)) {
			t.Fatal("the payload differs from the reference's")
		}
	})
}

func TestTunedDecoderAgainstReference(t *testing.T) {
	var d Decoder
	forEachMethod(t, func(t *rapid.T, scheme Scheme) {
		data := drawData(t, 2000)
		payload := referenceEncode(data, scheme)
		if !bytes.Equal(checkDecoders(t, &d, payload, len(data), scheme), data) {
			t.Fatal("the payload does not decode to the data")
		}
		for range 20 {
			damaged := slices.Clone(payload)
			damaged[rapid.IntRange(0, len(payload)-1).Draw(t, "byte")] ^= 1 << rapid.IntRange(0, 7).Draw(t, "bit")
			checkDecoders(t, &d, damaged, len(data), scheme)
			checkDecoders(t, &d, payload[:rapid.IntRange(0, len(payload)).Draw(t, "cut")], len(data), scheme)
		}
	})
}

// The tuned encoder may lose entries to hash collisions, but only a few.
func TestGreedyParseIsCloseToReference(t *testing.T) {
	data := sample.Text(1, 40000)
	for _, method := range []Method{Prefix, Context} {
		scheme := Scheme{Method: method, Code: Tiered}
		greedy, _ := new(Encoder).Encode(nil, withSlack(data), Options{scheme, 19, 0})
		ahead, _ := new(Encoder).Encode(nil, withSlack(data), Options{scheme, 19, 8})
		if exact := len(referenceEncode(data, scheme)); len(greedy) > exact*101/100 || len(ahead) >= exact {
			t.Errorf("method %d: greedy %d and lookahead %d bytes, against the reference's %d", method, len(greedy), len(ahead), exact)
		}
	}
}

func TestAutoPicksTheSmallestCode(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		data, scheme := withSlack(drawData(t, 5000)), drawScheme(t, Classic)
		one, oneScheme := new(Encoder).Encode(nil, data, Options{scheme, 19, 0})
		scheme.Code = Auto
		auto, autoScheme := new(Encoder).Encode(nil, data, Options{scheme, 19, 0})
		if oneScheme.Method != Stored && (autoScheme.Method == Stored || len(auto) > len(one)) {
			t.Fatalf("auto gave %d bytes, but code %d gives %d", len(auto), oneScheme.Code, len(one))
		}
		if autoScheme.Method != Stored && !bytes.Equal(checkDecoders(t, new(Decoder), auto, len(data), autoScheme), data) {
			t.Fatal("the payload does not decode to the data")
		}
	})
}

func TestSchemeBytes(t *testing.T) {
	known := 0
	for b := range 256 {
		scheme, err := ParseScheme(byte(b), 2, 1+max(1-b, 0))
		if errors.Is(err, fault.ErrHeader) {
			continue
		}
		if known++; err != nil || scheme.Byte() != byte(b) {
			t.Errorf("%#x came back as %#x, %v", b, scheme.Byte(), err)
		}
	}
	if known != 3+4*16 {
		t.Errorf("%d schemes are known", known)
	}
}

func fuzzDecoder(f *testing.F, schemes ...Scheme) {
	for i, scheme := range schemes {
		for _, data := range [][]byte{
			sample.Text(1, 700), sample.Fibonacci(3000), slices.Concat(make([]byte, 500), sample.Random(1, 1600)),
		} {
			payload, _ := new(Encoder).Encode(nil, withSlack(data), Options{scheme, 19, 0})
			f.Add(payload, uint16(len(data)-1), uint8(i))
		}
	}
	var d Decoder
	f.Fuzz(func(t *testing.T, payload []byte, size uint16, pick uint8) {
		checkDecoders(t, &d, payload, int(size)+1, schemes[int(pick)%len(schemes)])
	})
}

func FuzzClassic(f *testing.F) {
	var schemes []Scheme
	for code := Fixed; code <= Tiered; code++ {
		schemes = append(schemes, Scheme{Classic, code, 9}, Scheme{Classic, code, 20})
	}
	fuzzDecoder(f, schemes...)
}

func FuzzPrefix(f *testing.F)  { fuzzDecoder(f, Scheme{Method: Prefix, Code: Tiered}) }
func FuzzContext(f *testing.F) { fuzzDecoder(f, Scheme{Method: Context, Code: Tiered}) }

func FuzzEncode(f *testing.F) {
	f.Add(sample.Text(1, 500), uint8(0))
	f.Add(sample.Repeat(sample.Random(1, 1500), 4000), uint8(5))
	var e Encoder
	var d Decoder
	f.Fuzz(func(t *testing.T, data []byte, pick uint8) {
		options := Options{Scheme{Classic + Method(pick%3), Auto, MinBits + int(pick/16)}, 9 + int(pick/32), int(pick / 3 % 5)}
		payload, scheme := e.Encode(nil, withSlack(data), options)
		if scheme.Method != Stored && !bytes.Equal(checkDecoders(t, &d, payload, len(data), scheme), data) {
			t.Fatal(fmt.Sprint(options), "does not round-trip")
		}
	})
}
