package lzw_test

import (
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw"
)

func TestMarkedUpTextIsFoundAndNamed(t *testing.T) {
	t.Parallel()
	track, table := sample.Track(1, 100*kib), sample.Table(1, 60*kib)
	replace := func(pairs ...string) []byte { return []byte(strings.NewReplacer(pairs...).Replace(string(track))) }
	for name, c := range map[string]struct {
		words string
		most  int // percent
		data  []byte
	}{
		"JSON":            {"slots", 45, track},
		"one line":        {"slots", 45, replace("\n", "")},
		"XML":             {"slots", 45, replace(`": `, ">", `  "`, "<", ",\n", "</>\r\n")},
		"invalid":         {"slots", 45, replace("{", "\xFF\xFF\xFF", `"`, "", "]", "\xFF")},
		"two pieces":      {"slots", 45, sample.Track(1, 300*kib)},
		"printed floats":  {"table, comma-separated", 50, sample.FloatTable(1, 100*kib)},
		"table in UTF-16": {"table, comma-separated, UTF-16", 45, sample.UTF16(table, binary.LittleEndian)},
		"JSON in UTF-16":  {"slots, UTF-16", 45, sample.UTF16(track, binary.BigEndian)},
		"odd offset":      {"slots, UTF-16", 45, sample.UTF16(sample.Track(1, 150*kib), binary.LittleEndian)[1:]},
	} {
		f, percent := share(t, c.data)
		const schemeAt = 8
		if got := f.found(t); got[0] != c.words || percent > c.most || f.packed[schemeAt] != 0x05 {
			t.Errorf("%s: found %q for %d %%, in the scheme %#02x", name, got, percent, f.packed[schemeAt])
		}
	}
}

// A block's header tells older readers whether they know all that it uses, and a flush writes that header.
// A sheet is one line, which the finder of records tries first, and its values are hardly longer than slots.
func TestASpreadsheetGainsFromAnyStart(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 2))
	for name, cell := range map[string]func(row, column int) int{
		"products": func(row, column int) int { return row * column },
		"random":   func(int, int) int { return rng.IntN(1000) },
	} {
		var sheet []byte
		for row := range 1000 {
			sheet = fmt.Appendf(sheet, `<row r="%d">`, row)
			for column := range 9 {
				sheet = fmt.Appendf(sheet, `<c r="%c%d"><v>%d</v></c>`, 'A'+column, row, cell(row, column))
			}
			sheet = append(sheet, "</row>"...)
		}
		for start := range 4 {
			if _, percent := share(t, sheet[start:]); percent > 60 {
				t.Errorf("%s, from byte %d: %d %% of the size without transforms", name, start, percent)
			}
		}
	}
}

func TestAFlushedBlockKeepsToItsScheme(t *testing.T) {
	t.Parallel()
	wide := sample.UTF16(sample.Table(1, 40*kib), binary.LittleEndian)
	later := [][]byte{sample.Track(1, 80*kib), sample.FloatTable(1, 80*kib), wide}
	for _, first := range []struct {
		data  []byte
		slots bool
	}{{sample.Sound(1, 80*kib), false}, {sample.Track(2, 80*kib), true}} {
		f := pack(t, lzw.WriterConfig{}, slices.Insert(later, 0, first.data)...)
		checkSound(t, f)
		found := strings.Join(f.found(t)[1:], "|")
		if strings.Contains(found, "slots") != first.slots || strings.Contains(found, "UTF-16") != first.slots {
			t.Errorf("after %q, found %s", f.found(t)[0], found)
		}
	}
}

func TestGoldenFilesWithSlots(t *testing.T) {
	t.Parallel()
	readers := goldenReaders(lzw.ReaderConfig{})
	for _, golden := range sample.GoldenFiles(t, "testdata/golden/slots") {
		if strings.HasSuffix(golden.Name, ".dict") {
			readers = readersWith(must(lzw.NewDictionary(golden.Bytes)))
			continue
		}
		for how, read := range readers {
			if original, err := read(golden.Bytes); err != nil || goldenSum(original) != golden.OriginalSum {
				t.Errorf("%s through %s: wrong bytes, or %v", golden.Name, how, err)
			}
		}
	}
}
