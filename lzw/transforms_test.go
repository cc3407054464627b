package lzw_test

import (
	"archive/tar"
	"bytes"
	"cmp"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw"
)

var noTransform = lzw.WriterConfig{NoTransform: true}

// found returns what Blocks says of each block.
func (f file) found(tb testing.TB) (transforms []string) {
	for _, b := range f.blocks(tb) {
		transforms = append(transforms, b.Transforms)
	}
	return transforms
}

// share returns the size of some data at the default level, in percent of that without transforms.
func share(tb testing.TB, data []byte) (file, int) {
	tb.Helper()
	f := pack(tb, lzw.WriterConfig{}, data)
	got, err := lzw.Decompress(nil, f.packed)
	wantBytes(tb, "Decompress", got, err, data)
	return f, 100 * len(f.packed) / len(pack(tb, noTransform, data).packed)
}

// resampled returns the left channel of a sound in another form, after a header of odd length.
func resampled(count int, appendSample func([]byte, int) []byte) []byte {
	data := sample.Text(1, 77)
	for frame := range slices.Chunk(sample.Sound(1, 44+4*count)[44:], 4) {
		data = appendSample(data, int(int16(binary.LittleEndian.Uint16(frame))))
	}
	return data
}

func TestRecordsAreFoundAndNamed(t *testing.T) {
	t.Parallel()
	const count = 20_000
	little, big, rng := binary.LittleEndian, binary.BigEndian, rand.New(rand.NewPCG(1, 1))
	for _, c := range []struct {
		words string
		most  int // percent
		data  []byte
	}{
		{"2 × int16, little-endian", 55, sample.Sound(1, 300*kib)},
		{"3 × uint8", 60, sample.Photo(1, 90*kib)},
		{"float32, big-endian", 50, sample.Grid(1, 90*kib)},
		{"records of 27 bytes", 55, sample.Catalogue(1, 90*kib)},
		{"int16, big-endian", 60, resampled(count, func(b []byte, n int) []byte {
			return big.AppendUint16(b, uint16(n))
		})},
		{"int24, little-endian", 75, resampled(count, func(b []byte, n int) []byte {
			return little.AppendUint32(b, uint32(200*n+rng.IntN(200)))[:len(b)+3]
		})},
		{"float32, little-endian", 55, resampled(count, func(b []byte, n int) []byte {
			return little.AppendUint32(b, math.Float32bits(float32(n)/32768))
		})},
		{"float64, big-endian", 50, resampled(count, func(b []byte, n int) []byte {
			return big.AppendUint64(b, math.Float64bits(float64(n+50_000)/1000))
		})},
		{"records of 200 bytes", 60, resampled(count/10, func(b []byte, n int) []byte {
			for field := range 16 {
				b = append(little.AppendUint32(b, uint32(len(b)*field+rng.IntN(1+field))), "constant"[:field/2]...)
			}
			return append(big.AppendUint64(b, uint64(n)), sample.Letters(1, "abcdefghijklmnop", 72)...)
		})},
	} {
		f, percent := share(t, c.data)
		if got := f.found(t); got[0] != c.words || percent > c.most {
			t.Errorf("found %q for %d %%, want %q for at most %d %%", got, percent, c.words, c.most)
		}
	}
}

func TestSilencesInSoundCostLittle(t *testing.T) {
	t.Parallel()
	loud := resampled(60_000, func(b []byte, n int) []byte {
		return binary.LittleEndian.AppendUint16(b, uint16(n))
	})[77:]
	alone, _ := share(t, loud)
	for _, silence := range []int{64, 300, 5000} {
		paused := bytes.Join(slices.Collect(slices.Chunk(loud, 2*silence)), make([]byte, silence))
		pauses := len(loud) / (2 * silence)
		if f, _ := share(t, paused); len(f.packed) > len(alone.packed)*51/50+3*pauses {
			t.Errorf("%d silences of %d bytes take %d", pauses, silence, len(f.packed)-len(alone.packed))
		}
	}
}

func TestTablesGainInEveryDialect(t *testing.T) {
	t.Parallel()
	table := string(sample.Table(1, 120*kib))
	base, percent := share(t, []byte(table))
	if percent > 55 {
		t.Errorf("the table takes %d %%", percent)
	}
	replace := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(table) }
	for name, c := range map[string]struct{ text, separator string }{
		"CRLF":       {replace("\n", "\r\n"), "comma"},
		"semicolons": {replace(",", ";", ".", ","), "semicolon"},
		"tabs":       {replace(", ", ", ", ",", "\t"), "tab"},
		"quotes":     {replace("\"late, ", "late ", "whole\"", "whole", ",", `","`, "\n", "\"\n\""), "comma"},
		"ragged":     {replace(",\n", "\n"), "comma"},
		"wrapped":    {replace("late, ", "late,\n"), "comma"},
		"title":      {"Prices, by the minute\n\nFrom an old ledger\n" + table, "comma"},
	} {
		f, _ := share(t, []byte(c.text))
		if got := f.found(t)[0]; got != "table, "+c.separator+"-separated" || len(f.packed) > len(base.packed)*9/8 {
			t.Errorf("%s: found %q for %d bytes, against %d", name, got, len(f.packed), len(base.packed))
		}
	}
}

