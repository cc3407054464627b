package lzw_test

import (
	"bytes"
	"encoding/hex"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw"
)

// checkStray copies a sector of source over one of f, and wants the original's
// length back, with no loss outside the blocks that were hit.
func checkStray(t *testing.T, f file, blocks []lzw.BlockInfo, source []byte, from, to, size int) {
	t.Helper()
	damaged := slices.Clone(f.packed)
	sector := make([]byte, size) // A file's last sector is padded with zeros.
	copy(sector, source[from:])
	copy(damaged[to:], sector)
	got, losses, err := recovered(damaged)
	what := fmt.Sprintf("%d bytes from %d to %d, with losses %v", size, from, to, losses)
	wantBytes(t, what, got, err, zeroed(f.original[:min(len(got), len(f.original))],
		clipped(losses, len(f.original))...))
	for _, b := range blocks {
		start, end := bounds(b)
		if hit := start < to+size && to < end; !hit &&
			!bytes.HasPrefix(got[min(int(b.Offset), len(got)):], f.original[b.Offset:][:b.Size]) {
			t.Fatalf("%s: the block at offset %d is intact, but lost", what, b.Offset)
		}
	}
	// The length is told by the last block's header, and by the end.
	last, end := bounds(blocks[len(blocks)-1])
	if told := to >= last+40 || to+size <= end; told && len(got) != len(f.original) {
		t.Fatalf("%s: %d bytes, want %d", what, len(got), len(f.original))
	}
}

// clipped leaves out the losses that go beyond a size.
func clipped(losses []lzw.Loss, size int) []lzw.Loss {
	return slices.DeleteFunc(slices.Clone(losses), func(l lzw.Loss) bool { return l.Offset+l.Length > int64(size) })
}

func TestStraySectorsCostOnlyTheBlocksTheyHit(t *testing.T) {
	const sector = 128
	inBothVersions(t, func(t *testing.T, version byte) {
		stored := func(seed uint64, size, blockSize int) file {
			return storedFile(version, sample.Random(seed, size), blockSize)
		}
		for name, f := range map[string]file{
			"large blocks": stored(1, 2000, 300), "small blocks": stored(1, 800, 20), "one block": stored(1, 900, 900),
		} {
			blocks := f.blocks(t)
			_, trailer := bounds(blocks[len(blocks)-1])
			for source, other := range map[string]file{
				"itself": f, "its like": stored(2, len(f.original), blocks[0].Size), "other large blocks": stored(3,
					3000, 450),
				"other small blocks": stored(4, 300, 9), "a tiny file": stored(5, 20,
					10), "the other version": storedFile(3-version, sample.Random(6, 900), 200),
			} {
				t.Run(name+" hit by "+source, func(t *testing.T) {
					t.Parallel()
					for to := 0; to+sector <= trailer; to += sector * stride(3) {
						for from := 0; from < len(other.packed); from += sector * stride(3) {
							checkStray(t, f, blocks, other.packed, from, to, sector)
						}
					}
				})
			}
		}
	})
}

// With the end gone too, no later record can outvote a stray one.
func TestAStrayHeaderAloneIsNotBelieved(t *testing.T) {
	inBothVersions(t, func(t *testing.T, version byte) {
		f, other := storedFile(version, sample.Random(1, 3000), 1000), storedFile(version, sample.Random(2, 9000), 1500)
		blocks := f.blocks(t)
		to, end := bounds(blocks[2])
		otherEnd := len(other.packed) - 60
		for _, stray := range [][]byte{
			other.packed[:60], other.packed[other.blocks(t)[4].CompressedOffset:][:60], other.packed[otherEnd:],
			f.packed[blocks[1].CompressedOffset:][:60],
		} {
			loss := lossOf(blocks[2])
			wantRecovery(t, "in the last block", spliced(f.packed[:end], to+100, to+160, stray),
				zeroed(f.original, loss), loss)
		}

		// Bytes have dropped out as well, so that no later record is where it should be.
		to, _ = bounds(blocks[0])
		loss := lossOf(blocks[0])
		damaged := spliced(f.packed, to+100, to+300, f.packed[blocks[2].CompressedOffset:][:60])
		wantRecovery(t, "with a shift", damaged, zeroed(f.original, loss), loss)
	})
}

func TestStraysOverAJoint(t *testing.T) {
	inBothVersions(t, func(t *testing.T, version byte) {
		a, b := storedFile(version, sample.Random(1, 600), 300), storedFile(version, sample.Random(2, 1500), 300)
		f, other := joined(a, b), storedFile(version, sample.Random(3, 200), 9)
		blocks := f.blocks(t)
		_, end := bounds(blocks[1])
		from, _ := bounds(other.blocks(t)[3])
		// The stray blocks are sound, and cover one stream's end and the next one's start.
		for _, to := range []int{end, len(a.packed)} {
			checkStray(t, f, blocks, other.packed, from, to, 128)
		}
	})
}

