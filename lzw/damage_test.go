package lzw_test

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw"
)

// specimen is a file small enough to damage in every way.
type specimen struct {
	file
	joints     map[int]int // the original size, for each compressed size that ends a stream
	unrepaired bool        // it is of version 1 or flushed, so a wrong byte may cost its block
}

func specimens(tb testing.TB) map[string]specimen {
	tb.Helper()
	all := map[string]specimen{"empty": {file: pack(tb, smallBlocks)}}
	for name, config := range everyScheme {
		f := pack(tb, config, refrain(1, 250))
		if b := f.blocks(tb)[0]; b.Method != config.Method ||
			config.Code != 0 && (b.Code != config.Code || b.Bits != config.Bits) {
			tb.Fatalf("%s: the block is %+v", name, b)
		}
		all[name] = specimen{file: f}
	}
	all["several blocks"] = specimen{file: pack(tb, smallBlocks, refrain(2, 2*kib+100))}
	all["far copies"] = specimen{file: pack(tb, lzw.WriterConfig{BlockSize: kib, Window: 1}, refrain(2, 2*kib+100))}
	all["version 1"] = specimen{file: storedFile(1, refrain(3, 50), 20), unrepaired: true}
	flushed := [][]byte{refrain(2, kib+100), sample.Random(3, 20), sample.Random(4, 140), refrain(2, kib),
		refrain(4, 100)}
	all["flushed"] = specimen{file: pack(tb, smallBlocks, flushed...), unrepaired: true}
	all["flushed last"] = specimen{file: pack(tb, everyScheme["stored"], refrain(2, 9), refrain(3, 9), nil),
		unrepaired: true}

	chain := specimen{joints: map[int]int{}}
	for _, f := range []file{all["prefix"].file, all["prefix"].file, pack(tb, smallBlocks, refrain(5, kib+50))} {
		chain.file = joined(chain.file, f)
		chain.joints[len(chain.packed)] = len(chain.original)
	}
	all["joined"] = chain
	return all
}

// readers are the ways to read a file that must never hand out a wrong byte.
var readers = map[string]func(packed []byte) ([]byte, error){
	"Reader": func(packed []byte) ([]byte, error) {
		return readStream(lzw.ReaderConfig{}, bytes.NewReader(packed))
	},
	"Reader with threads": func(packed []byte) ([]byte, error) {
		return readStream(lzw.ReaderConfig{Threads: 2}, bytes.NewReader(packed))
	},
	"Decompress": func(packed []byte) ([]byte, error) { return lzw.Decompress(nil, packed) },
	"ReaderAt":   readIndexed,
}

func TestEveryTruncation(t *testing.T) {
	t.Parallel()
	for name, s := range specimens(t) {
		t.Run(name, func(t *testing.T) {
			blocks := s.blocks(t)
			for size := 1; size < len(s.packed); size += stride(3) {
				cut, what := s.packed[:size], fmt.Sprintf("cut to %d bytes", size)
				if whole, atJoint := s.joints[size]; atJoint {
					checkSound(t, file{cut, s.original[:whole]})
					continue
				}
				for reader, read := range readers {
					got, err := read(cut)
					if !isDamage(err) || !bytes.HasPrefix(s.original, got) {
						t.Fatalf("%s: %s gave %q and %v", what, reader, got, err)
					}
					if reader != "ReaderAt" {
						wantError(t, what+": "+reader, err, io.ErrUnexpectedEOF)
					}
					if strings.HasPrefix(reader, "Reader") && reader != "ReaderAt" &&
						len(got) != intactSize(blocks, size) {
						t.Fatalf("%s: %s gave %d bytes of %d intact", what, reader, len(got), intactSize(blocks, size))
					}
				}
				_, err := listBlocks(bytes.NewReader(cut))
				wantError(t, what+": Blocks", err, io.ErrUnexpectedEOF)
				checkRecoveryOfCut(t, s, blocks, size)
			}
		})
	}
}

// intactSize returns how many original bytes a file's first size bytes hold.
func intactSize(blocks []lzw.BlockInfo, size int) (intact int) {
	for _, b := range blocks {
		if _, end := bounds(b); end <= size {
			intact += b.Size
		}
	}
	return intact
}

