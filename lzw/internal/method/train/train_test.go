package train

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
	"github.com/plzw/plzw/lzw/internal/method/preset"
)

const shared = `","country":"Norway","status":"delivered"}`

func records(first, count int) (all [][]byte) {
	for i := first; i < first+count; i++ {
		all = append(all, fmt.Appendf(nil, `{"order":%d,"key":"%x%s`, 7919*i, sample.Random(uint64(i), 6), shared))
	}
	return all
}

func TestADictionaryShrinksRecordsThatItHasNotSeen(t *testing.T) {
	file, err := Dictionary(t.Context(), records(0, 300), DefaultSize)
	if err != nil {
		t.Fatal(err)
	}
	d, err := preset.Load(file)
	if err != nil {
		t.Fatal(err)
	}
	holdsShared := func(e preset.Entry) bool { return bytes.Contains(d.Text[e.Start:][:e.Length], []byte(shared)) }
	if !slices.ContainsFunc(d.Entries, holdsShared) {
		t.Errorf("none of %d entries holds what all records end with", len(d.Entries))
	}
	e := preset.Encoder{Dictionary: d, Parser: preset.Parser{Hops: 4}}
	for _, record := range records(300, 20) {
		// The key and the order's number hold about 9 bytes.
		if size := len(e.Encode(nil, slices.Grow(record, piece.Slack), 0, len(record))); size > 16 {
			t.Errorf("%s takes %d bytes", record, size)
		}
	}
}

func TestTheFileKeepsToItsSizeAndIsAlwaysTheSame(t *testing.T) {
	samples := slices.Collect(slices.Chunk(sample.Text(1, 60_000), 300))
	for _, size := range []int{MinSize, 3000, 10_000} {
		file, err := Dictionary(t.Context(), samples, size)
		if err != nil || len(file) > size || len(file) < size*9/10 {
			t.Errorf("%d bytes for a size of %d, and %v", len(file), size, err)
		}
		if again, _ := Dictionary(t.Context(), samples, size); !bytes.Equal(again, file) {
			t.Errorf("size %d: a second run gives another file", size)
		}
	}
}

func TestTheTextBeginsWithWhatMostSamplesShare(t *testing.T) {
	common, rare := sample.Random(1000, 40), sample.Random(1001, 40)
	samples := [][]byte{rare, rare}
	for i := range uint64(8) {
		samples = append(samples, slices.Concat(sample.Random(2*i, 30), common, sample.Random(2*i+1, 30)))
	}
	text, _ := chooseText(t.Context(), gather(samples, minSurvey), 2000)
	if at := bytes.Index(text, common); at < 0 || at > bytes.Index(text, rare) {
		t.Errorf("the text is %x, and should have %x before %x", text, common, rare)
	}
}

func TestRefusals(t *testing.T) {
	noise := slices.Collect(slices.Chunk(sample.Random(1, 50_000), 500))
	if _, err := Dictionary(t.Context(), noise, DefaultSize); !errors.Is(err, errNothingShared) {
		t.Errorf("noise: %v", err)
	}
	if _, err := Dictionary(t.Context(), records(0, MinSamples-1), DefaultSize); err == nil {
		t.Error("too few samples were taken")
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Dictionary(ctx, records(0, 50), DefaultSize); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}