// An older reader refuses only the blocks that have spans.
func TestOtherDataIsAsWithoutTransforms(t *testing.T) {
	t.Parallel()
	for i, data := range [][]byte{sample.Text(1, 90*kib), sample.Random(1, 90*kib), sample.X86(1, 90*kib),
		sample.ARM64(1, 90*kib), make([]byte, 90*kib), sample.Repeat(sample.Random(1, 1500), 90*kib)} {
		if !bytes.Equal(pack(t, lzw.WriterConfig{}, data).packed, pack(t, noTransform, data).packed) {
			t.Errorf("sample %d is not as it is without transforms", i)
		}
	}
	for level := range lzw.BestCompression + 1 {
		for _, config := range []lzw.WriterConfig{{}, noTransform} {
			f := file{packed: must(config.Compress(nil, sample.Sound(1, 8*kib), level))}
			const schemeAt = 8
			hasSpans := f.packed[schemeAt] == 0x03 || f.packed[schemeAt] == 0x04
			if want := level >= 3 && !config.NoTransform; hasSpans != want || (f.found(t)[0] != "") != want {
				t.Errorf("level %d with %+v has the scheme %#02x", level, config, f.packed[schemeAt])
			}
		}
	}
}

func TestATarIsAsSmallAsItsMembers(t *testing.T) {
	t.Parallel()
	var archive bytes.Buffer
	members, total := tar.NewWriter(&archive), 0
	for i := range 12 / stride(2) {
		data := sample.Columns[i%len(sample.Columns)](uint64(i), 150_000+7_777*i)
		succeed(t, members.WriteHeader(&tar.Header{Name: fmt.Sprint("member ", i), Size: int64(len(data))}))
		must(members.Write(data))
		total += len(pack(t, lzw.WriterConfig{}, data).packed)
	}
	succeed(t, members.Close())
	if f, _ := share(t, archive.Bytes()); len(f.packed) > total+total/20 {
		t.Errorf("the tar takes %d bytes, and its members %d: %q", len(f.packed), total, f.found(t))
	}
}

func TestASecondCopyIsNearlyFree(t *testing.T) {
	t.Parallel()
	for i, generate := range sample.Columns {
		data := generate(1, 50_001+60_000*(i%2*4))
		once, _ := share(t, data)
		if thrice, _ := share(t, slices.Repeat(data, 3)); len(thrice.packed) > len(once.packed)*5/4 {
			t.Errorf("sample %d takes %d bytes once, and %d three times", i, len(once.packed), len(thrice.packed))
		}
	}
}

// No piece has a line twice, and no repeat is long, so each piece alone gains from columns.
func TestLinesThatRecurInLaterPiecesAreLeftToTheDictionary(t *testing.T) {
	t.Parallel()
	var exports []byte
	for day := range 4 {
		rng := rand.New(rand.NewPCG(1, 2))
		for row := range 10_000 {
			exports = fmt.Appendf(exports, "%d,%.5f,%.5f,%d\n",
				rng.IntN(1e6), rng.Float64(), rng.Float64(), rng.IntN(1e6))
			if row%40 == 10*day {
				exports = fmt.Appendf(exports, "%d,1.00000,0.50000,%d\n", row, day)
			}
		}
	}
	for _, window := range []int64{0, mib} {
		config := lzw.WriterConfig{BlockSize: mib, Window: window}
		f := pack(t, config, exports)
		got, err := lzw.Decompress(nil, f.packed)
		wantBytes(t, "Decompress", got, err, exports)
		config.NoTransform = true
		if plain := pack(t, config, exports); len(f.packed) > len(plain.packed) {
			t.Errorf("window %d: %d bytes, and %d without transforms", window, len(f.packed), len(plain.packed))
		}
	}
}

func TestRecordsAfterAFlushAreFound(t *testing.T) {
	t.Parallel()
	header, sound := sample.Text(1, 100), sample.Sound(1, 200*kib)
	f := pack(t, lzw.WriterConfig{}, header, sound[:100*kib], header, sound[100*kib:])
	checkSound(t, f)
	if got := f.found(t); got[0] != "" || got[1] == "" || got[2] != "" || got[3] == "" || !f.blocks(t)[3].Continues {
		t.Errorf("found %q", got)
	}
}

func everyKindOfColumn(size int) (data []byte) {
	for i, generate := range sample.Columns {
		data = append(data, generate(uint64(i), size)...)
	}
	return data
}