func TestAStreamAfterACutOneIsNoStray(t *testing.T) {
	inBothVersions(t, func(t *testing.T, version byte) {
		f := storedFile(version, sample.Random(1, 3000), 1000)
		blocks := f.blocks(t)
		cut := f.packed[:blocks[1].CompressedOffset+100]
		for _, next := range []file{storedFile(version, first, 20), storedFile(version, sample.Random(2, 50), 20),
			storedFile(version, nil, 1)} {
			want := slices.Concat(f.original[:1000], make([]byte, 1000), next.original)
			wantRecovery(t, "Recover", slices.Concat(cut, next.packed), want, lossOf(blocks[1]), unknownAt(2000))
		}
	})
}

func TestStraySectorsInRealFiles(t *testing.T) {
	if testing.Short() {
		t.Skip("too large for -short")
	}
	packed := map[string]file{}
	for _, each := range sample.Corpus(t, "silesia") {
		if each.Name == "nci" || each.Name == "dickens" {
			packed[each.Name] = pack(t, lzw.WriterConfig{Threads: lzw.AllCores}, each.Data)
		}
	}
	const sector = 4 * kib
	f := packed["nci"]
	blocks := f.blocks(t)
	to := int(blocks[1].CompressedOffset)/sector*sector + 3*sector
	checkStray(t, f, blocks, f.packed, int(blocks[6].CompressedOffset)/sector*sector, to, sector)
	checkStray(t, f, blocks, packed["dickens"].packed,
		int(packed["dickens"].blocks(t)[2].CompressedOffset)/sector*sector, to, sector)
}

// The end record has the blocks' tag and a sound check, but too small an offset.
func TestATrailerDoesNotOutvoteItsOwnBlocks(t *testing.T) {
	original := []byte("lluca\npowoge lluca llluca\npowoge lluca l")
	packed := must(hex.DecodeString("894c5a57011885" +
		"b0001400c3b53ea07da202efafd94ac2a2bf4fceb4da58c4e3d953d4a0d41fcd" +
		"b10014001427c3b53ea0c3b53ea0c3ec2ae8afd94ac2a2bf4fceb4da58c4e3d953d4a0d41fcd" +
		strings.Repeat("ff", 28) + "c21369c3b53ea02da1897303142014260a1cb79a464516"))
	var output bytes.Buffer
	if _, err := lzw.Recover(&output, bytes.NewReader(packed)); err != nil ||
		!bytes.HasPrefix(output.Bytes(), original) {
		t.Errorf("recovered %q, %v", output.Bytes(), err)
	}
}

// With as many bytes dropped as there is padding, the end record points back to the padding's start.
func TestDroppedBytesDoNotOutvoteTheBlocksBeforeThem(t *testing.T) {
	inBothVersions(t, func(t *testing.T, version byte) {
		f := storedFile(version, sample.Random(1, 50), 20)
		third, _ := bounds(f.blocks(t)[2])
		packed := slices.Concat(f.packed, make([]byte, 2), f.packed[:third+1], f.packed[third+3:])
		var output bytes.Buffer
		losses, err := lzw.Recover(&output, bytes.NewReader(packed))
		if want := slices.Concat(f.original, f.original[:40]); err != nil || !bytes.HasPrefix(output.Bytes(), want) {
			t.Errorf("%d bytes, with losses %v, %v", output.Len(), losses, err)
		}
	})
}

func wantHarmless(t *testing.T, what string, damaged, want []byte) {
	t.Helper()
	got, report, err := reported(damaged)
	wantBytes(t, what, got, err, want)
	if len(report.Losses) > 0 || len(report.Harmless) == 0 {
		t.Fatalf("%s: %+v", what, report)
	}
	got, err = readScanned(damaged)
	wantBytes(t, what+", scanned", got, err, want)
}

func TestARestartedTransferGivesTheDataOnce(t *testing.T) {
	t.Parallel()
	const firstHeaders = 40 // Before their end, nothing tells one stream from another.
	noise, before := sample.Random(1, 300*kib), textFile(t, 9, 2)
	repeats := sample.Repeat(noise[:50*kib], 200*kib)
	for name, f := range map[string]file{
		"blocks":     textFile(t, 1, 3),
		"flushes":    pack(t, smallBlocks, refrain(1, 300), refrain(2, 300), refrain(3, 900)),
		"joined":     joined(textFile(t, 1, 1), padding(9), textFile(t, 2, 2)),
		"far copies": pack(t, lzw.WriterConfig{BlockSize: 16 * kib, Window: mib}, repeats),
		"large":      pack(t, lzw.WriterConfig{BlockSize: 64 * kib, Method: lzw.MethodStored}, noise),
	} {
		second := int(f.blocks(t)[1].CompressedOffset)
		for cut := firstHeaders; cut < len(f.packed); cut++ {
			isNearHeader := len(f.packed) < 4*kib && cut >= second-firstHeaders/2 && cut < second+firstHeaders
			if !isNearHeader && cut%(len(f.packed)/5) != 0 && cut != len(f.packed)-1 {
				continue
			}
			if _, err := lzw.Decompress(nil, f.packed[:cut]); err == nil {
				continue // It is a joined file.
			}
			what, start := fmt.Sprint(name, ", cut at ", cut), f.packed[:cut]
			wantHarmless(t, what, slices.Concat(start, f.packed), f.original)
			if name != "joined" {
				wantHarmless(t, what+" twice, after another stream",
					slices.Concat(before.packed, start, start, f.packed), slices.Concat(before.original, f.original))
			}
		}
	}
}

