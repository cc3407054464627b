package tables

import (
	"bytes"
	"testing"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw/internal/basics/bitio"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
	"github.com/plzw/plzw/lzw/internal/transform/column"
	"github.com/plzw/plzw/lzw/internal/transform/estimate"
)

// FuzzRoundTrip takes any lines for a table, whether or not they look like one.
func FuzzRoundTrip(f *testing.F) {
	for seed := range uint64(30) {
		f.Add(sample.Letters(seed, "0000123456789,,, .-\n\"x"[:13+seed%9], 900), uint8(seed))
	}
	f.Add(sample.Table(1, 4000), uint8(10))
	f.Add(sample.Log(1, 4000), uint8(11))
	finder := Grouper{Parser: new(estimate.Parser)}
	var (
		encoder Encoder
		decoder Decoder
		w       column.Writer
		r       column.Reader
	)
	f.Fuzz(func(t *testing.T, text []byte, dialect uint8) {
		text = sample.GuardedCopy(t, append(bytes.Clone(text[:textLength(text)]), '\n'), piece.Slack)
		d := Dialect{Separator: ", "[dialect%2], Quotes: dialect%4 == 2, Fields: 1 + int(dialect/2)}
		var layout, read Layout
		finder.Group(&layout, d, text, quickSample)
		w.Reset(false)
		w.BeginSpan()
		encoder.Encode(&w, &layout, d, text)
		var description bitio.Writer
		layout.Write(&description)
		withAndWithoutAssembly(func() {
			got := sample.GuardedCopy(t, make([]byte, len(text)), piece.Slack)
			r.Reset(sample.GuardedCopy(t, w.Text, piece.Slack), sample.GuardedCopy(t, w.Side.Payload, piece.Slack))
			for _, err := range []error{read.Read(&bitio.Reader{Payload: description.Payload}), r.BeginSpan(),
				decoder.Decode(got, &read, &r), r.Finish()} {
				if err != nil {
					t.Fatal(err)
				}
			}
			if !bytes.Equal(got, text) {
				t.Fatalf("got %q", got)
			}
		})
	})
}
