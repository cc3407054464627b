package chart

import (
	"encoding/xml"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/plzw/plzw/bench/internal/codec"
	"github.com/plzw/plzw/bench/internal/input"
	"github.com/plzw/plzw/bench/internal/measure"
)

// texts returns the text in each plot of a report in which all codecs do alike.
func texts(t *testing.T, codecs []codec.Codec, setName string) map[string][]string {
	t.Helper()
	result := measure.Result{Size: 50, Compress: measure.Times{time.Microsecond},
		Decompress: measure.Times{time.Microsecond}}
	total := measure.Figures{
		Size: 100, Results: map[string]measure.Result{},
	}
	for i, size := range []int64{50, 50, 51, 48} {
		total.Results[measure.ClassicNames(measure.StandardBits)[i]] = measure.Result{Size: size}
	}
	for _, c := range codecs {
		total.Results[c.Name] = result
	}
	set := measure.Set{Set: input.Set{Name: setName, Missing: []string{"gone"}}, Total: total}
	plots, err := All(&measure.Report{Codecs: codecs, Sets: []measure.Set{set}, Total: total})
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
		"compress-speed.svg": {`</text>&\x01\xff (partial)`, "9", "lzw-go", "xz", "long-9",
			"libraries: compression, MB/s (right is faster)"},
		"decompress-speed.svg": {"1", "s2", "programs: decompression, MB/s (right is faster)"},
		"phase-in-gain.svg":    {"flat", "0.0%", "-2.0%", "4.0%"},
		"flat-code-length.svg": {"ideal: lg N"},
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