// The second stream starts as the first does, but does not hold all that is left of it.
func TestALikeStreamAfterACutIsNoRestart(t *testing.T) {
	t.Parallel()
	a := textFile(t, 1, 4)
	b := pack(t, smallBlocks, slices.Concat(a.original[:kib], sample.Text(2, 4*kib)))
	cut := a.blocks(t)[2].CompressedOffset
	wantRecovery(t, "Recover", slices.Concat(a.packed[:cut], b.packed), slices.Concat(a.original[:2*kib], b.original),
		unknownAt(2*kib))
}

// To compare the file's start with what follows the cut, the search reads on, and drops bytes of the second stream.
func TestACutInALongSecondStreamIsNoRestart(t *testing.T) {
	t.Parallel()
	config := lzw.WriterConfig{BlockSize: kib, Method: lzw.MethodStored}
	// The second has more blocks than the search looks ahead by.
	a, b := pack(t, config, sample.Random(1, kib)), pack(t, config, sample.Random(2, 1500*kib))
	c, cut := pack(t, config, sample.Random(3, 3*mib)), b.blocks(t)[1400]
	wantRecovery(t, "Recover", slices.Concat(a.packed, b.packed[:cut.CompressedOffset], c.packed),
		slices.Concat(a.original, b.original[:cut.Offset], c.original), unknownAt(kib+cut.Offset))
}

func TestARepeatedEndInventsNoZeros(t *testing.T) {
	t.Parallel()
	noise := sample.Random(1, 200*kib)
	for name, f := range map[string]file{
		"one block":    pack(t, lzw.WriterConfig{}, noise),
		"small blocks": pack(t, smallBlocks, noise),
	} {
		for _, size := range []int{512, 4 * kib, 32 * kib} {
			what, last := fmt.Sprint(name, ", ", size, " bytes"), f.packed[len(f.packed)-size:]
			if size == 512 && name == "small blocks" {
				continue // Its end is longer.
			}
			wantHarmless(t, what, slices.Concat(f.packed, last), f.original)
			wantHarmless(t, what+" twice", slices.Concat(f.packed, last, last), f.original)
			wantHarmless(t, what+", then a stream", slices.Concat(f.packed, last, f.packed),
				slices.Concat(f.original, f.original))
			wantRecovery(t, what+", changed", slices.Concat(f.packed, overwritten(last, 0, 9)), f.original,
				unknownAt(200*kib))
		}
		wantHarmless(t, name+", padded", slices.Concat(f.packed, make([]byte, 99), f.packed[len(f.packed)-4*kib:]),
			f.original)
		wantRecovery(t, name+", far", slices.Concat(f.packed, f.packed[kib:]), f.original, unknownAt(200*kib))
	}
}

// A loss of unknown length ends a scan, in the midst of taking a block that is far from the last.
func TestScanStopsAtAnUnknownLoss(t *testing.T) {
	t.Parallel()
	lost, cut := pack(t, lzw.WriterConfig{}, sample.Random(1, 300*kib)), textFile(t, 2, 1)
	damaged := slices.Concat(lost.packed, cut.packed[:len(cut.packed)/2])
	damaged = overwritten(overwritten(damaged, 0, 100), len(lost.packed)-50, len(lost.packed)+streamHeaderSize)
	if got, err := readScanned(damaged); len(got) > 0 || !errors.Is(err, lzw.ErrCorrupt) {
		t.Errorf("got %d bytes and %v", len(got), err)
	}
}

func TestAHeaderAloneIsNoRestart(t *testing.T) {
	t.Parallel()
	f := textFile(t, 1, 2)
	wantRecovery(t, "Recover", slices.Concat(f.packed[:streamHeaderSize], f.packed), f.original, unknownAt(0))
}

// The two streams have one tag and one length, so only their digests differ.
func TestTheEndOfALikeStreamIsNoRepeat(t *testing.T) {
	t.Parallel()
	shared := sample.Random(1, kib)
	a := pack(t, smallBlocks, slices.Concat(shared, sample.Random(2, 2*kib)))
	b := pack(t, smallBlocks, slices.Concat(shared, sample.Random(3, 2*kib)))
	got, _, err := recovered(slices.Concat(a.packed, b.packed[b.blocks(t)[2].CompressedOffset:]))
	wantBytes(t, "Recover", got, err, slices.Concat(a.original, make([]byte, 2*kib), b.original[2*kib:]))
}
