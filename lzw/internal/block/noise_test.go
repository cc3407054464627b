package block

import (
	"bytes"
	"slices"
	"testing"

	"github.com/plzw/plzw/internal/sample"
)

func encodedSize(t *testing.T, data []byte, options Options) int {
	t.Helper()
	payload, scheme := new(Encoder).Encode(nil, withSlack(data), options)
	if scheme.Method == Stored {
		return len(data)
	}
	if !bytes.Equal(checkDecoders(t, new(Decoder), payload, len(data), scheme), data) {
		t.Fatal("the payload does not decode to the data")
	}
	return len(payload)
}

func TestNoiseCostsLittleAndItsRepeatsAreFound(t *testing.T) {
	noise, text := sample.Random(1, 100_000), sample.Text(1, 20_000)
	var tokens []byte
	for _, pick := range sample.Random(2, 8000) {
		tokens = append(tokens, noise[16*int(pick):][:16]...)
	}
	for _, method := range []Method{Prefix, Context} {
		options := Options{Scheme{Method: method}, 19, 0}
		for name, c := range map[string]struct {
			data []byte
			most int
		}{
			"noise and text":  {slices.Concat(noise, text), len(noise)*101/100 + encodedSize(t, text, options)*105/100},
			"repeated noise":  {slices.Concat(noise, text[:777], noise, noise), len(noise) * 110 / 100},
			"short cycle":     {sample.Repeat(noise[:3001], 100_000), 10_000},
			"repeated tokens": {tokens, len(tokens) / 2},
		} {
			if got := encodedSize(t, c.data, options); got > c.most {
				t.Errorf("method %d, %s: %d bytes, want at most %d", method, name, got, c.most)
			}
		}
	}
}

func TestIncompressible(t *testing.T) {
	noise := sample.Random(1, 100_000)
	ramp := make([]byte, 100_000)
	for i := range ramp {
		ramp[i] = byte(i) + noise[i]%2
	}
	if !incompressible(noise) {
		t.Error("noise was not noticed")
	}
	for name, data := range map[string][]byte{
		"text": sample.Text(1, 100_000), "ramp": ramp, "cycle": sample.Repeat(noise[:5000], 100_000),
		"noise, then text": slices.Concat(noise, sample.Text(1, 50_000)),
	} {
		if incompressible(data) {
			t.Errorf("%s was taken for noise", name)
		}
	}
}
