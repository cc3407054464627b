package lzw_test

import (
	"bytes"
	"encoding/hex"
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
		start, end := span(b)
		if hit := start < to+size && to < end; !hit &&
			!bytes.HasPrefix(got[min(int(b.Offset), len(got)):], f.original[b.Offset:][:b.Size]) {
			t.Fatalf("%s: the block at offset %d is intact, but lost", what, b.Offset)
		}
	}
	// The length is told by the last block's header, and by the end.
	last, end := span(blocks[len(blocks)-1])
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
			_, trailer := span(blocks[len(blocks)-1])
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
		to, end := span(blocks[2])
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
		to, _ = span(blocks[0])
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
		_, end := span(blocks[1])
		from, _ := span(other.blocks(t)[3])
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
		for _, next := range []file{f, storedFile(version, first, 20), storedFile(version, sample.Random(2, 50), 20),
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
		third, _ := span(f.blocks(t)[2])
		packed := slices.Concat(f.packed, make([]byte, 2), f.packed[:third+1], f.packed[third+3:])
		var output bytes.Buffer
		losses, err := lzw.Recover(&output, bytes.NewReader(packed))
		if want := slices.Concat(f.original, f.original[:40]); err != nil || !bytes.HasPrefix(output.Bytes(), want) {
			t.Errorf("%d bytes, with losses %v, %v", output.Len(), losses, err)
		}
	})
}
