package method_test

import (
	"bytes"
	"errors"
	"testing"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
	"github.com/plzw/plzw/lzw/internal/method"
	"github.com/plzw/plzw/lzw/internal/method/level"
)

func TestEverySchemeByteIsKnownOrRefused(t *testing.T) {
	var encoders method.Encoders
	var decoders method.Decoders
	for b := range 256 {
		scheme, err := method.ParseScheme(byte(b))
		if alone := b &^ 0x28; b&0x20 != 0 && alone >= 1 && alone <= 6 || b == 0x20 {
			if err != nil || scheme.Use == method.NoDictionary {
				t.Errorf("%#02x: %+v and error %v", b, scheme, err)
			}
			continue
		}
		if b == 7 || b == 8 {
			if err != nil || !scheme.Inflate || (method.Settings{Scheme: scheme}).InflatedSchemeByte() != byte(b) {
				t.Errorf("%#02x: %+v and error %v", b, scheme, err)
			}
			continue
		}
		if known := b <= 6 || b >= 0x80 && b <= 0xBF; !known {
			if !errors.Is(err, fault.ErrHeader) {
				t.Errorf("%#02x: %+v and error %v", b, scheme, err)
			}
			continue
		} else if err != nil {
			t.Fatalf("%#02x: %v", b, err)
		}
		settings, data := level.Settings(level.Default, scheme), bytes.Repeat([]byte("abc"), 40)
		if b == 5 || b == 6 {
			data = sample.Track(1, 8<<10)
		} else if scheme.Spans {
			data = sample.Sound(1, 8<<10)
		}
		text := piece.Resize(nil, len(data))
		copy(text, data)
		if scheme.Method.Compresses() {
			payload := encoders.Begin(settings).Encode(nil, text, 0, len(text))
			padded, got := piece.Resize(nil, len(payload)), piece.Resize(nil, len(text))
			copy(padded, payload)
			if err := decoders.Begin(scheme).Decode(got, 0, padded); err != nil || !bytes.Equal(got, text) {
				t.Errorf("%+v: no round trip: %v", scheme, err)
			}
		}
		if got := encoders.SchemeByte(settings); got != byte(b) {
			t.Errorf("%#02x is %+v, which is written as %#02x", b, scheme, got)
		}
	}
}
