package parity_test

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"io"
	"slices"
	"testing"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw"
	"github.com/plzw/plzw/lzw/internal/container/frame"
	"github.com/plzw/plzw/lzw/internal/container/layer"
	"github.com/plzw/plzw/lzw/parity"
)

// This file tests that a repair throws away nothing that may be data.

var base = sample.Random(7, 4*kib)

// member returns a file to be joined: of any size, with or without parity, and perhaps a patch or with a note after it.
func (d damager) member() []byte {
	original := sample.Random(d.Uint64(), 1+d.IntN(64<<d.IntN(11)))
	stream := inBlocks(original, 4*kib<<d.IntN(5))
	if d.IntN(5) == 0 {
		config := lzw.WriterConfig{Base: bytes.NewReader(base), Window: 64 * kib}
		config.BaseInfo = &lzw.BaseInfo{Name: "base", Size: int64(len(base)), SHA256: sha256.Sum256(base)}
		stream = compressed(config, 2, slices.Concat(base, original))
	}
	if d.IntN(4) == 0 {
		stream = append(stream, noteOf(sample.Random(d.Uint64(), d.IntN(1<<d.IntN(14))))...)
	}
	if d.IntN(4) == 0 {
		return stream
	}
	return protect(stream, []int{5, 5, 5, 20, 50}[d.IntN(5)])
}

// checker draws the settings of a repair.
func (d damager) checker() (c parity.Checker) {
	c.Percent = []int{0, 0, parity.NoParity, 3}[d.IntN(4)]
	c.Config.MaxMemory = []int64{0, 60 * mib, 200 * mib}[d.IntN(3)]
	if d.IntN(4) > 0 {
		c.Config.Base = bytes.NewReader(base)
	}
	return c
}

// harmSeam overwrites, drops, adds or repeats some bytes at or near a seam. It reports false for
// harm that leaves no trace of a member, or a file that could have been written so.
func (d damager) harmSeam(file []byte, seams []int) (_ []byte, isTraceable bool) {
	n := []int{512, sector, sector, 1 + d.IntN(2*sector)}[d.IntN(4)]
	start := max(seams[d.IntN(len(seams))]-d.IntN(n+n/8), 0)
	if start >= len(file) {
		return nil, false
	}
	end := min(start+n, len(file))
	// share is the most of any member that is harmed, and isExact says that the harm has whole members only.
	share, isExact := 0.0, slices.Contains(seams, start) && slices.Contains(seams, end)
	leavesTrace, isShiftUnique := true, true
	for i, seam := range seams[1:] {
		const common = 20 // A member's first and last few bytes are the same in every file.
		leavesTrace = leavesTrace && (start > seams[i]+common || end < seam-common)
		// A shift by just a member's length looks like its neighbour's bytes in the wrong place.
		isShiftUnique = isShiftUnique && seam-seams[i] != end-start
		share = max(share, float64(min(end, seam)-max(start, seams[i]))/float64(seam-seams[i]))
	}
	switch d.IntN(6) {
	case 0:
		return dropped(file, start, end-start), leavesTrace && isShiftUnique
	case 1:
		return d.added(file, start, n), !slices.Contains(seams, start)
	case 2:
		return slices.Concat(file[:end], file[start:]), share < 0.25 && isShiftUnique
	}
	return d.overwritten(file, n, start), !isExact
}

func TestSuccessMeansTheVeryBytes(t *testing.T) {
	t.Parallel()
	withBase := lzw.ReaderConfig{Base: bytes.NewReader(base)}
	repaired, tried := 0, 0
	for seed := range rounds(60) {
		d := newDamager(seed)
		var file []byte
		seams := []int{0}
		for range 2 + d.IntN(3) {
			member := d.member()
			if note, ok := frame.ParseNoteHead(member); ok {
				seams = append(seams, len(file)+note.Length())
			}
			file = append(file, member...)
			seams = append(seams, len(file))
		}
		original := must(withBase.Decompress(nil, file))
		plain := must(io.ReadAll(parity.Strip(bytes.NewReader(file))))
		want := map[int][]byte{0: file, parity.NoParity: plain, 3: protect(plain, 3)}
		for harm := range 12 {
			damaged, isTraceable := d.harmSeam(file, seams)
			if !isTraceable {
				continue
			}
			tried++
			c, kind := d.checker(), []string{"file", "pipe"}[d.IntN(2)]
			what := fmt.Sprintf("seed %d, harm %d, with seams at %d, to %d %%, from a %s",
				seed, harm, seams, c.Percent, kind)
			var mended, restored bytes.Buffer
			report, err := c.Repair(t.Context(), &mended, sources[kind](damaged))
			if err == nil {
				repaired++
			}
			isRight := bytes.Equal(mended.Bytes(), want[c.Percent])
			if err == nil && len(report.Unmended) > 0 {
				// Zeros in the place of all the old parity stay, as padding.
				isRight = bytes.Equal(must(withBase.Decompress(nil, mended.Bytes())), original)
			}
			if err == nil && (!isRight || report.IsSound() != bytes.Equal(damaged, file)) {
				t.Errorf("%s: %d bytes pass for %d, with %+v", what, mended.Len(), len(want[c.Percent]), report)
			}
			report, err = c.Recover(t.Context(), &restored, sources[kind](damaged))
			if err == nil && len(report.Losses) == 0 && !bytes.Equal(restored.Bytes(), original) {
				t.Errorf("%s: %d bytes pass for %d, with %+v", what, restored.Len(), len(original), report)
			}
		}
	}
	if repaired < tried/8 {
		t.Errorf("only %d of %d were repaired", repaired, tried)
	}
}

