package lzw_test

import (
	"bytes"
	"fmt"
	"hash/crc32"
	"io"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
	"github.com/plzw/plzw/lzw/internal/container/frame"
)

// numbers is the output of seq.
func numbers(count int) (text []byte) {
	for i := 1; i <= count; i++ {
		text = fmt.Appendln(text, i)
	}
	return text
}

// pieceSpans returns where each payload starts and ends in a file.
func (f file) pieceSpans(tb testing.TB) (spans [][2]int) {
	tb.Helper()
	var frames frame.Reader
	frames.Reset(bytes.NewReader(f.packed))
	succeed(tb, frames.Begin())
	for part, err := frames.Next(); err == nil; part, err = frames.Next() {
		for _, p := range part.Pieces {
			start := int(frames.Consumed()) - part.HeaderSize + p.At
			spans = append(spans, [2]int{start, start + p.PayloadSize})
		}
		succeed(tb, frames.SkipPayloads())
	}
	return spans
}

// eachMethod runs a test on a file of one block and three pieces.
func eachMethod(t *testing.T, test func(t *testing.T, f file)) {
	for _, name := range []string{"stored", "classic tree", "prefix", "context"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			config := everyScheme[name]
			config.NoTransform = true // As a table, these numbers would leave too few bytes to damage.
			test(t, pack(t, config, numbers(100000)))
		})
	}
}

func TestACutOrDamagedBlockGivesItsStart(t *testing.T) {
	eachMethod(t, func(t *testing.T, f file) {
		for i, span := range f.pieceSpans(t) {
			want, middle := f.original[:i*pieceSize], (span[0]+span[1])/2
			loss := lzw.Loss{Offset: int64(len(want)), Length: int64(len(f.original) - len(want))}
			for name, damaged := range map[string][]byte{"cut": f.packed[:span[1]-1],
				"overwritten": overwritten(f.packed, middle, middle+8)} {
				ways := map[string]func([]byte) ([]byte, error){"Reader": readers["Reader"],
					"threads": readers["Reader with threads"], "scan": readScanned}
				if name != "cut" {
					ways["ReaderAt"] = readIndexed
				}
				for way, read := range ways {
					if got, err := read(damaged); !isDamage(err) || !bytes.Equal(got, want) {
						t.Errorf("piece %d %s: %s gave %d bytes and %v", i, name, way, len(got), err)
					}
				}
				wantRecovery(t, name, damaged, zeroed(f.original, loss), loss)
			}
		}
	})
}

func TestAReaderHandsOutABlocksStartBeforeItHasTheEnd(t *testing.T) {
	f := pack(t, everyScheme["classic flat"], numbers(100000))
	starved := readerFunc(func([]byte) (int, error) {
		t.Error("the Reader waits for the second piece")
		return 0, io.EOF
	})
	z := newReader(t, lzw.ReaderConfig{}, io.MultiReader(bytes.NewReader(f.packed[:f.pieceSpans(t)[0][1]]), starved))
	got := make([]byte, pieceSize)
	_, err := io.ReadFull(z, got)
	wantBytes(t, "the first piece", got, err, f.original[:pieceSize])
}

func wantRepairs(t *testing.T, f file, damaged []byte, positions ...int64) {
	t.Helper()
	got, report, err := reported(damaged)
	if !slices.Equal(report.Repairs, positions) || findings(report) != len(positions) {
		t.Fatalf("%+v, want repairs at %v", report, positions)
	}
	wantBytes(t, "Recover", got, err, f.original)
}

func TestOneWrongByteInEachPieceIsRepaired(t *testing.T) {
	eachMethod(t, func(t *testing.T, f file) {
		rng, spans := rand.New(rand.NewPCG(1, 1)), f.pieceSpans(t)
		for at := streamHeaderSize; at < spans[0][0]; at += stride(9) {
			damaged, positions := slices.Clone(f.packed), []int64{int64(at)}
			for _, span := range spans {
				// Each payload's first and last byte are among the choices.
				positions = append(positions, int64([]int{span[0], span[1] - 1,
					span[0] + rng.IntN(span[1]-span[0])}[at%3]))
			}
			for _, position := range positions {
				damaged[position] ^= byte(1 + rng.IntN(255))
			}
			wantRepairs(t, f, damaged, positions...)
		}
	})
}

func TestEveryWrongValueInAHeaderIsRepaired(t *testing.T) {
	f := pack(t, smallBlocks, refrain(1, 2*kib), nil)
	for i, b := range f.blocks(t) {
		for at := int(b.CompressedOffset); at < f.pieceSpans(t)[i][0]; at++ {
			for flip := 1; flip < 256; flip += stride(17) {
				damaged := slices.Clone(f.packed)
				damaged[at] ^= byte(flip)
				wantRepairs(t, f, damaged, int64(at))
			}
		}
	}
}

