package lzw_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw"
)

const (
	kib              = 1 << 10
	mib              = 1 << 20
	streamHeaderSize = 7
)

// TestMain makes collections rare, as many tests leave much garbage on a small heap. Tests that measure
// memory or goroutines must not call Parallel: they then run alone, before the others.
func TestMain(m *testing.M) {
	// Few collections save time, until fresh pages cost more than they do.
	debug.SetGCPercent(400)
	debug.SetMemoryLimit(1 << 30)
	m.Run()
}

var errInjected = errors.New("injected fault")

// smallBlocks makes a few kilobytes into several blocks.
var smallBlocks = lzw.WriterConfig{BlockSize: kib}

// everyScheme has each method, and the classic one with each code.
var everyScheme = map[string]lzw.WriterConfig{
	"stored":         {Method: lzw.MethodStored},
	"classic fixed":  {Method: lzw.MethodClassic, Code: lzw.CodeFixed, Bits: 9},
	"classic flat":   {Method: lzw.MethodClassic, Code: lzw.CodeFlat, Bits: 12},
	"classic tree":   {Method: lzw.MethodClassic, Code: lzw.CodeTree, Bits: 16},
	"classic tiered": {Method: lzw.MethodClassic, Code: lzw.CodeTiered, Bits: 24},
	"prefix":         {Method: lzw.MethodPrefix},
	"context":        {Method: lzw.MethodContext},
}

// file is compressed bytes and what they stand for.
type file struct {
	packed, original []byte
}

func newWriter(tb testing.TB, config lzw.WriterConfig, w io.Writer) *lzw.Writer {
	tb.Helper()
	z, err := config.NewWriter(w)
	succeed(tb, err)
	return z
}

func newReader(tb testing.TB, config lzw.ReaderConfig, r io.Reader) *lzw.Reader {
	tb.Helper()
	z, err := config.NewReader(r)
	succeed(tb, err)
	return z
}

// pack writes one stream, with a Flush between the parts.
func pack(tb testing.TB, config lzw.WriterConfig, parts ...[]byte) file {
	tb.Helper()
	var packed bytes.Buffer
	succeed(tb, writeParts(newWriter(tb, config, &packed), parts...))
	return file{packed.Bytes(), slices.Concat(parts...)}
}

func writeParts(z *lzw.Writer, parts ...[]byte) error {
	for i, part := range parts {
		if i > 0 {
			if err := z.Flush(); err != nil {
				return err
			}
		}
		if _, err := z.Write(part); err != nil {
			return err
		}
	}
	return z.Close()
}

// textFile is a stream of count blocks of 1 KiB.
func textFile(tb testing.TB, seed uint64, count int) file {
	tb.Helper()
	return pack(tb, smallBlocks, sample.Text(seed, count*kib))
}

// refrain is text that every method shrinks, however short it is.
func refrain(seed uint64, size int) []byte { return sample.Repeat(sample.Text(seed, 20), size) }

// longText is text in which no long stretch repeats, and which is quick to make.
func longText(size int) []byte {
	words, rng := sample.Text(1, 64*kib), rand.New(rand.NewPCG(1, 1))
	text := make([]byte, 0, size+64)
	for len(text) < size {
		text = append(text, words[rng.IntN(len(words)-64):][:8+rng.IntN(56)]...)
	}
	return text[:size]
}

func joined(files ...file) (all file) {
	for _, f := range files {
		all = file{append(all.packed, f.packed...), append(all.original, f.original...)}
	}
	return all
}

func padding(size int) file { return file{packed: make([]byte, size)} }

// plainReader hides all but Read.
type plainReader struct{ io.Reader }

// readStream returns what a Reader hands out before its first error.
func readStream(config lzw.ReaderConfig, r io.Reader) ([]byte, error) {
	z, err := config.NewReader(r)
	if err != nil {
		return nil, err
	}
	return io.ReadAll(z)
}

func openAt(packed []byte) (*lzw.ReaderAt, error) {
	return lzw.NewReaderAt(bytes.NewReader(packed), int64(len(packed)))
}

// openers are the two ways to get a ReaderAt.
var openers = map[string]func(lzw.ReaderConfig, io.ReaderAt, int64) (*lzw.ReaderAt, error){
	"by the index": lzw.ReaderConfig.NewReaderAt,
	"by a scan":    lzw.ReaderConfig.ScanReaderAt,
}

// readScanned is like readIndexed, for a ReaderAt that does without the index.
func readScanned(packed []byte) ([]byte, error) {
	z, err := lzw.ReaderConfig{}.ScanReaderAt(bytes.NewReader(packed), int64(len(packed)))
	if err != nil {
		return nil, err
	}
	return io.ReadAll(io.NewSectionReader(z, 0, z.Size()+1))
}

func inBothVersions(t *testing.T, test func(t *testing.T, version byte)) {
	t.Helper()
	for version := byte(1); version <= 2; version++ {
		t.Run(fmt.Sprint("version ", version), func(t *testing.T) { test(t, version) })
	}
}

// readIndexed returns what a ReaderAt hands out before its first error.
func readIndexed(packed []byte) ([]byte, error) {
	z, err := openAt(packed)
	if err != nil {
		return nil, err
	}
	return io.ReadAll(io.NewSectionReader(z, 0, z.Size()))
}

