package lzw_test

import (
	"bytes"
	"compress/gzip"
	"compress/zlib"
	"errors"
	"fmt"
	"go/build"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	klauspost "github.com/klauspost/compress/gzip"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw"
	"github.com/plzw/plzw/lzw/parity"
)

var inflating = lzw.WriterConfig{Inflate: true}

// opened returns how many of a file's original bytes were inflated, and to how many.
func (f file) opened(tb testing.TB) (deflated, inflated int) {
	for _, b := range f.blocks(tb) {
		deflated += b.Deflated
		inflated += b.Inflated
	}
	return deflated, inflated
}

// packInflating compresses data with Inflate, and checks that it comes back, and has not suffered.
func packInflating(tb testing.TB, data []byte) file {
	tb.Helper()
	f := pack(tb, inflating, data)
	got, err := lzw.Decompress(nil, f.packed)
	wantBytes(tb, "Decompress", got, err, data)
	if without := len(pack(tb, lzw.WriterConfig{}, data).packed); len(f.packed) > without+without/100 {
		tb.Errorf("%d bytes, and %d without Inflate", len(f.packed), without)
	}
	return f
}

// filtered returns what a command makes of a text, and skips the test if there is no such program.
func filtered(tb testing.TB, command string, text []byte) []byte {
	tb.Helper()
	words := strings.Fields(command)
	if _, err := exec.LookPath(words[0]); err != nil {
		tb.Skip(err)
	}
	c := exec.Command(words[0], words[1:]...)
	c.Stdin = bytes.NewReader(text)
	output, err := c.Output()
	succeed(tb, err)
	return output
}

// wantForeseen checks that all of a text was found, and that the recipe adds no more than a share to its size.
func wantForeseen(t *testing.T, deflated, text []byte, share float64) {
	t.Helper()
	f := packInflating(t, deflated)
	alone := len(pack(t, lzw.WriterConfig{}, text).packed)
	if _, inflated := f.opened(t); inflated != len(text) || float64(len(f.packed)) > (1+share)*float64(alone) {
		t.Errorf("%d of %d bytes inflated, and %d bytes where the text alone takes %d",
			inflated, len(text), len(f.packed), alone)
	}
}

func TestInflateForeseesTheUsualEncoders(t *testing.T) {
	t.Parallel()
	text := longText(160 * kib)
	commands := []string{"gzip --rsyncable"}
	for level := 1; level <= 9; level += stride(4) {
		for _, program := range []string{"gzip", "pigz", "zip -q"} {
			commands = append(commands, fmt.Sprintf("%s -%d", program, level))
		}
	}
	for _, command := range append(commands, "pigz --zlib") {
		t.Run(command, func(t *testing.T) { wantForeseen(t, filtered(t, command, text), text, 0.02) })
	}
	for level := 4; level <= 9; level++ {
		t.Run(fmt.Sprint("Go ", level), func(t *testing.T) { wantForeseen(t, sample.Gzip(text, level, 0), text, 0.02) })
	}
}

func TestInflateCorrectsOtherEncoders(t *testing.T) {
	t.Parallel()
	// Only a method finds this repeat, so that inflating pays whatever the corrections cost.
	text := slices.Repeat(longText(50*kib), 4)
	check := func(t *testing.T, deflated []byte) {
		if _, inflated := packInflating(t, deflated).opened(t); inflated != len(text) {
			t.Errorf("%d of %d bytes inflated", inflated, len(text))
		}
	}
	for _, level := range []int{gzip.HuffmanOnly, 1, 2, 5, 7, 9} {
		t.Run(fmt.Sprint(level), func(t *testing.T) {
			var deflated bytes.Buffer
			z := must(klauspost.NewWriterLevel(&deflated, level))
			must(z.Write(text))
			succeed(t, z.Close())
			check(t, deflated.Bytes())
			check(t, sample.Gzip(text, level, 3))
		})
	}
	for _, command := range []string{"libdeflate-gzip", "pigz -11 -I 1", "pigz --rle"} {
		t.Run(command, func(t *testing.T) { check(t, filtered(t, command, text)) })
	}
}