func checkRecoveryOfCut(t *testing.T, s specimen, blocks []lzw.BlockInfo, size int) {
	t.Helper()
	got, losses, err := recovered(s.packed[:size])
	if size < streamHeaderSize {
		wantError(t, "Recover", err, lzw.ErrHeader)
		return
	}
	intact := intactSize(blocks, size)
	scanned, scanErr := readScanned(s.packed[:size])
	if !bytes.Equal(scanned, s.original[:intact]) || (scanErr == nil) != (len(losses) == 0) {
		t.Fatalf("cut to %d bytes: a scan gave %d bytes and %v, with losses %v", size, len(scanned), scanErr, losses)
	}
	want := append(slices.Clone(s.original[:intact]), make([]byte, max(len(got)-intact, 0))...)
	wantBytes(t, fmt.Sprintf("cut to %d bytes: Recover", size), got, err, want)

	// Only a cut in the trailer after a stream's last block is known to cost nothing.
	streamEnd := len(s.original)
	for end, original := range s.joints {
		if end > size {
			streamEnd = min(streamEnd, original)
		}
	}
	if len(losses) == 0 && intact != streamEnd || len(losses) > 0 && losses[0].Offset != int64(intact) {
		t.Fatalf("cut to %d bytes: losses %v, with %d of %d bytes intact", size, losses, intact, streamEnd)
	}
}

func TestEveryFlippedBit(t *testing.T) {
	t.Parallel()
	for name, s := range specimens(t) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			blocks := s.blocks(t)
			for bit := 0; bit < 8*len(s.packed); bit += stride(29) {
				damaged := slices.Clone(s.packed)
				damaged[bit/8] ^= 1 << (bit % 8)
				for reader, read := range readers {
					got, err := read(damaged)
					if !bytes.HasPrefix(s.original, got) ||
						!isDamage(err) && (err != nil || len(got) != len(s.original)) {
						t.Fatalf("bit %d: %s gave %q and %v", bit, reader, got, err)
					}
				}
				checkListingOfFlip(t, blocks, damaged, bit/8)
				checkRecoveryOfFlip(t, s, blocks, damaged, bit/8)
			}
		})
	}
}

// A compact stream's header has no check, so a damaged version must not pass for one.
func TestEveryWrongVersionIsDamage(t *testing.T) {
	t.Parallel()
	for name, s := range specimens(t) {
		for change := 1; change < 256; change++ {
			damaged := slices.Clone(s.packed)
			damaged[len(lzw.Magic)] ^= byte(change)
			listed, err := listBlocks(bytes.NewReader(damaged))
			if len(listed) > 0 || !isDamage(err) {
				t.Fatalf("%s, version %#x: Blocks gave %v and %v", name, damaged[len(lzw.Magic)], listed, err)
			}
		}
	}
}

// A header's check is one byte, and so misses some wrong values.
func TestEveryWrongByteInAStreamsHeaderCostsNothing(t *testing.T) {
	t.Parallel()
	all := specimens(t)
	all["wide window"] = specimen{file: pack(t, lzw.WriterConfig{Window: lzw.DefaultWindow},
		sample.Text(1, 3*kib), sample.Text(1, 3*kib))}
	for _, name := range []string{"prefix", "several blocks", "far copies", "wide window", "version 1"} {
		for position := len(lzw.Magic); position < streamHeaderSize; position++ {
			for change := 1; change < 256; change++ {
				damaged := slices.Clone(all[name].packed)
				damaged[position] ^= byte(change)
				got, losses, err := recovered(damaged)
				if err != nil || len(losses) > 0 || !bytes.Equal(got, all[name].original) {
					t.Errorf("%s, byte %d XOR %#x: losses %v, and %v", name, position, change, losses, err)
				}
			}
		}
	}
}

func checkListingOfFlip(t *testing.T, blocks []lzw.BlockInfo, damaged []byte, position int) {
	t.Helper()
	listed, err := listBlocks(bytes.NewReader(damaged))
	if !isDamage(err) && (err != nil || !slices.Equal(listed, blocks)) {
		t.Fatalf("byte %d: Blocks gave %v and %v", position, listed, err)
	}
	// A brief header has no check of its own, so the error may come late.
	for i, b := range listed {
		if i == len(blocks) || b != blocks[i] {
			if !b.Continues || int64(position) < b.CompressedOffset {
				t.Fatalf("byte %d: Blocks gave %+v", position, b)
			}
			break
		}
	}
}