func TestOneWrongByteAroundTheBlocksIsRepaired(t *testing.T) {
	t.Parallel()
	const indexedBlocks = 1024
	stored := lzw.WriterConfig{BlockSize: kib, Method: lzw.MethodStored}
	for name, f := range map[string]file{
		"empty":     pack(t, lzw.WriterConfig{Window: lzw.DefaultWindow}),
		"one block": pack(t, lzw.WriterConfig{}, refrain(1, 300)),
		"an index":  pack(t, stored, make([]byte, indexedBlocks*kib+1)),
		"joined":    joined(pack(t, lzw.WriterConfig{}, refrain(1, 300), refrain(2, 30)), pack(t, lzw.WriterConfig{})),
	} {
		around := slices.Repeat([]bool{true}, len(f.packed))
		for _, b := range f.blocks(t) {
			start, end := bounds(b)
			clear(around[start:end])
		}
		for at := range around {
			if !around[at] || len(around) > mib && at%499 != 0 {
				continue
			}
			damaged := slices.Clone(f.packed)
			damaged[at] ^= 0xFF
			wantRepairs(t, f, damaged, int64(at))
			must(lzw.ReaderConfig{}.RepairBytes(bytesAt(damaged), bytes.NewReader(damaged)))
			wantBytes(t, name, damaged, nil, f.packed)
		}
	}
}

func TestAMissingByteIsNotRepairedAtTheNextStreamsCost(t *testing.T) {
	t.Parallel()
	a, b := textFile(t, 1, 2), textFile(t, 2, 2)
	got, report, err := reported(slices.Concat(a.packed[:len(a.packed)-1], b.packed))
	wantBytes(t, "Recover", got, err, slices.Concat(a.original, b.original))
	if len(report.Repairs) > 0 {
		t.Errorf("%+v", report)
	}
}

// bytesAt is a file in memory.
type bytesAt []byte

func (b bytesAt) WriteAt(p []byte, at int64) (int, error) { return copy(b[at:], p), nil }

func TestEveryHeaderOfAFileIsRepaired(t *testing.T) {
	inBothVersions(t, func(t *testing.T, version byte) {
		f := storedFile(version, sample.Random(1, 1100), 1)
		damaged, positions := slices.Clone(f.packed), []int64{}
		for i, b := range f.blocks(t) {
			positions = append(positions, b.CompressedOffset+int64(i%(b.CompressedSize-1)))
			damaged[positions[i]] ^= 0x81
		}
		wantRepairs(t, f, damaged, positions...)
	})
}

func TestAHeadersRepairCountsOnlyWithItsData(t *testing.T) {
	f := storedFile(2, sample.Random(1, 300), 100)
	start, end := bounds(f.blocks(t)[1])
	damaged := overwritten(f.packed, end-10, end)
	damaged[start] ^= 1
	if _, report, err := reported(damaged); err != nil || findings(report) != 1 || len(report.Losses) != 1 {
		t.Errorf("%+v and error %v", report, err)
	}
}

// withLocator returns a payload of the same length, which differs from it in its
// last four bytes so that it has the given locator.
func withLocator(payload []byte, locator uint32) []byte {
	start := payload[:len(payload)-4]
	register := ^locator
	for range 32 {
		register = register<<1 ^ -(register>>31)&(crc32.IEEE<<1&0xFFFFFFFF|1)
	}
	return append(slices.Clone(start), u32(register^^crc32.ChecksumIEEE(start))...)
}

// Worse damage can look like one wrong byte to the locator.
func TestOnlyTheChecksumConfirmsARepair(t *testing.T) {
	eachMethod(t, func(t *testing.T, f file) {
		span := f.pieceSpans(t)[1]
		payload := slices.Clone(f.packed[span[0]:span[1]])
		locator := frame.Locator(payload)
		payload[100] ^= 0x55
		payload = withLocator(payload, locator)
		if frame.Locator(payload) != locator {
			t.Fatal("the damage does not fool the locator")
		}
		payload[200] ^= 1
		loss := lzw.Loss{Offset: pieceSize, Length: int64(len(f.original) - pieceSize)}
		got, report, err := reported(spliced(f.packed, span[0], span[1], payload))
		wantBytes(t, "Recover", got, err, zeroed(f.original, loss))
		if len(report.Repairs) > 0 {
			t.Errorf("%+v", report)
		}
	})
}

// In a long payload, two different wrong bytes can change the locator alike.
func TestAFalseFixDoesNotHideTheTrueOne(t *testing.T) {
	f := pack(t, everyScheme["classic flat"], slices.Concat(numbers(50000)[:pieceSize], sample.Random(1, pieceSize)))
	span := f.pieceSpans(t)[1]
	locator := frame.Locator(f.packed[span[0]:span[1]])
	for flip := 1; flip < 256; flip++ {
		damaged := slices.Clone(f.packed)
		damaged[span[0]] ^= byte(flip)
		if len(slices.Collect(piece.Fixes(damaged[span[0]:span[1]], locator))) > 1 {
			wantRepairs(t, f, damaged, int64(span[0]))
			return
		}
	}
	t.Fatal("no wrong byte has a twin")
}

func TestAWrongLocatorIsHarmless(t *testing.T) {
	f := newForger(2, 10).with("pieces", slices.Concat(u32(crc(first)), u32(1))...).begin(sequelEnd, first).end()
	if report := checkReadable(t, f); len(report.Harmless) != 1 || findings(report) != 1 {
		t.Errorf("%+v", report)
	}
}
