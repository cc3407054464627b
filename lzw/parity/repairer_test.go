package parity_test

import (
	"bytes"
	"crypto/subtle"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"runtime"
	"slices"
	"testing"
	"testing/iotest"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw"
	"github.com/plzw/plzw/lzw/internal/container/layer"
	"github.com/plzw/plzw/lzw/parity"
)

func TestSoundFilesPassThrough(t *testing.T) {
	t.Parallel()
	plain, _ := stored(1, 5000)
	for _, size := range []int{0, 1, 15, 64, 65, 1000, 100 * kib} {
		layered := protect(sample.Random(2, size), 5)
		file := slices.Concat(plain, layered, layered, make([]byte, 700), layered, plain)
		report := wantMended(t, fmt.Sprint(size), file, file)
		if report.Protected != int64(3*len(layered)) || report.Load != 0 {
			t.Errorf("%d bytes: %+v", size, report)
		}
		succeed(t, iotest.TestReader(parity.NewRepairer(iotest.OneByteReader(bytes.NewReader(layered))), layered))
	}
	if report := wantMended(t, "plain", plain, plain); report.Protected != 0 {
		t.Errorf("without parity: %+v", report)
	}
}

func TestEveryWrongByteIsFoundAndMended(t *testing.T) {
	t.Parallel()
	file := protect(sample.Random(1, 700), 5)
	for at := range file {
		damaged := bytes.Clone(file)
		damaged[at] ^= 1 << (at % 8)
		span := wantMended(t, fmt.Sprint(at), file, damaged).Mended[0]
		if int64(at) < span.Position || int64(at) >= span.Position+span.Length {
			t.Fatalf("byte %d is not in %+v", at, span)
		}
	}
}

func TestBitRotBeyondTheRule(t *testing.T) {
	t.Parallel()
	file := protect(sample.Random(1, mib), 2)
	damaged := bytes.Clone(file)
	for at := 100; at < mib; at += 10_000 {
		damaged[at] ^= 0x10
	}
	wantMended(t, "a hundred bits", file, damaged)
}

func TestManyShifts(t *testing.T) {
	t.Parallel()
	file := protect(sample.Random(1, 3*mib), 10)
	for seed := range rounds(4) {
		d, damaged := newDamager(seed), file
		for range 3 {
			damaged = d.added(damaged, 100+d.IntN(len(damaged)-200), 1+d.IntN(sector))
			damaged = dropped(damaged, 100+d.IntN(len(damaged)-2*sector), 1+d.IntN(sector))
		}
		wantMended(t, fmt.Sprint(seed), file, damaged)
	}
}

// The files are of the same data, so that each could be taken for its neighbour.
func TestDamageInJoinedFiles(t *testing.T) {
	t.Parallel()
	plain, _ := stored(1, 200*kib)
	layered := protect(plain, 5)
	burst := ruleBurst(len(plain), 5)
	for i, neighbour := range [][]byte{plain, layered, protect(plain, 20)} {
		join := func(middle []byte) []byte { return slices.Concat(neighbour, middle, neighbour) }
		for seed := range rounds(1) {
			d := newDamager(seed)
			for _, at := range []int{0, 1 + d.IntN(len(plain)), len(plain) - 100, len(layered) - burst} {
				what := fmt.Sprintf("neighbour %d, at %d", i, at)
				wantMended(t, what+", burst", join(layered), join(d.overwritten(layered, burst, at)))
				if i > 0 || at >= layer.HeaderSize { // Otherwise nothing tells where the file before ends.
					wantMended(t, what+", dropped", join(layered), join(dropped(layered, at, burst)))
				}
				wantMended(t, what+", added", join(layered), join(d.added(layered, max(at, 7), burst)))
			}
		}
	}
}

func TestStraysFromOtherFiles(t *testing.T) {
	t.Parallel()
	data, _ := stored(1, 400*kib)
	other, _ := stored(2, 400*kib)
	small, _ := stored(3, 500)
	file, twin, tiny := protect(data, 5), protect(other, 5), protect(small, 9)
	burst := ruleBurst(len(data), 5)
	for _, c := range []struct {
		what  string
		at    int
		stray []byte
	}{
		{"its own record", 1000, file[len(data):][:burst]},
		{"its own end", 50_000, file[len(file)-burst:]},
		{"its own start", 50_000, file[:burst]},
		{"its own start, in the record", len(data) + 100, file[:burst]},
		{"another's record, in place", len(data), twin[len(data):][:burst]},
		{"another's end, in place", len(file) - burst, twin[len(file)-burst:]},
		{"another's start, in place", 0, twin[:burst]},
		{"a start without parity", 0, other[:burst]},
		{"a whole small file", 8192, tiny},
	} {
		damaged := bytes.Clone(file)
		copy(damaged[c.at:], c.stray)
		wantMended(t, c.what, file, damaged)
	}
}

