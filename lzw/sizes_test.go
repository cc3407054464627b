package lzw_test

import (
	"bytes"
	"compress/gzip"
	"math"
	"testing"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw"
)

// TestSizesOfGeneratedData catches a change that costs size, where no corpus is
// at hand. After one that gains, lower the figures.
func TestSizesOfGeneratedData(t *testing.T) {
	t.Parallel()
	const size = 1 << 20
	for _, input := range []struct {
		sample.File
		sizes [lzw.BestCompression]int // from level 1 up
	}{
		{sample.File{Name: "text", Data: sample.Text(1, 2*size)},
			[...]int{590980, 631293, 565801, 523051, 506949, 505728, 488895, 460082, 446819}},
		{sample.File{Name: "short text", Data: sample.Text(2, 8000)},
			[...]int{3829, 3054, 2801, 2747, 2755, 2755, 2680, 2667, 2649}},
		{sample.File{Name: "records", Data: sample.Records(1, size)},
			[...]int{139997, 152998, 69102, 65425, 64078, 64970, 63867, 60805, 59817}},
		{sample.File{Name: "x86", Data: sample.X86(1, size/4)},
			[...]int{137700, 114825, 87498, 83072, 82858, 81622, 80754, 74463, 78379}},
		{sample.File{Name: "ARM64", Data: sample.ARM64(1, size/4)},
			[...]int{132513, 103256, 86816, 81963, 82928, 81588, 74935, 74456, 76261}},
	} {
		for i, want := range input.sizes {
			level := lzw.BestSpeed + i
			if testing.Short() && level > 6 && len(input.Data) >= size {
				continue
			}
			if _, got := roundTripAll(t, []sample.File{input.File}, lzw.WriterConfig{},
				level); math.Abs(float64(got)/float64(want)-1) > 0.01 {
				t.Errorf("%s at level %d: %d bytes, want within 1 %% of %d", input.Name, level, got, want)
			}
		}
	}
}

func TestRandomLettersAreAsSmallAsWithGzip(t *testing.T) {
	t.Parallel()
	const capitals, digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZ", "0123456789"
	for name, alphabet := range map[string]string{
		"base64": capitals + "abcdefghijklmnopqrstuvwxyz" + digits + "+/",
		"base32": capitals + "234567",
		"hex":    digits + "abcdef",
		"DNA":    "ACGT",
	} {
		for _, size := range []int{30_000, 500_000} {
			data := sample.Letters(1, alphabet, size)
			var zipped bytes.Buffer
			z := gzip.NewWriter(&zipped)
			must(z.Write(data))
			succeed(t, z.Close())
			if _, got := roundTripAll(t, []sample.File{{Name: name, Data: data}}, lzw.WriterConfig{},
				lzw.DefaultCompression); got > zipped.Len()+zipped.Len()/100 {
				t.Errorf("%d bytes of %s: %d bytes, over 1 %% more than gzip's %d", size, name, got, zipped.Len())
			}
		}
	}
}