// checkRecoveryOfFlip wants the damage reported. It allows no loss if the byte can
// be repaired, and otherwise that of the rest of its block.
func checkRecoveryOfFlip(t *testing.T, s specimen, blocks []lzw.BlockInfo, damaged []byte, position int) {
	t.Helper()
	got, report, err := reported(damaged)
	var hit []lzw.BlockInfo
	for _, b := range blocks {
		if start, end := bounds(b); start <= position && position < end || len(hit) > 0 && b.Continues {
			hit = append(hit, b)
		} else if len(hit) > 0 {
			break
		}
	}
	want := lzw.Report{Repairs: []int64{int64(position)}}
	switch {
	case len(hit) > 0 && s.unrepaired && len(report.Losses) > 0:
		want = lzw.Report{Losses: []lzw.Loss{lossOf(hit...)}}
	case len(hit) == 0 && len(report.Harmless) == 1 && int64(position)-report.Harmless[0] < streamHeaderSize:
		want = lzw.Report{Harmless: []int64{min(report.Harmless[0], int64(position))}}
	case len(hit) > 0 && s.unrepaired && len(report.Repairs) == 0 && hit[0].Continues:
		want = report // A payload's unused bit, of which no locator tells.
	}
	if fmt.Sprint(report) != fmt.Sprint(want) {
		t.Fatalf("byte %d: %+v, want %+v", position, report, want)
	}
	wantBytes(t, fmt.Sprintf("byte %d: Recover", position), got, err, zeroed(s.original, report.Losses...))

	scanned, err := readScanned(damaged)
	if !bytes.HasPrefix(s.original, scanned) || (err == nil) != (len(scanned) == len(s.original)) ||
		err != nil && len(hit) == 0 {
		t.Fatalf("byte %d: a scan gave %d bytes and %v", position, len(scanned), err)
	}
}

func TestRearrangedBlocksAreCaught(t *testing.T) {
	t.Parallel()
	// Equal blocks have equal checksums, so only their places tell them apart.
	for name, f := range map[string]file{
		"different blocks": textFile(t, 1, 4),
		"equal blocks":     pack(t, smallBlocks, make([]byte, 4*kib)),
	} {
		for _, order := range [][]int{
			{}, {1, 2, 3}, {0, 2, 3}, {0, 1, 3}, {0, 1, 2}, {0},
			{0, 0, 1, 2, 3}, {0, 1, 1, 2, 3}, {0, 1, 2, 3, 3}, {0, 1, 1, 3},
			{1, 0, 2, 3}, {0, 2, 1, 3}, {0, 1, 3, 2},
		} {
			damaged, what := rearranged(t, f, order...), fmt.Sprint(name, order)
			for reader, read := range readers {
				if got, err := read(damaged); !isDamage(err) || !bytes.HasPrefix(f.original, got) {
					t.Errorf("%s: %s gave %d bytes and %v", what, reader, len(got), err)
				}
			}
			_, err := listBlocks(bytes.NewReader(damaged))
			wantError(t, what+": Blocks", err, lzw.ErrCorrupt)

			got, losses, err := recovered(damaged)
			wantBytes(t, what+": Recover", got, err, zeroed(f.original, losses...))
		}
	}
}

// rearranged returns a stream with its blocks in the given order.
func rearranged(tb testing.TB, f file, order ...int) []byte {
	tb.Helper()
	blocks := f.blocks(tb)
	damaged := slices.Clone(f.packed[:streamHeaderSize])
	for _, i := range order {
		start, end := bounds(blocks[i])
		damaged = append(damaged, f.packed[start:end]...)
	}
	_, end := bounds(blocks[len(blocks)-1])
	return append(damaged, f.packed[end:]...)
}

func TestBlockOfAnotherStreamIsCaught(t *testing.T) {
	t.Parallel()
	stored := lzw.WriterConfig{Method: lzw.MethodStored, BlockSize: kib}
	f, other := pack(t, stored, sample.Text(1, 3*kib)), pack(t, stored, sample.Text(2, 3*kib))
	start, end := bounds(f.blocks(t)[1])
	copy(f.packed[start:end], other.packed[start:end])
	for reader, read := range readers {
		got, err := read(f.packed)
		wantError(t, reader, err, lzw.ErrCorrupt)
		if !bytes.HasPrefix(f.original, got) {
			t.Errorf("%s handed out wrong bytes", reader)
		}
	}
}

func TestBlocksBeforeDamageAreHandedOut(t *testing.T) {
	t.Parallel()
	f := pack(t, lzw.WriterConfig{Method: lzw.MethodStored, BlockSize: kib}, sample.Text(1, 3*kib))
	f = joined(f, f)
	_, end := bounds(f.blocks(t)[4])
	f.packed[end-1]++
	for _, reader := range []string{"Reader", "Reader with threads", "ReaderAt"} {
		got, err := readers[reader](f.packed)
		wantBytes(t, reader, got, nil, f.original[:4*kib])
		wantError(t, reader, err, lzw.ErrChecksum)
		wantMessage(t, err, "offset 4096")
	}
}
