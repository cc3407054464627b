package parity_test

import (
	"bytes"
	"io"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw"
	"github.com/plzw/plzw/lzw/parity"
)

const (
	kib    = 1 << 10
	mib    = 1 << 20
	sector = 4 * kib
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func succeed(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

// rounds returns how often to repeat a seeded test.
func rounds(usual int) int {
	switch {
	case os.Getenv("PLZW_LONG") != "":
		return 20 * usual
	case testing.Short():
		return max(usual/8, 1)
	}
	return usual
}

// skipIfShort is for tests of files with several groups.
func skipIfShort(tb testing.TB) {
	if testing.Short() {
		tb.Skip("it needs tens of megabytes")
	}
}

func protect(data []byte, percent int) []byte {
	file := bytes.NewBuffer(make([]byte, 0, len(data)+len(data)*(percent+1)/100+8*kib))
	w := must(parity.NewWriter(file, percent))
	must(w.Write(data))
	must(0, w.Close())
	return file.Bytes()
}

// stored returns a stream of exactly size bytes, and its original bytes.
func stored(seed uint64, size int) (stream, original []byte) {
	original = sample.Random(seed, size)
	for range 8 {
		stream = must(lzw.Compress(stream[:0], original, lzw.NoCompression))
		if len(stream) == size {
			return stream, original
		}
		original = original[:len(original)+size-len(stream)]
	}
	panic("no stream has that size")
}

func repair(tb testing.TB, damaged []byte) ([]byte, parity.Report) {
	tb.Helper()
	r := parity.NewRepairer(bytes.NewReader(damaged))
	mended := bytes.NewBuffer(make([]byte, 0, len(damaged)+len(damaged)/16+bytes.MinRead))
	_, err := io.Copy(mended, r)
	succeed(tb, err)
	return mended.Bytes(), r.Report()
}

// wantMended fails unless damaged comes back as file, with a report that says so.
func wantMended(tb testing.TB, what string, file, damaged []byte) parity.Report {
	tb.Helper()
	mended, report := repair(tb, damaged)
	isSound := bytes.Equal(file, damaged)
	if !bytes.Equal(mended, file) || len(report.Unmended) > 0 || (len(report.Mended) == 0) != isSound ||
		report.Load > 1 {
		tb.Fatalf("%s: %d bytes came back for %d, with %+v", what, len(mended), len(file), report)
	}
	return report
}

// damager does seeded harm to copies of a file.
type damager struct{ *rand.Rand }

func newDamager(seed int) damager { return damager{rand.New(rand.NewPCG(uint64(seed), 24))} }

// junk returns what a medium might give for lost bytes.
func (d damager) junk(n int) []byte {
	switch d.IntN(3) {
	case 0:
		return make([]byte, n)
	case 1:
		return bytes.Repeat([]byte{0xFF}, n)
	}
	return sample.Random(d.Uint64(), n)
}

func (d damager) overwritten(file []byte, n int, positions ...int) []byte {
	file = bytes.Clone(file)
	for _, at := range positions {
		copy(file[at:], d.junk(n))
	}
	return file
}

func (d damager) positions(count, limit int) (positions []int) {
	for range count {
		positions = append(positions, d.IntN(limit))
	}
	return positions
}

func dropped(file []byte, at, n int) []byte { return slices.Concat(file[:at], file[at+n:]) }

func (d damager) added(file []byte, at, n int) []byte {
	return slices.Concat(file[:at], d.junk(n), file[at:])
}
