package report

import (
	"encoding/csv"
	"encoding/json"
	"io"
	"slices"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"github.com/plzw/plzw/bench/internal/codec"
	"github.com/plzw/plzw/bench/internal/input"
	"github.com/plzw/plzw/bench/internal/measure"
)

// madeUp returns a report on a partial corpus with two like files.
func madeUp(name string) *measure.Report {
	const ms = time.Millisecond
	file := measure.Figures{
		File: name, Size: 1e6,
		Results: map[string]measure.Result{"plzw-6": {Size: 250_000, Compress: measure.Times{9 * ms, 10 * ms, 13 * ms},
			Decompress: measure.Times{ms, ms, ms}}, measure.Baseline: {Size: 500_000}},
	}
	for i, size := range []int64{1000, 970, 980, 960, 950} {
		file.Results[measure.ClassicNames(16)[i]] = measure.Result{Size: size}
	}
	files := []measure.Figures{file, file}
	return &measure.Report{
		Machine: measure.Machine{CPU: "Z80", Cores: 1, System: "linux/amd64",
			Versions: map[string]string{"plzw": "v1"}},
		Runs:   3,
		Widths: []int{16},
		Codecs: []codec.Codec{{Name: "plzw-6"}},
		Sets: []measure.Set{{Set: input.Set{Name: "tiny", Missing: []string{"gone"}, MissingPercent: 61,
			Skipped: []string{name}}, PerFile: files, Total: measure.Sum(files)}},
	}
}

func render(t *testing.T, write func(io.Writer, *measure.Report) error, name string) string {
	t.Helper()
	var out strings.Builder
	if err := write(&out, madeUp(name)); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestPages(t *testing.T) {
	for _, write := range []func(io.Writer, *measure.Report) error{Text, Markdown} {
		page := render(t, write, "book")
		words := strings.Join(strings.Fields(strings.ReplaceAll(page, "|", "")), " ")
		for _, want := range []string{
			"tiny (partial): book, 1.000 MB",
			"plzw-6 250.0 kB 4.00 2.000 -50.0% 100 ±20% 1000 ±0%",
			"book 16 1,000 970 (-3.0%) 980 (-2.0%) 960 (-4.0%) 950 (-5.0%)",
			"(total) 16 2,000 1,940 (-3.0%)",
			"tiny (partial): total of 2 files, 2.000 MB",
			"plzw-6 500.0 kB 4.00",
			"tree (Acharya and JáJá) -2.0%",
			"Partial, without 61% of its bytes: gone", "Machine: Z80, 1 core, linux/amd64", "Versions: plzw v1",
		} {
			if !strings.Contains(words, want) {
				t.Errorf("no %q in\n%s", want, page)
			}
		}
	}
}

func TestJSON(t *testing.T) {
	const name = "a\"b\n\u009b"
	var got struct {
		Results []json.RawMessage
		PhaseIn []json.RawMessage `json:"phase_in"`
	}
	if err := json.Unmarshal([]byte(render(t, JSON, name)), &got); err != nil {
		t.Fatal(err)
	}
	const want = `{"corpus":"tiny","partial":true,"file":"a\"b\n\u009b","codec":"plzw-6","input_bytes":1000000,` +
		`"output_bytes":250000,` +
		`"ratio":4,"bits_per_byte":2,"change_percent":-50,"compress_mb_s":100,"decompress_mb_s":1000,` +
		`"compress_spread_percent":20,"decompress_spread_percent":0}`
	row := strings.Join(strings.Fields(string(got.Results[0])), "")
	if row != want || len(got.Results) != 2 || len(got.PhaseIn) != 10 {
		t.Errorf("%d results, %d phase-in rows, and first\n%s, want\n%s", len(got.Results), len(got.PhaseIn), row, want)
	}
}

func TestCSV(t *testing.T) {
	rows, err := csv.NewReader(strings.NewReader(render(t, CSV, "=a,b"))).ReadAll()
	if err != nil || len(rows) != 1+2+1+10+5 {
		t.Fatalf("%d rows, %v", len(rows), err)
	}
	for i, want := range map[int]string{
		1: "tiny|true|'=a,b|plzw-6|1000000|250000|4.0000|2.0000|-50.0000|100.0000|1000.0000|20.0000|0.0000|results",
		3: "tiny|true||plzw-6|2000000|500000|4.0000|2.0000|-50.0000|100.0000|1000.0000|20.0000|0.0000|totals",
		5: "tiny|true|'=a,b|classic-16-flat|1000000|970|1030.9278|0.0078|-3.0000|||||phase_in",
	} {
		if !slices.Equal(rows[i], strings.Split(want, "|")) {
			t.Errorf("row %d: %q, want %s", i, rows[i], want)
		}
	}
}

func TestNamesStayText(t *testing.T) {
	for _, write := range []func(io.Writer, *measure.Report) error{Text, Markdown, CSV, JSON} {
		out := render(t, write, "\x1b[2J\r\u009b\u202e\x7f\xff")
		if strings.ContainsAny(out, "\x1b\r\u009b\u202e\x7f") || !utf8.ValidString(out) {
			t.Errorf("control characters in %q", out)
		}
	}
	if page := render(t, Markdown, "<b>x|y"); strings.Contains(page, "<b>") || strings.Contains(page, "x|y") {
		t.Errorf("markup in\n%s", page)
	}
	for name, want := range map[string]string{
		"plain-1.txt": "plain-1.txt", "<i>&": "&lt;i&gt;&amp;", "![a](b)": `!\[a\](b)`,
		"*_`~$|\\#":            "\\*\\_\\`\\~\\$\\|\\\\\\#",
		"www.a.b http://a c@d": `www\.a.b http:\//a c\@d`,
	} {
		if got := EscapeMarkdown(name); got != want {
			t.Errorf("EscapeMarkdown(%q) = %q, want %q", name, got, want)
		}
	}
	for name, want := range map[string]string{
		"a-b=c": "a-b=c", "=1": "'=1", "+1": "'+1", "-1": "'-1", "@a": "'@a", "\u00a0=1": "'\u00a0=1", "\t=1": `\t=1`,
		"a;=1": "a;'=1",
	} {
		if got := textCell(name); got != want {
			t.Errorf("textCell(%q) = %q, want %q", name, got, want)
		}
	}
}

func TestColumnsAlignInAnyScript(t *testing.T) {
	table := Table{Labels: 1, Rows: [][]string{{"file", "n"}, {"日本語", "100"}}}
	if got, want := table.Text(), "file      n\n日本語  100\n"; got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
	if got, want := table.Markdown(), "| file   |   n |\n|--------|----:|\n| 日本語 | 100 |\n"; got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}