func TestInflateOnGosTestdata(t *testing.T) {
	t.Parallel()
	var names []string
	for _, pattern := range []string{"*/testdata/*.gz", "*/*/testdata/*.gz", "*/*/testdata/*.zip", "*/testdata/*.png"} {
		names = append(names, must(filepath.Glob(filepath.Join(build.Default.GOROOT, "src", pattern)))...)
	}
	if len(names) == 0 {
		t.Skip("Go's source is not installed")
	}
	var all []byte
	for _, name := range names {
		data := must(os.ReadFile(name))
		t.Run(filepath.Base(name), func(t *testing.T) { packInflating(t, data) })
		all = append(all, data...)
	}
	// Together they make the block pay, so that even the least of them is rebuilt.
	f := packInflating(t, append(all, sample.Gzip(longText(mib), 6, 0)...))
	if deflated, _ := f.opened(t); deflated < len(f.original)/2 {
		t.Errorf("only %d of %d bytes were opened", deflated, len(f.original))
	}
}

func TestInflateLeavesAlone(t *testing.T) {
	t.Parallel()
	text := longText(200 * kib)
	var pixels bytes.Buffer
	z := zlib.NewWriter(&pixels)
	must(z.Write(text))
	succeed(t, z.Close())
	for name, data := range map[string][]byte{
		"text": text, "noise": sample.Random(1, mib), "deflated noise": sample.Gzip(sample.Random(1, mib), 6, 0),
		"PNG":                  append([]byte("IDAT"), pixels.Bytes()...),
		"a stream in a stream": sample.Gzip(sample.Gzip(text, 6, 0), 6, 0),
	} {
		// The same bytes also mean that earlier releases can read them.
		wantBytes(t, name, pack(t, inflating, data).packed, nil, pack(t, lzw.WriterConfig{}, data).packed)
	}
}

// The deflated bytes of such a text repeat, so blocks that end early for its sake would lose much.
func TestInflateCostsARegularTextNothing(t *testing.T) {
	t.Parallel()
	var sheet []byte
	for i := range 40000 {
		sheet = fmt.Appendf(sheet, `<row r="%d"><c r="A%[1]d"><v>1</v></c><c r="B%[1]d"><v>7</v></c></row>`, i)
	}
	deflated := sample.Gzip(sheet, 5, 0)
	config := lzw.WriterConfig{BlockSize: 512 * kib, NoTransform: true}
	without := len(pack(t, config, deflated).packed)
	config.Inflate = true
	if with := len(pack(t, config, deflated).packed); with > without+without/100 {
		t.Errorf("%d bytes, and %d without Inflate", with, without)
	}
}

func TestInflateAcrossThePiecesEdge(t *testing.T) {
	t.Parallel()
	text := slices.Repeat(longText(34*kib), 2)
	deflated := sample.Gzip(text, 6, 1)
	// The edge falls in the gzip header, the description, the first tokens, the end and the trailer.
	for before := range 110 / stride(10) {
		for _, inFirst := range []int{before, len(deflated) - before%24} {
			f := pack(t, inflating, append(make([]byte, 256*kib-inFirst), deflated...))
			got, err := lzw.Decompress(nil, f.packed)
			wantBytes(t, "Decompress", got, err, f.original)
			if _, inflated := f.opened(t); inflated < len(text)-kib {
				t.Errorf("with %d bytes in the first piece, %d of %d were inflated", inFirst, inflated, len(text))
			}
		}
	}
}

func TestInflateOnCutAndDamagedStreams(t *testing.T) {
	t.Parallel()
	sound := sample.Gzip(slices.Concat(slices.Repeat(longText(34*kib), 4),
		sample.Random(1, 3*kib), longText(9*kib)), 6, 20)
	rng := rand.New(rand.NewPCG(1, 1))
	for range 24 / stride(6) {
		at := len(sound)/2 + rng.IntN(len(sound)/2)
		damaged := bytes.Clone(sound)
		damaged[at] ^= 1 << rng.IntN(8)
		packInflating(t, slices.Concat(sound[:at], sound))
		for _, data := range [][]byte{sound[:at], damaged} {
			if deflated, _ := packInflating(t, data).opened(t); deflated < at-kib {
				t.Errorf("%d bytes were opened, of %d before the fault", deflated, at)
			}
		}
	}
}

func TestInflatedTextIsTransformed(t *testing.T) {
	t.Parallel()
	table := sample.Table(1, 200*kib)
	deflated := sample.Gzip(table, 6, 0)
	with, without := pack(t, inflating, deflated), pack(t, lzw.WriterConfig{Inflate: true, NoTransform: true}, deflated)
	if len(with.packed) > len(without.packed)*4/5 {
		t.Errorf("%d bytes with transforms, and %d without", len(with.packed), len(without.packed))
	}
	checkSound(t, joined(with, without))
}

