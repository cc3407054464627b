package training

import (
	"slices"
	"strings"
	"testing"

	"github.com/plzw/plzw/cmd/plzw/internal/options"
	generated "github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw"
)

func TestTheTrialTellsHarmFromNoGain(t *testing.T) {
	text, noise := generated.Text(1, 5000), generated.Random(1, 5000)
	for _, c := range []struct {
		dictionary, held []byte
		warning          string
	}{
		{text, text, ""},
		{text, noise, "there is next to nothing to gain"},
		{noise, text, "it does harm"},
	} {
		d, err := lzw.NewDictionary(c.dictionary)
		if err != nil {
			t.Fatal(err)
		}
		var r Result
		samples := NewSamples(new(options.Options), 1)
		samples.opts.Level = lzw.DefaultCompression
		if _, err := samples.try(&r, d, slices.Collect(slices.Chunk(c.held, 100))); err != nil {
			t.Fatal(err)
		}
		if got := strings.Join(r.Warnings, ""); !strings.HasPrefix(got, c.warning) || c.warning == "" && got != "" {
			t.Errorf("the warning is %q, want %q", got, c.warning)
		}
	}
}
