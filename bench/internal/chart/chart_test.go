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
			l.labels = append(l.labels, label{point: vg.Point{X: scatter(), Y: scatter()}, size: vg.Point{X: 55, Y: 12}})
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
func texts(t *testing.T, codecs []codec.Codec, fileName string, files int) map[string][]string {
	t.Helper()
	result := measure.Result{Size: 50, Compress: measure.Times{time.Microsecond}, Decompress: measure.Times{time.Microsecond}}
	perFile := slices.Repeat([]measure.Figures{{
		File: fileName, Size: 100,
		Results: slices.Repeat([]measure.Result{result}, len(codecs)),
		PhaseIn: slices.Repeat([]measure.PhaseIn{{Sizes: [...]int64{50, 50, 50, 50}}}, len(measure.Widths)),
	}}, files)
	set := measure.Set{Set: input.Set{Name: "<tiny>", Missing: []string{"gone"}}, PerFile: perFile, Total: measure.Sum(perFile)}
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
	found := texts(t, codec.All(), "</text>&\x01\xff", 1)
	for plot, wants := range map[string][]string{
		"compress-speed.svg":   {"Size against compression speed: <tiny> (partial)", "9", "lzw-go", "xz"},
		"decompress-speed.svg": {"Size against decompression speed: <tiny> (partial)", "1", "s2"},
		GainFile:               {`<tiny> (partial): </text>&\x01\xff`, "flat", "tree", "tiered"},
		"flat-code-length.svg": {"ideal: lg N", "4096"},
	} {
		for _, want := range wants {
			if !slices.Contains(found[plot], want) {
				t.Errorf("%s has no %q among %q", plot, want, found[plot])
			}
		}
	}
}

func TestOneCodecAndManyLongNames(t *testing.T) {
	gain := texts(t, codec.All()[:1], strings.Repeat("long/", 50)+"end", 100)[GainFile]
	rows := slices.DeleteFunc(slices.Clone(gain), func(text string) bool { return !strings.HasSuffix(text, "/end") })
	if len(rows) != maxGainFiles || len(rows[0]) > 50 || !strings.Contains(gain[0], "largest 60 files") {
		t.Errorf("%d rows under %q, the first %q", len(rows), gain[0], rows[0])
	}
}