func TestALongStreamIsInflatedInBlocks(t *testing.T) {
	t.Parallel()
	text := longText(3 * mib)
	config := lzw.WriterConfig{Inflate: true, BlockSize: 512 * kib}
	f := pack(t, config, sample.Gzip(text, 5, 0))
	checkSound(t, f)
	if _, inflated := f.opened(t); inflated < len(text)*9/10 {
		t.Errorf("%d of %d bytes inflated", inflated, len(text))
	}
	config.Threads = 3
	wantBytes(t, "with threads", pack(t, config, f.original).packed, nil, f.packed)

	lost := f.blocks(t)[2]
	start, _ := bounds(lost)
	got, losses, err := recovered(overwritten(f.packed, start+kib, start+5*kib))
	want := bytes.Clone(f.original)
	clear(want[lost.Offset:][:lost.Size])
	wantBytes(t, fmt.Sprint("Recover with losses ", losses), got, err, want)

	var layer, mended bytes.Buffer
	z := must(parity.NewWriter(&layer, 5))
	must(z.Write(f.packed))
	succeed(t, z.Close())
	must(parity.Repair(t.Context(), &mended, bytes.NewReader(overwritten(layer.Bytes(), start+kib, start+5*kib))))
	got, err = lzw.Decompress(nil, mended.Bytes())
	wantBytes(t, "after a repair", got, err, f.original)
}

func TestInflateWithFarCopies(t *testing.T) {
	t.Parallel()
	first, second := sample.Gzip(longText(mib), 5, 0), sample.Gzip(sample.Log(1, mib), 5, 0)
	config := lzw.WriterConfig{Inflate: true, BlockSize: 512 * kib, Window: 4 * mib}
	once, twice := pack(t, config, slices.Concat(first, second)), pack(t, config, slices.Concat(first, second, first))
	checkSound(t, twice)
	if deflated, _ := twice.opened(t); deflated < len(first) || len(twice.packed) > len(once.packed)*21/20 {
		t.Errorf("%d bytes opened; %d bytes with a repeat, and %d without",
			deflated, len(twice.packed), len(once.packed))
	}
}

// Deflated bytes look like noise, in which the search for copies is otherwise hasty.
func TestShortStreamsAreCopiedFromEarlierBlocks(t *testing.T) {
	t.Parallel()
	var members [][]byte
	for seed := range uint64(10) {
		members = append(members, sample.Gzip(sample.Text(seed, 12*kib), 6, 0))
	}
	var data []byte
	rng := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		data = append(data, members[rng.IntN(len(members))]...)
	}
	config := lzw.WriterConfig{BlockSize: mib, Window: 4 * mib}
	without := len(pack(t, config, data).packed)
	config.Inflate = true
	if with := len(pack(t, config, data).packed); with > without+without/100 {
		t.Errorf("%d bytes, and %d without Inflate", with, without)
	}
}

// Go's encoder is slow on zeros, so this repeats the deflate blocks between two flush marks.
func gzippedZeros(mebibytes int) []byte {
	var file bytes.Buffer
	z, zeros := gzip.NewWriter(&file), make([]byte, mib)
	var ends [2]int
	for i := range ends {
		must(z.Write(zeros))
		must(0, z.Flush())
		ends[i] = file.Len()
	}
	return append(file.Bytes(), bytes.Repeat(file.Bytes()[ends[0]:], mebibytes-2)...)
}

func TestAGigabyteOfZerosTakesLittleMemory(t *testing.T) {
	data := gzippedZeros(1024 / stride(16))
	var f file
	used := allocated(func() { f = pack(t, inflating, data) })
	without := allocated(func() { pack(t, lzw.WriterConfig{}, data) })
	if deflated, _ := f.opened(t); deflated > 0 || used > without+32*mib {
		t.Errorf("%d bytes opened; %d allocated, and %d without Inflate", deflated, used, without)
	}
	got, err := lzw.Decompress(nil, f.packed)
	wantBytes(t, "Decompress", got, err, data)
}

