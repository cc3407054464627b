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
	report, err := Plan{
		Sets:     setOf(t, sample.Text(1, 1000), sample.Text(2, 3000)),
		Codecs:   []codec.Codec{copier("a", &log), copier("b", &log)},
		Runs:     3,
		Widths:   []int{12, StandardBits},
		Explain:  true,
		Progress: func(d, t int64) { done, total = d, t },
	}.Run(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	if want := "ab" + "ababab" + "ababab"; log != want {
		t.Errorf("turns: %s, want %s", log, want)
	}
	if done == 0 || done != total {
		t.Errorf("progress ended at %d of %d", done, total)
	}
	sum, files := report.Sets[0].Total, report.Sets[0].PerFile
	repeated := Result{4000, Times{4000, 4000, 4000}, Times{8000, 8000, 8000}}
	for _, got := range []Result{sum.Results["a"], sum.Results["b"], report.Total.Results["b"]} {
		if !reflect.DeepEqual(got, repeated) {
			t.Errorf("total: %v, want %v", got, repeated)
		}
	}
	baseline := sum.Results[Baseline].Size
	if sum.Size != 4000 || baseline == 0 ||
		baseline != files[0].Results[Baseline].Size+files[1].Results[Baseline].Size {
		t.Errorf("total of %d bytes has the baseline %d", sum.Size, baseline)
	}
	for _, width := range []int{12, StandardBits} {
		sizes := sum.PhaseIn(width)
		fixed, flat, ideal := sizes[0], sizes[1], sizes[len(Codes)]
		if ideal == 0 || ideal >= fixed || flat >= fixed ||
			flat != files[0].PhaseIn(width)[1]+files[1].PhaseIn(width)[1] {
			t.Errorf("at %d bits: %v", width, sizes)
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
	plan := Plan{Sets: setOf(t, []byte("one"), []byte("two")), Runs: 1, Explain: true,
		Progress: func(int64, int64) { cancel() }}
	if _, err := plan.Run(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestTimes(t *testing.T) {
	times := Times{5 * time.Second, time.Second, 2 * time.Second}
	if spread := times.Spread(); times.Speed(10e6) != 5 || spread != 100 {
		t.Errorf("speed %v, spread %v", times.Speed(10e6), spread)
	}
	if median := (Times{8, 1, 2, 4}).Median(); median != 3 {
		t.Errorf("median of four: %v", median)
	}
}

func TestMeanIsGeometric(t *testing.T) {
	if mean := GeometricMean([]float64{2, 8}); math.Abs(mean-4) > 1e-9 {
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
		config := lzw.WriterConfig{Method: lzw.MethodClassic, Code: lzw.CodeFixed, Bits: test.bits,
			BlockSize: blockSize}
		stream, err := config.Compress(nil, data, lzw.BestSpeed)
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