// wantNoWrongByte recovers from a file, and returns how many original bytes came back.
func wantNoWrongByte(tb testing.TB, what string, src io.Reader, original []byte) int {
	tb.Helper()
	var output bytes.Buffer
	losses, err := lzw.Recover(&output, src)
	if err != nil && !errors.Is(err, lzw.ErrHeader) {
		tb.Fatalf("%s: %v", what, err)
	}
	got, lost := output.Bytes(), 0
	for _, loss := range losses {
		// A stray copy of the file's end, after that end, looks like a joined stream that has lost its start.
		if loss.Length == lzw.UnknownLength || loss.Offset+loss.Length > int64(len(original)) {
			got = got[:loss.Offset]
			break
		}
		lost += copy(got[loss.Offset:][:loss.Length], original[loss.Offset:])
	}
	if !bytes.HasPrefix(original, got) || err == nil && len(losses) == 0 && len(got) != len(original) {
		tb.Fatalf("%s: wrong bytes outside %v", what, losses)
	}
	return len(got) - lost
}

func inBlocks(original []byte, blockSize int) []byte {
	return compressed(lzw.WriterConfig{BlockSize: blockSize}, lzw.NoCompression, original)
}

func compressed(config lzw.WriterConfig, level int, original []byte) []byte {
	var stream bytes.Buffer
	w := must(config.NewWriterLevel(&stream, level))
	must(w.Write(original))
	must(0, w.Close())
	return stream.Bytes()
}

func TestDamageBeyondTheRuleCostsOnlyItself(t *testing.T) {
	t.Parallel()
	const blockSize = 16 * kib
	for _, size := range []int{600 * kib, 3*layer.GroupSize + mib} {
		if size > mib && testing.Short() {
			continue
		}
		original := sample.Random(1, size)
		file := protect(inBlocks(original, blockSize), 2)
		length := min(size, 2*layer.GroupSize) / 20
		positions := []int{0, size / 3, len(file) - length}
		if size > mib {
			positions = []int{2*layer.GroupSize - 1000, 3*layer.GroupSize + 1000} // Each takes a whole record.
		}
		for _, at := range positions {
			for _, damaged := range [][]byte{newDamager(at).overwritten(file, length, at), dropped(file, at, length)} {
				what := fmt.Sprintf("%d bytes, of which %d are left, at %d", len(file), len(damaged), at)
				mended, report := repair(t, damaged)
				if len(report.Unmended) == 0 {
					t.Errorf("%s: %+v", what, report)
				}
				if n := wantNoWrongByte(t, what, bytes.NewReader(mended), original); n < size-length-3*blockSize {
					t.Errorf("%s: only %d bytes came back", what, n)
				}
				wantNoWrongByte(t, what+", without the parity's help", bytes.NewReader(damaged), original)
			}
		}
	}
}

func TestReadErrorFollowsTheBytes(t *testing.T) {
	t.Parallel()
	file := protect(sample.Random(1, 100*kib), 5)
	got, err := io.ReadAll(parity.NewRepairer(
		io.MultiReader(bytes.NewReader(file[:len(file)-1000]), iotest.ErrReader(io.ErrClosedPipe))))
	if !bytes.Equal(got, file) || !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("%d bytes of %d, and %v", len(got), len(file), err)
	}
}

func TestMaxMemory(t *testing.T) {
	t.Parallel()
	stream, _ := stored(1, 1000)
	r := parity.NewRepairer(nil)
	r.SetMaxMemory(parity.Memory(5))
	for percent, want := range map[int]error{5: nil, 6: lzw.ErrMaxMemory} {
		for _, lost := range []int{0, layer.HeaderSize} {
			r.Reset(bytes.NewReader(protect(stream, percent)[lost:]))
			if _, err := io.ReadAll(r); !errors.Is(err, want) {
				t.Errorf("%d %%, less %d bytes: %v", percent, lost, err)
			}
		}
	}
	if table := parity.Memory(5)>>20 - 23; table != 0 && table != 32 || parity.Memory(50)>>20 != 52+table {
		t.Errorf("the documented figures are not %d and %d", parity.Memory(5), parity.Memory(50))
	}
}

// A slice's checksum has only 32 bits, and the digest is there for the wrong slice that passes it.
func TestTheDigestHasTheLastWord(t *testing.T) {
	t.Parallel()
	file := protect(sample.Random(1, 100*kib), 5)
	damaged := bytes.Clone(file)
	// A multiple of the polynomial of CRC-32 leaves that checksum as it is.
	subtle.XORBytes(damaged[1000:], damaged[1000:1005], []byte{0x41, 0x06, 0x71, 0xDB, 0x01})
	if crc32.ChecksumIEEE(damaged) != crc32.ChecksumIEEE(file) {
		t.Fatal("the damage shows in the checksum")
	}
	if _, report := repair(t, damaged); len(report.Unmended) == 0 || len(report.Mended) > 0 {
		t.Errorf("a Repairer: %+v", report)
	}
}

func TestManyHeadersTakeNoMoreMemory(t *testing.T) {
	file := bytes.Repeat(layer.AppendHeader(nil, 5), 300_000)
	r, before := parity.NewRepairer(bytes.NewReader(file)), sample.LiveHeap()
	must(r.Read(make([]byte, 1)))
	if held := sample.LiveHeap() - before; held > parity.Memory(5) {
		t.Errorf("it holds %d MiB", held/mib)
	}
	runtime.KeepAlive(r)
}