func TestInflatedTextCountsAsMemory(t *testing.T) {
	data := sample.Gzip(longText(4*mib), 4, 0)
	var f file
	if used := allocated(func() { f = pack(t, inflating, data) }); int64(used) > must(inflating.Memory(6)) {
		t.Errorf("the Writer allocated %d bytes, and promised %d", used, must(inflating.Memory(6)))
	}
	figure := regexp.MustCompile(`needs (\d+) MiB`)
	for way, decode := range waysToDecode {
		// The first is enough for the original bytes, but not for their text.
		for _, limit := range []int64{40 * mib, 100 * mib} {
			var err error
			used := allocated(func() { err = decode(lzw.ReaderConfig{MaxMemory: limit, Threads: 4}, f.packed) })
			if int64(used) > limit || errors.Is(err, lzw.ErrMaxMemory) != (limit < 100*mib) {
				t.Fatalf("%s with a limit of %d: %d bytes allocated, and error %v", way, limit, used, err)
			}
			if err != nil {
				enough := must(strconv.ParseInt(figure.FindStringSubmatch(err.Error())[1], 10, 64))
				succeed(t, decode(lzw.ReaderConfig{MaxMemory: enough * mib}, f.packed))
			}
		}
	}
}

func TestGoldenFilesWithDeflateStreams(t *testing.T) {
	t.Parallel()
	for _, golden := range sample.GoldenFiles(t, "testdata/golden/inflate") {
		for how, read := range goldenReaders(lzw.ReaderConfig{}) {
			if original, err := read(golden.Bytes); err != nil || goldenSum(original) != golden.OriginalSum {
				t.Errorf("%s through %s: wrong bytes, or %v", golden.Name, how, err)
			}
		}
	}
}

// FuzzInflate puts its input after a stream that pays for the block, and has small blocks and a flush cut both.
func FuzzInflate(f *testing.F) {
	paying := sample.Gzip(sample.Repeat(sample.Text(1, 3*kib), 12*kib), gzip.HuffmanOnly, 0)
	for level := range 10 {
		f.Add(sample.Gzip(sample.Text(2, 400<<(level%5)), level, level%3), uint8(level), uint16(900*level))
	}
	f.Fuzz(func(t *testing.T, data []byte, blockLog uint8, flush uint16) {
		data = slices.Concat(paying, data, paying[:len(paying)/2])
		at := min(int(flush), len(data))
		packed := pack(t, lzw.WriterConfig{Inflate: true, BlockSize: kib << (blockLog % 9)},
			data[:at], data[at:]).packed
		got, err := lzw.Decompress(nil, packed)
		wantBytes(t, "Decompress", got, err, data)
	})
}

// BenchmarkInflate gives each speed as a ratio to that of the gzip which made the file.
func BenchmarkInflate(b *testing.B) {
	timed := func(work func()) time.Duration {
		start := time.Now()
		work()
		return time.Since(start)
	}
	for _, input := range sample.Corpus(b, "silesia") {
		text := input.Data[:min(len(input.Data), 4*mib)]
		for _, command := range []string{"gzip -1", "gzip -6", "gzip -9"} {
			b.Run(input.Name+"/"+command, func(b *testing.B) {
				var peer, compress, restore time.Duration
				var deflated []byte
				var f file
				for b.Loop() {
					peer += timed(func() { deflated = filtered(b, command, text) })
					compress += timed(func() { f = pack(b, inflating, deflated) })
					restore += timed(func() {
						must(io.Copy(io.Discard, must(lzw.NewReader(bytes.NewReader(f.packed)))))
					})
				}
				b.ReportMetric(peer.Seconds()/compress.Seconds(), "compress/gzip")
				b.ReportMetric(peer.Seconds()/restore.Seconds(), "restore/gzip")
				b.ReportMetric(float64(len(f.packed))/float64(len(deflated)), "size/gzip")
			})
		}
	}
}

// BenchmarkInflateOnOtherData gives the speed on data with no deflate, as a ratio to that without Inflate.
func BenchmarkInflateOnOtherData(b *testing.B) {
	var spent [2]time.Duration
	inputs := sample.Corpus(b, "silesia")
	for b.Loop() {
		for _, input := range inputs {
			for i, config := range []lzw.WriterConfig{{}, inflating} {
				start := time.Now()
				succeed(b, writeParts(newWriter(b, config, io.Discard), input.Data))
				spent[i] += time.Since(start)
			}
		}
	}
	b.ReportMetric(spent[0].Seconds()/spent[1].Seconds(), "speed/without")
}