func TestAMemberThatLostItsRecordIsKept(t *testing.T) {
	t.Parallel()
	firstOriginal, secondOriginal := sample.Random(1, 20*kib), sample.Random(2, 300*kib)
	first, second := protect(inBlocks(firstOriginal, 4*kib), 5), protect(inBlocks(secondOriginal, 64*kib), 5)
	for _, before := range []int{3500, sector - layer.HeaderSize} {
		damaged := slices.Concat(first, second)
		clear(damaged[len(first)-before:][:sector])
		mended, report := repair(t, damaged)
		var restored bytes.Buffer
		losses := must(lzw.Recover(&restored, bytes.NewReader(mended)))
		if len(report.Unmended) == 0 || len(losses) == 0 || !bytes.HasSuffix(mended, second) ||
			!bytes.HasPrefix(restored.Bytes(), firstOriginal[:16*kib]) ||
			!bytes.HasSuffix(restored.Bytes(), secondOriginal) {
			t.Errorf("a sector %d bytes before the seam: %+v, with the losses %v", before, report, losses)
		}
	}
}

func TestWhatIsLeftOfAMemberFailsTheRepair(t *testing.T) {
	t.Parallel()
	stream, _ := stored(1, 100*kib)
	other, _ := stored(2, 3000)
	first, second := protect(stream, 5), protect(other, 5)
	for what, damaged := range map[string][]byte{
		"only its footer": slices.Concat(first[:len(first)-500], second[len(second)-30:]),
		"only its record": slices.Concat(first, second[layer.HeaderSize+len(other):]),
		"only zeros":      slices.Concat(wiped(first, len(first)-6000, 6000), make([]byte, len(second))),
	} {
		for _, percent := range []int{0, parity.NoParity} {
			report, err := (&parity.Checker{Percent: percent}).Repair(t.Context(), io.Discard, bytes.NewReader(damaged))
			if err == nil {
				t.Errorf("%s, to %d %%: %+v", what, percent, report)
			}
		}
	}
}

func TestAddedBytesGoOnlyIfTheyHoldNothingNew(t *testing.T) {
	t.Parallel()
	file := protect(inBlocks(sample.Random(1, 100*kib), kib), 10)
	other, _ := stored(2, 500)
	for _, at := range []int{layer.HeaderSize, 100, 50 * kib, len(file) - 5000, len(file) - 100} {
		what := fmt.Sprint("at ", at)
		wantMended(t, what, file, slices.Concat(file[:at], file[20*kib:30*kib], file[at:]))
		for _, stray := range [][]byte{other, protect(other, 10), noteOf(other)} {
			mended, _ := repair(t, slices.Concat(file[:at], stray, file[at:]))
			if _, err := lzw.Decompress(nil, mended); err == nil || !bytes.Contains(mended, stray[20:len(stray)-20]) {
				t.Errorf("%s: a stray of %d bytes is gone, or passes: %v", what, len(stray), err)
			}
		}
	}
}

func TestRestartedTransfer(t *testing.T) {
	t.Parallel()
	stream, _ := stored(1, 2*mib)
	file := protect(stream, 5)
	for _, starts := range [][]int{{100}, {100_000}, {2 * mib}, {5000, 300, 70_000}} {
		var damaged []byte
		for _, length := range starts {
			damaged = append(damaged, file[:length]...)
		}
		wantMended(t, fmt.Sprint(starts), file, append(damaged, file...))
	}
	other, _ := stored(2, 5000)
	joined := slices.Concat(protect(other, 5)[:3000], file)
	if mended, report := repair(t, joined); !bytes.Equal(mended, joined) || len(report.Unmended) != 1 {
		t.Errorf("the start of another file: %+v", report)
	}
}

func TestBytesAddedInsideAMembersHeaderAreTakenOut(t *testing.T) {
	t.Parallel()
	stream, _ := stored(1, 1024)
	file := protect(bytes.Repeat(stream, 500), 5)
	header := 200*kib + bytes.Index(file[200*kib:], stream)
	for at := header + 1; at < header+16; at += 2 {
		wantMended(t, fmt.Sprint(at-header), file, slices.Concat(file[:at], bytes.Repeat([]byte{0x55}, 512), file[at:]))
	}
}

func TestShiftsInDataThatRepeats(t *testing.T) {
	t.Parallel()
	sizes := []int{3 * mib}
	if rounds(1) > 1 {
		sizes = append(sizes, 8_000_000, 26*mib)
	}
	for _, size := range sizes {
		zeros := protect(inBlocks(make([]byte, size), 64*kib), 2)
		stream, _ := stored(1, 1024)
		for _, file := range [][]byte{zeros, protect(bytes.Repeat(stream, size/len(stream)), 2)} {
			for seed := range rounds(2) {
				d := newDamager(seed)
				at := 100 + d.IntN(size/2)
				what := fmt.Sprintf("%d bytes, at %d", size, at)
				wantMended(t, what+", dropped", file, dropped(file, at, sector))
				wantMended(t, what+", added", file, d.added(file, at, 512))
				wantMended(t, what+", both", file, d.added(dropped(file, at+size/4, sector), at, 512))
			}
		}
	}
}