func TestTransformsDoNotDependOnWhatCameBefore(t *testing.T) {
	t.Parallel()
	data := everyKindOfColumn(50 * kib)
	config := lzw.WriterConfig{BlockSize: 40 * kib}
	want := pack(t, config, data).packed
	for config.Threads = 1; config.Threads <= 3; config.Threads++ {
		var got bytes.Buffer
		w := newWriter(t, config, io.Discard)
		succeed(t, writeParts(w, data[77*kib:]))
		w.Reset(&got)
		for part := range slices.Chunk(data, 1000*config.Threads) {
			must(w.Write(part))
		}
		succeed(t, w.Close())
		wantBytes(t, fmt.Sprint(config.Threads, " threads"), got.Bytes(), nil, want)
	}
}

func TestTransformsAllocateNothingOnceWarm(t *testing.T) {
	f := pack(t, lzw.WriterConfig{}, everyKindOfColumn(20*kib))
	w, r, input := lzw.NewWriter(io.Discard), new(lzw.Reader), new(bytes.Reader)
	if n := steadyAllocations(func() {
		w.Reset(io.Discard)
		must(w.Write(f.original))
		input.Reset(f.packed)
		succeed(t, cmp.Or(w.Close(), r.Reset(input)))
		must(r.WriteTo(io.Discard))
	}); n > 0 {
		t.Errorf("%v allocations", n)
	}
}

func TestMemoryCoversTransforms(t *testing.T) {
	if testing.Short() {
		t.Skip("too large for -short")
	}
	// The most values come from fields of one byte, and from cells of two.
	grey := resampled(pieceSize, func(b []byte, n int) []byte { return append(b, byte(128+n/256)) })[77:]
	digits := resampled(pieceSize/4, func(b []byte, n int) []byte {
		return fmt.Appendf(b, "%d,%d\n", n&7, n>>9&7)
	})[77:]
	data := slices.Concat(grey, digits, everyKindOfColumn(pieceSize/2))
	config, packed := lzw.WriterConfig{BlockSize: pieceSize}, bytes.NewBuffer(make([]byte, 0, len(data)))
	before := sample.LiveHeap()
	w := must(config.NewWriterLevel(packed, 8))
	succeed(t, writeParts(w, data))
	written := sample.LiveHeap()
	r := newReader(t, lzw.ReaderConfig{}, bytes.NewReader(packed.Bytes()))
	must(r.WriteTo(io.Discard))
	writer, reader := written-before, sample.LiveHeap()-written
	t.Logf("the Writer holds %d bytes, and the Reader %d", writer, reader)
	if writer > must(config.Memory(8)) || reader > (lzw.ReaderConfig{}).Memory(pieceSize) {
		t.Error("that is more than was promised")
	}
	runtime.KeepAlive([]any{w, r, data})
}

func TestGoldenFilesWithSpans(t *testing.T) {
	t.Parallel()
	for _, golden := range sample.GoldenFiles(t, "testdata/golden/spans") {
		for how, read := range goldenReaders(lzw.ReaderConfig{}) {
			if original, err := read(golden.Bytes); err != nil || goldenSum(original) != golden.OriginalSum {
				t.Errorf("%s through %s: wrong bytes, or %v", golden.Name, how, err)
			}
		}
	}
}

// spoil overwrites, inserts and deletes a few stretches, with bytes that mean something to the transforms.
func spoil(rng *rand.Rand, data []byte, with []byte) []byte {
	with = append(with[:len(with):len(with)], "\x00\v\n\r\",;.- 0\xff\x80\x7f"...)
	for range rng.IntN(1 << rng.IntN(9)) {
		at, from := rng.IntN(len(data)+1), rng.IntN(len(with))
		part := with[from:min(from+1+rng.IntN(3), len(with))]
		if rng.IntN(4) == 0 {
			part = bytes.Repeat(part, rng.IntN(40))
		}
		data = slices.Replace(data, at, min(at+len(part)*min(rng.IntN(8), 1), len(data)), part...)
	}
	return data
}

func FuzzTransforms(f *testing.F) {
	for seed := range uint64(120 / stride(8)) {
		f.Add(seed, []byte(nil))
	}
	f.Fuzz(func(t *testing.T, seed uint64, with []byte) {
		rng := rand.New(rand.NewPCG(seed, 2))
		var data []byte
		for range 1 + rng.IntN(3) {
			generate := sample.Columns[rng.IntN(len(sample.Columns))]
			data = append(data, spoil(rng, generate(seed, 1+rng.IntN(20*kib)), with)...)
		}
		got, err := lzw.Decompress(nil, must(lzw.Compress(nil, data, []int{3, 3, 3, 8}[rng.IntN(4)])))
		wantBytes(t, "Decompress", got, err, data)
	})
}
