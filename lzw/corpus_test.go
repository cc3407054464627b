package lzw_test

import (
	"bytes"
	"fmt"
	"os"
	"testing"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw"
)

// ceilings are the most bytes that a corpus may take, each file compressed alone.
// The levels' are about 0.5 % above their sizes.
var ceilings = map[string]map[string]int{
	"level 1": {"calgary": 1_248_000, "canterbury": 883_000, "large": 2_095_000, "silesia": 21_519_000, "logs": 849_000,
		"json": 2_932_000},
	"level 2": {"calgary": 1_143_000, "canterbury": 676_000, "large": 2_017_000, "silesia": 20_246_000, "logs": 462_000,
		"json": 2_067_000},
	"level 6": {"calgary": 963_000, "canterbury": 516_000, "large": 1_560_000, "silesia": 15_010_000, "logs": 268_000,
		"json": 1_211_000},
	"level 8": {"calgary": 891_000, "canterbury": 472_000, "large": 1_365_000, "silesia": 14_616_000, "logs": 246_000,
		"json": 1_153_000},
	"level 9": {"calgary": 865_000, "canterbury": 453_000, "large": 1_283_000, "silesia": 13_683_000, "logs": 240_000,
		"json": 1_128_000},
	// One byte less than lzw-ab takes.
	"20 bits": {"calgary": 1_240_042, "canterbury": 876_310, "large": 2_072_141, "silesia": 21_121_287},
}

func TestCorpora(t *testing.T) {
	t.Parallel()
	for _, corpus := range []string{"silesia", "large", "calgary", "canterbury", "logs", "json", "artificial"} {
		t.Run(corpus, func(t *testing.T) {
			if testing.Short() && corpus == "silesia" {
				t.Skip("too large for -short")
			}
			// All the settings take minutes on Silesia.
			isBrief := corpus == "silesia" && os.Getenv("PLZW_LONG") != "1"
			files := sample.Corpus(t, corpus)
			t.Parallel()
			measure := func(setting string, config lzw.WriterConfig, level int) (sizes []int, total int) {
				sizes, total = roundTripAll(t, files, config, level)
				t.Logf("%s: %d bytes", setting, total)
				if ceiling, ok := ceilings[setting][corpus]; ok && total > ceiling {
					t.Errorf("%s: %d bytes, want at most %d", setting, total, ceiling)
				}
				return sizes, total
			}

			below := 0
			for level := range lzw.BestCompression + 1 {
				if isBrief && level > 2 && level != 6 {
					continue
				}
				_, total := measure(fmt.Sprint("level ", level), lzw.WriterConfig{}, level)
				if level > 0 && total > below+below/200 {
					t.Errorf("level %d: %d bytes, over 0.5 %% more than the %d of the level below", level, total, below)
				}
				below = total
			}

			if isBrief {
				return
			}
			classic := func(setting string, code lzw.Code, bits int) ([]int, int) {
				return measure(setting, lzw.WriterConfig{Method: lzw.MethodClassic, Code: code, Bits: bits},
					lzw.DefaultCompression)
			}
			classic("20 bits", lzw.CodeAuto, 20)
			fixed, fixedTotal := classic("16 bits, fixed", lzw.CodeFixed, 16)
			flat, flatTotal := classic("16 bits, flat", lzw.CodeFlat, 16)
			for i, f := range files {
				if flat[i] > fixed[i] {
					t.Errorf("%s: %d bytes in the flat code, %d in the fixed", f.Name, flat[i], fixed[i])
				}
			}
			if corpus == "calgary" && flatTotal > fixedTotal-fixedTotal/40 {
				t.Errorf("the flat code's %d bytes are not 2.5 %% below the fixed code's %d", flatTotal, fixedTotal)
			}
		})
	}
}

// The ceilings are about 1 % above the sizes.
func TestCorporaWithColumns(t *testing.T) {
	t.Parallel()
	for corpus, ceiling := range map[string]int{"numbers": 5_350_000, "tables": 1_450_000, "logs": 269_000,
		"marked": 835_000, "json": 1_216_000, "missed": 1_490_000} {
		files := sample.Corpus(t, corpus)
		sizes, total := roundTripAll(t, files, lzw.WriterConfig{}, lzw.DefaultCompression)
		plain, _ := roundTripAll(t, files, lzw.WriterConfig{NoTransform: true}, lzw.DefaultCompression)
		t.Logf("%s: %d bytes", corpus, total)
		if total > ceiling {
			t.Errorf("%s: %d bytes, want at most %d", corpus, total, ceiling)
		}
		for i, f := range files {
			if sizes[i] > plain[i]+plain[i]/100 {
				t.Errorf("%s: %d bytes, and only %d without transforms", f.Name, sizes[i], plain[i])
			}
		}
	}
}

func roundTripAll(t *testing.T, files []sample.File, config lzw.WriterConfig, level int) (sizes []int, total int) {
	t.Helper()
	config.Threads = lzw.AllCores
	var packed bytes.Buffer
	var restored []byte
	z := must(config.NewWriterLevel(nil, level))
	for _, f := range files {
		packed.Reset()
		z.Reset(&packed)
		err := writeParts(z, f.Data)
		if err == nil {
			restored, err = lzw.Decompress(restored[:0], packed.Bytes())
		}
		wantBytes(t, fmt.Sprintf("%s at level %d with %+v", f.Name, level, config), restored, err, f.Data)
		sizes, total = append(sizes, packed.Len()), total+packed.Len()
	}
	return sizes, total
}