func listBlocks(r io.Reader) (blocks []lzw.BlockInfo, err error) {
	for info, err := range lzw.Blocks(r) {
		if err != nil {
			return blocks, err
		}
		blocks = append(blocks, info)
	}
	return blocks, nil
}

func (f file) blocks(tb testing.TB) []lzw.BlockInfo {
	tb.Helper()
	blocks, err := listBlocks(bytes.NewReader(f.packed))
	succeed(tb, err)
	return blocks
}

// bounds returns where a block lies in the compressed bytes.
func bounds(b lzw.BlockInfo) (start, end int) {
	return int(b.CompressedOffset), int(b.CompressedOffset) + b.CompressedSize
}

func recovered(packed []byte) ([]byte, []lzw.Loss, error) {
	got, report, err := reported(packed)
	return got, report.Losses, err
}

func reported(packed []byte) ([]byte, lzw.Report, error) {
	var output bytes.Buffer
	report, err := lzw.ReaderConfig{}.RecoverReport(&output, bytes.NewReader(packed))
	return output.Bytes(), report, err
}

func findings(report lzw.Report) int {
	return len(report.Losses) + len(report.Repairs) + len(report.Harmless)
}

// checkSound reads an undamaged file in every way.
func checkSound(tb testing.TB, f file) {
	tb.Helper()
	if report := checkReadable(tb, f); findings(report) > 0 {
		tb.Fatalf("Recover: %+v in a sound file", report)
	}
}

// checkReadable is checkSound for a file whose payloads may have damage that changes nothing.
func checkReadable(tb testing.TB, f file) lzw.Report {
	tb.Helper()
	for _, config := range []lzw.ReaderConfig{{}, {Threads: 3}} {
		got, err := readStream(config, plainReader{bytes.NewReader(f.packed)})
		wantBytes(tb, "Reader", got, err, f.original)
		got, err = config.Decompress(nil, f.packed)
		wantBytes(tb, "Decompress", got, err, f.original)
	}
	got, err := readIndexed(f.packed)
	wantBytes(tb, "ReaderAt", got, err, f.original)
	got, err = readScanned(f.packed)
	wantBytes(tb, "ScanReaderAt", got, err, f.original)
	got, report, err := reported(f.packed)
	wantBytes(tb, "Recover", got, err, f.original)
	if len(report.Losses) > 0 {
		tb.Fatalf("Recover: losses %v in a sound file", report.Losses)
	}
	var offset int64
	for _, b := range f.blocks(tb) {
		if b.Offset != offset {
			tb.Fatalf("Blocks: %+v, want offset %d", b, offset)
		}
		offset += int64(b.Size)
	}
	if offset != int64(len(f.original)) {
		tb.Fatalf("Blocks: %d bytes, want %d", offset, len(f.original))
	}
	return report
}

// checkSoundWith is checkSound for settings other than the zero ones.
func checkSoundWith(tb testing.TB, config lzw.ReaderConfig, f file) {
	tb.Helper()
	for _, config.Threads = range []int{1, 3} {
		got, err := config.Decompress(nil, f.packed)
		wantBytes(tb, "Decompress", got, err, f.original)
		got, err = readStream(config, plainReader{bytes.NewReader(f.packed)})
		wantBytes(tb, "Reader", got, err, f.original)
	}
	for name, open := range openers {
		z, err := open(config, bytes.NewReader(f.packed), int64(len(f.packed)))
		succeed(tb, err)
		got, err := io.ReadAll(io.NewSectionReader(z, 0, z.Size()))
		wantBytes(tb, name, got, err, f.original)
	}
	var got bytes.Buffer
	report, err := config.RecoverReport(&got, bytes.NewReader(f.packed))
	wantBytes(tb, "Recover", got.Bytes(), err, f.original)
	if findings(report) > 0 {
		tb.Fatalf("Recover: %+v in a sound file", report)
	}
	size := 0
	for _, b := range f.blocks(tb) {
		size += b.Size
	}
	if size != len(f.original) {
		tb.Fatalf("Blocks: %d bytes, want %d", size, len(f.original))
	}
}

func succeed(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

func wantBytes(tb testing.TB, what string, got []byte, err error, want []byte) {
	tb.Helper()
	if err != nil || !bytes.Equal(got, want) {
		tb.Fatalf("%s: %d bytes and error %v, which are not the %d wanted", what, len(got), err, len(want))
	}
}

func wantError(tb testing.TB, what string, err, want error) {
	tb.Helper()
	if !errors.Is(err, want) {
		tb.Fatalf("%s: error %v, want %v", what, err, want)
	}
}

func wantMessage(tb testing.TB, err error, words string) {
	tb.Helper()
	if err == nil || !strings.HasPrefix(err.Error(), "lzw: ") || !strings.Contains(err.Error(), words) {
		tb.Fatalf("error %v, want one of lzw's that says %q", err, words)
	}
}

// isDamage reports whether err is one of those documented for bad input.
func isDamage(err error) bool {
	return errors.Is(err, lzw.ErrHeader) || errors.Is(err, lzw.ErrChecksum) ||
		errors.Is(err, lzw.ErrCorrupt) || errors.Is(err, io.ErrUnexpectedEOF)
}

// stride is the step of an exhaustive loop, which -short thins out.
func stride(short int) int {
	if testing.Short() {
		return short
	}
	return 1
}
