package chart

import (
	"encoding/xml"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/plot/vg"

	"github.com/plzw/plzw/bench/internal/codec"
	"github.com/plzw/plzw/bench/internal/input"
	"github.com/plzw/plzw/bench/internal/measure"
)

func TestLabelsCoverNothing(t *testing.T) {
	for seed := range uint64(20) {
		rng := rand.New(rand.NewPCG(seed, 0))
		l := layout{bounds: vg.Rectangle{Max: vg.Point{X: 560, Y: 380}}}
		// From all points in one spot, in a corner, to points all over.
		scatter := func() vg.Length { return 10 + vg.Length(rng.Float64()*float64(seed*seed)) }
		for i := range 26 {
			l.labels = append(l.labels, label{point: vg.Point{X: scatter(), Y: scatter()},
				size: vg.Point{X: 55, Y: 12}})
			if 0 < i && i < 9 {
				l.curve = append(l.curve, segment{l.labels[i-1].point, l.labels[i].point})
			}
		}
		l.place()
		for i, a := range l.labels {
			if !contains(l.bounds, a.box.Min) || !contains(l.bounds, a.box.Max) || a.box.Size().X < 54 {
				t.Errorf("seed %d: label %d is at %v", seed, i, a.box)
			}
			for j, b := range l.labels {
				if overlap(a.box, around(b.point, markerRadius)) || i != j && overlap(a.box, b.box) {
					t.Errorf("seed %d: label %d covers label or point %d", seed, i, j)
				}
			}
		}
	}
}

// texts returns the text in each plot of a report in which all codecs do alike.
func texts(t *testing.T, codecs []codec.Codec, setName string) map[string][]string {
	t.Helper()
	result := measure.Result{Size: 50, Compress: measure.Times{time.Microsecond},
		Decompress: measure.Times{time.Microsecond}}
	total := measure.Figures{
		Size: 100, Results: map[string]measure.Result{},
		PhaseIn: []measure.PhaseIn{{Bits: measure.StandardBits, Sizes: [...]int64{50, 50, 51, 48}}},
	}
	for _, c := range codecs {
		total.Results[c.Name] = result
	}
	set := measure.Set{Set: input.Set{Name: setName, Missing: []string{"gone"}}, Total: total}
	plots, err := All(&measure.Report{Codecs: codecs, Sets: []measure.Set{set}})
	if err != nil || len(plots) != 4 {
		t.Fatalf("%d plots, %v", len(plots), err)
	}
	found := map[string][]string{}
	for name, svg := range plots {
		var parsed struct {
			Texts []string `xml:"g>text"`
		}
		if err := xml.Unmarshal(svg, &parsed); err != nil || strings.Contains(string(svg), "NaN") {
			t.Fatalf("%s is not sound: %v", name, err)
		}
		for _, text := range parsed.Texts {
			found[name] = append(found[name], strings.TrimSpace(text))
		}
	}
	return found
}

func TestPlotsNameEverything(t *testing.T) {
	found := texts(t, codec.All(), "</text>&\x01\xff")
	for plot, wants := range map[string][]string{
		"compress-speed.svg": {`</text>&\x01\xff (partial)`, "9", "lzw-go", "xz -6",
			"libraries: compression, MB/s (right is faster)"},
		"decompress-speed.svg": {"1", "s2", "programs: decompression, MB/s (right is faster)"},
		"phase-in-gain.svg":    {"flat", "0.0%", "-2.0%", "4.0%"},
		"flat-code-length.svg": {"ideal: lg N", "4096"},
	} {
		for _, want := range wants {
			if !slices.Contains(found[plot], want) {
				t.Errorf("%s has no %q among %q", plot, want, found[plot])
			}
		}
	}
}

func TestOneCodecAndALongName(t *testing.T) {
	for _, one := range []codec.Codec{codec.All()[0], codec.All()[len(codec.All())-1]} {
		found := texts(t, []codec.Codec{one}, strings.Repeat("long/", 50))["compress-speed.svg"]
		if sets := found[1]; len(sets) > 110 || !strings.HasSuffix(sets, "(partial)") {
			t.Errorf("%s: the set is called %q", one.Name, sets)
		}
		if all := strings.Join(found, " "); strings.Contains(all, "libraries") == strings.Contains(all, "programs") {
			t.Errorf("%s: want one panel, got %s", one.Name, all)
		}
	}
}
