package measure

import (
	"context"
	"errors"
	"math"
	"math/bits"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/plzw/plzw/bench/internal/codec"
	"github.com/plzw/plzw/bench/internal/input"
	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw"
)

func setOf(t *testing.T, contents ...[]byte) []input.Set {
	dir := t.TempDir()
	for i, data := range contents {
		if err := os.WriteFile(filepath.Join(dir, "file"+strconv.Itoa(i)), data, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	sets, err := input.Resolve([]string{dir}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return sets
}

// copier is a codec that stores its input and logs its turns. It claims to take
// 1 ns a byte to compress and 2 ns to decompress.
func copier(name string, log *string) codec.Codec {
	return codec.Codec{
		Name: name,
		Compress: func(_ context.Context, dst, src []byte) ([]byte, time.Duration, error) {
			*log += name
			return append(dst, src...), time.Duration(len(src)), nil
		},
		Decompress: func(_ context.Context, dst, src []byte) ([]byte, time.Duration, error) {
			return append(dst, src...), time.Duration(2 * len(src)), nil
		},
	}
}

func TestRunInterleavesAndSums(t *testing.T) {
	var log string
	var done, total int64
	slow := copier("c", &log)
	slow.Once = true
	report, err := Plan{
		Sets:       setOf(t, sample.Text(1, 1000), sample.Text(2, 3000)),
		Codecs:     []codec.Codec{copier("a", &log), copier("b", &log), slow},
		Runs:       3,
		Widths:     []int{12, StandardBits},
		Transforms: true,
		Progress:   func(d, t int64) { done, total = d, t },
	}.Run(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	if want := "abc" + "abcabab" + "abcabab"; log != want {
		t.Errorf("turns: %s, want %s", log, want)
	}
	if done == 0 || done != total {
		t.Errorf("progress ended at %d of %d", done, total)
	}
	sum, files := report.Sets[0].Total, report.Sets[0].PerFile
	repeated := Result{4000, Times{4000, 4000, 4000}, Times{8000, 8000, 8000}}
	want := map[string]Result{"a": repeated, "b": repeated, "c": {4000, Times{4000}, Times{8000}}}
	if !reflect.DeepEqual(sum.Results, want) {
		t.Errorf("total: %v, want %v", sum.Results, want)
	}
	if sum.Size != 4000 || sum.Baseline == 0 || sum.Baseline != files[0].Baseline+files[1].Baseline {
		t.Errorf("total of %d bytes has the baseline %d", sum.Size, sum.Baseline)
	}
	for i, width := range []int{12, StandardBits} {
		row := sum.PhaseIn[i]
		fixed, flat := row.Sizes[0], row.Sizes[1]
		if row.Bits != width || row.Ideal == 0 || row.Ideal >= fixed || flat >= fixed ||
			flat != files[0].PhaseIn[i].Sizes[1]+files[1].PhaseIn[i].Sizes[1] {
			t.Errorf("phase-in row %+v", row)
		}
	}
}

func TestOutputIsVerified(t *testing.T) {
	var log string
	lazy := copier("lazy", &log)
	lazy.Decompress = func(_ context.Context, dst, src []byte) ([]byte, time.Duration, error) {
		return dst[:len(src)], 1, nil // whatever the codec before it left there
	}
	plan := Plan{Sets: setOf(t, []byte("text")), Codecs: []codec.Codec{copier("a", &log), lazy}, Runs: 1}
	_, err := plan.Run(t.Context())
	if err == nil || !strings.Contains(err.Error(), "file0: lazy: the decompressed bytes differ") {
		t.Errorf("got %v", err)
	}
}

func TestCancel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	plan := Plan{Sets: setOf(t, []byte("one"), []byte("two")), Runs: 1, Transforms: true,
		Progress: func(int64, int64) { cancel() }}
	if _, err := plan.Run(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestTimes(t *testing.T) {
	times := Times{5 * time.Second, time.Second, 2 * time.Second}
	if spread, ok := times.Spread(); times.Speed(10e6) != 5 || spread != 100 || !ok {
		t.Errorf("speed %v, spread %v", times.Speed(10e6), spread)
	}
	if median := (Times{8, 1, 2, 4}).Median(); median != 3 {
		t.Errorf("median of four: %v", median)
	}
	if _, ok := times[:1].Spread(); ok {
		t.Error("one run has a spread")
	}
}

func TestMeanIsGeometric(t *testing.T) {
	sets := []Set{{Total: Figures{Size: 2}}, {Total: Figures{Size: 8}}}
	if mean := Mean(sets, func(f Figures) float64 { return float64(f.Size) }); math.Abs(mean-4) > 1e-9 {
		t.Errorf("the mean of 2 and 8 is %v", mean)
	}
}

func TestIdealSize(t *testing.T) {
	// a, b, ab, aba: lg 256 + lg 257 + lg 258 + lg 259 is just over 32 bits.
	if got := slices.Collect(alphabets([]byte("abababa"), 12)); !slices.Equal(got, []uint32{256, 257, 258, 259}) {
		t.Errorf("alphabets %v", got)
	}
	if got := idealSize([]byte("abababa"), 12); got != 5 {
		t.Errorf("ideal size %d, want 5", got)
	}
}

// If alphabets parses as the real encoder does, it predicts the size under the
// fixed code, apart from the container.
func TestPhraseCountPredictsTheFixedCode(t *testing.T) {
	for _, test := range []struct{ bits, size int }{{9, 100_000}, {12, 100_000}, {16, 600_000}, {20, 600_000}} {
		data := sample.Text(1, test.size)
		config := lzw.WriterConfig{Method: lzw.MethodClassic, Code: lzw.CodeFixed, Bits: test.bits}
		stream, _, err := codec.Classic(config.Code, config.Bits, blockSize).Compress(t.Context(), nil, data)
		if err != nil {
			t.Fatal(err)
		}
		predicted := 0
		for n := range alphabets(data, test.bits) {
			predicted += bits.Len32(n - 1)
		}
		if framing := len(stream) - (predicted+7)/8; framing < 0 || framing > len(stream)/500 {
			t.Errorf("%d bits: predicted %d bytes, got %d", test.bits, predicted/8, len(stream))
		}
	}
}
