package pattern

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/plzw/plzw/lzw/internal/basics/bitio"
)

func TestFloatsAreInferredAsTheyWerePrinted(t *testing.T) {
	single := func(x float64) float64 { return float64(float32(x)) }
	for name, c := range map[string]struct {
		want  source
		print func(x float64) string
	}{
		"float32, shortest as a float64": {fromFloat32, func(x float64) string {
			return fmt.Sprint(single(x))
		}},
		"float32, shortest": {fromFloat32, func(x float64) string {
			return fmt.Sprint(float32(x * x * x / 1e3))
		}},
		"float32, 12 digits": {fromFloat32, func(x float64) string {
			return fmt.Sprintf("%.12g", single(x))
		}},
		"float32, 9 decimals": {fromFloat32, func(x float64) string {
			return fmt.Sprintf("%14.9f,", single(x))
		}},
		"float32, 19 digits": {fromFloat32, func(x float64) string {
			return fmt.Sprintf("%.18e", single(x))
		}},
		"float64, shortest": {fromFloat64, func(x float64) string {
			return fmt.Sprint(x / 1e5)
		}},
		"float64, 17 digits": {fromFloat64, func(x float64) string {
			return fmt.Sprintf("(%.17G)", x/1e5)
		}},
		"decimals that have drifted": {nearDecimal, func(x float64) string {
			return fmt.Sprintf("%.17g", math.Round(math.Abs(x)*1e4)/1e4+100.1)
		}},
	} {
		rng := rand.New(rand.NewPCG(1, 1))
		cells := make([][]byte, 1000)
		for i := range cells {
			cells[i] = []byte(c.print(30 * rng.NormFloat64()))
		}
		var p, read Pattern
		if !p.Infer(cells[:MaxSample], true) || !p.isFloat || p.float.source != c.want {
			t.Errorf("%s: inferred %+v", name, p.float)
			continue
		}
		var description bitio.Writer
		p.Write(&description)
		if !read.Read(&bitio.Reader{Payload: description.Payload}) || read.fitting(cells) < 990 {
			t.Errorf("%s: %d of %d cells fit %+v", name, read.fitting(cells), len(cells), read.float)
		}
		if p.Infer(cells[:MaxSample], false) && p.isFloat {
			t.Errorf("%s: a pattern for floats was not allowed", name)
		}
	}
}

func TestRoundingAgreesWithTheLibrary(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 20_000 {
		// Few bits make for ties.
		x := math.Ldexp(1+float64(rng.Uint64N(1<<52)&(math.MaxUint64<<rng.IntN(53)))/(1<<52), rng.IntN(28)-25)
		f := floatFormat{source: fromFloat64, digits: 1 + rng.IntN(maxFloatDigits), mostDecimals: maxDecimals}
		f.fewestDecimals, f.exponentDigits = f.digits-1, 2
		got, want := f.print(nil, int64(math.Float64bits(x))), strconv.FormatFloat(x, 'e', f.digits-1, 64)
		if string(got) != want {
			t.Fatalf("got %s, want %s", got, want)
		}
	}
}
