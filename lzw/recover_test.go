package lzw_test

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"testing"
	"testing/iotest"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw"
)

func lossOf(blocks ...lzw.BlockInfo) lzw.Loss {
	loss := lzw.Loss{Offset: blocks[0].Offset}
	for _, b := range blocks {
		loss.Length += int64(b.Size)
	}
	return loss
}

func unknownAt(offset int64) lzw.Loss { return lzw.Loss{Offset: offset, Length: lzw.UnknownLength} }

// zeroed returns original with zeros for the losses of known length.
func zeroed(original []byte, losses ...lzw.Loss) []byte {
	result := slices.Clone(original)
	for _, loss := range losses {
		clear(result[loss.Offset:][:max(loss.Length, 0)])
	}
	return result
}

// spliced returns packed with the bytes from start to end replaced.
func spliced(packed []byte, start, end int, with []byte) []byte {
	return slices.Concat(packed[:start], with, packed[end:])
}

func overwritten(packed []byte, start, end int) []byte {
	return spliced(packed, start, end, sample.Random(9, end-start))
}

func wantRecovery(tb testing.TB, what string, damaged, want []byte, wantLosses ...lzw.Loss) {
	tb.Helper()
	got, losses, err := recovered(damaged)
	if !slices.Equal(losses, wantLosses) {
		tb.Fatalf("%s: losses %v, want %v", what, losses, wantLosses)
	}
	wantBytes(tb, what, got, err, want)
}

func TestRecoverKeepsOffsets(t *testing.T) {
	t.Parallel()
	f := textFile(t, 1, 6)
	b, size := f.blocks(t), len(f.packed)
	at := func(block int) int { return int(b[block].CompressedOffset) }
	_, trailer := bounds(b[5])
	for name, c := range map[string]struct {
		damaged []byte
		losses  []lzw.Loss
	}{
		"header gone":              {f.packed[streamHeaderSize:], nil},
		"header overwritten":       {overwritten(f.packed, 0, streamHeaderSize), nil},
		"end gone":                 {f.packed[:trailer], nil},
		"end overwritten":          {overwritten(f.packed, trailer, size), nil},
		"header and end gone":      {f.packed[streamHeaderSize:trailer], nil},
		"bytes between two blocks": {spliced(f.packed, at(3), at(3), []byte("foreign")), nil},
		"a block repeated":         {rearranged(t, f, 0, 1, 2, 2, 3, 4, 5), nil},
		"front gone":               {f.packed[at(1)+40:], []lzw.Loss{lossOf(b[:2]...)}},
		"a block dropped":          {rearranged(t, f, 0, 1, 3, 4, 5), []lzw.Loss{lossOf(b[2])}},
		"two blocks swapped":       {rearranged(t, f, 0, 2, 1, 3, 4, 5), []lzw.Loss{lossOf(b[1])}},
		"bytes cut from a payload": {spliced(f.packed, at(2)+50, at(2)+300, nil), []lzw.Loss{lossOf(b[2])}},
		"bytes put in a payload": {spliced(f.packed, at(2)+50, at(2)+50, sample.Random(2, 300)),
			[]lzw.Loss{lossOf(b[2])}},
		"bytes cut across blocks": {spliced(f.packed, at(1)+50, at(3)+50, nil), []lzw.Loss{lossOf(b[1:4]...)}},
		"a sector of zeros": {spliced(f.packed, at(2)-256, at(2)+256, make([]byte, 512)),
			[]lzw.Loss{lossOf(b[1:3]...)}},
		"the last block's header": {overwritten(f.packed, at(5), at(5)+10), []lzw.Loss{lossOf(b[5])}},
		"cut in the last payload": {f.packed[:trailer-1], []lzw.Loss{lossOf(b[5])}},
		"nothing but the end":     {f.packed[trailer:], []lzw.Loss{lossOf(b...)}},
		"two places": {overwritten(overwritten(f.packed, at(0), at(1)), at(4), at(5)),
			[]lzw.Loss{lossOf(b[0]), lossOf(b[4])}},
		"foreign bytes at the end":  {append(slices.Clone(f.packed), "foreign"...), []lzw.Loss{unknownAt(6 * kib)}},
		"foreign bytes at the head": {append([]byte("foreign"), f.packed...), []lzw.Loss{unknownAt(0)}},
	} {
		t.Run(name, func(t *testing.T) {
			wantRecovery(t, name, c.damaged, zeroed(f.original, c.losses...),
				c.losses...)
		})
	}

	wantRecovery(t, "cut between blocks", f.packed[:at(4)], f.original[:4*kib], unknownAt(4*kib))
	wantRecovery(t, "cut in a payload", f.packed[:at(4)+50], zeroed(f.original[:5*kib], lossOf(b[4])), lossOf(b[4]),
		unknownAt(5*kib))
}

func TestRecoverAcrossAJoint(t *testing.T) {
	t.Parallel()
	first := textFile(t, 1, 3)
	for name, second := range map[string]file{"different streams": textFile(t, 2, 3), "equal streams": first} {
		f := joined(first, second)
		b, joint := f.blocks(t), len(first.packed)
		start := func(block int) int { return int(b[block].CompressedOffset) }
		_, trailer := bounds(b[2])

		wantRecovery(t, name+": end and header", overwritten(f.packed, trailer, start(3)), f.original)
		loss := lossOf(b[2:4]...)
		wantRecovery(t, name+": a payload and a block", overwritten(f.packed, trailer-50, start(3)+50),
			zeroed(f.original, loss), loss)

		// The first stream's length went with its last block's header.
		want := slices.Concat(first.original[:2*kib], make([]byte, kib), second.original[kib:])
		wantRecovery(t, name+": two blocks", overwritten(f.packed, start(2), start(4)), want, unknownAt(2*kib),
			lzw.Loss{Offset: 2 * kib, Length: kib})

		if name == "equal streams" {
			continue // What follows would be a restarted transfer.
		}
		want = slices.Concat(first.original[:2*kib], second.original)
		wantRecovery(t, name+": first stream cut", spliced(f.packed, start(2), joint, nil), want, unknownAt(2*kib))
	}
}

// What is left of the second stream must not pass for more of the first.
func TestRecoverOfACutAcrossAJoint(t *testing.T) {
	t.Parallel()
	inBothVersions(t, func(t *testing.T, version byte) {
		a, b := storedFile(version, sample.Random(1, 500), 100), storedFile(version, sample.Random(2, 500), 100)
		// at returns where a block starts, or after the last the end.
		at := func(block int) int {
			_, end := bounds(a.blocks(t)[block-1])
			return end
		}
		check := func(what string, kept int, between []byte, rest file, from int) {
			want := slices.Concat(a.original[:100*kept], make([]byte, 100*from), rest.original[100*from:])
			damaged, offset := slices.Concat(a.packed[:at(kept)], between, rest.packed[at(from):]), int64(100*kept)
			wantRecovery(t, what, damaged, want, unknownAt(offset), lzw.Loss{Offset: offset, Length: int64(100 * from)})
		}
		check("to an earlier block", 3, nil, b, 1)
		check("to a later block", 1, nil, b, 3)
		check("to the end", 2, nil, b, 5)
		check("to an equal stream, far on", 1, sample.Random(3, 2000), a, 3)
		check("to an equal stream's earlier block", 3, sample.Random(3, 2000), a, 1)

		// So many foreign bytes may have been the rest of one stream and the start of its twin.
		wantRecovery(t, "a long insertion", spliced(a.packed, at(2), at(2), sample.Random(3, 2000)), a.original,
			unknownAt(200))
	})
}

func TestRecoverOfAFlushedBlockThatLostBytes(t *testing.T) {
	t.Parallel()
	f := pack(t, everyScheme["stored"], first, second, third, nil)
	blocks := f.blocks(t)
	_, end := bounds(blocks[1])
	loss := lossOf(blocks[1:]...)
	wantRecovery(t, "Recover", spliced(f.packed, end-8, end-2, nil), zeroed(f.original, loss), loss)
}

func TestRecoverReportsAStreamThatIsAllGone(t *testing.T) {
	t.Parallel()
	first, second, third := textFile(t, 1, 2), textFile(t, 2, 2), textFile(t, 3, 2)
	damaged := overwritten(joined(first, second, third).packed, len(first.packed), len(first.packed)+len(second.packed))
	wantRecovery(t, "Recover", damaged, joined(first, third).original, unknownAt(2*kib))
}

// Whatever is cut out around a joint, a changed output comes with a loss.
func TestRecoverIsNeverSilentAboutACut(t *testing.T) {
	t.Parallel()
	inBothVersions(t, checkNeverSilent)
}

func checkNeverSilent(t *testing.T, version byte) {
	stored := lzw.WriterConfig{Method: lzw.MethodStored}
	part := func(seed uint64) []byte { return sample.Random(seed, 8) }
	blocks := func(parts ...[]byte) file {
		f := newForger(version, 10)
		for _, part := range parts[:len(parts)-1] {
			f.begin(sequelPause, part)
		}
		return f.begin(sequelEnd, parts[len(parts)-1]).end()
	}
	for name, streams := range map[string][2]file{
		"different streams":  {blocks(part(1), part(2), part(3)), blocks(part(4), part(5), part(6))},
		"same first block":   {blocks(part(1), part(2), part(3)), blocks(part(1), part(5), part(6))},
		"one block each":     {blocks(part(1)), blocks(sample.Random(2, 9))},
		"several, then one":  {blocks(part(1), part(2)), blocks(sample.Random(3, 16))},
		"one, then several":  {blocks(part(1)), blocks(part(2), part(3))},
		"one, then its like": {blocks(part(1)), blocks(part(1), part(3))},
		"flushed streams":    {pack(t, stored, part(1), part(2), part(3)), pack(t, stored, part(4), part(5), part(6))},
	} {
		f, joint := joined(streams[:]...), len(streams[0].packed)
		// A cut that leaves no whole record of one stream leaves no trace of it.
		_, from := bounds(f.blocks(t)[0])
		to := len(f.packed) - 8
		if blocks := streams[1].blocks(t); len(blocks) > 1 {
			to, _ = bounds(f.blocks(t)[len(f.blocks(t))-1])
		}
		for start := from; start <= joint; start += stride(7) {
			for end := joint; end <= to; end += stride(7) {
				got, losses, err := recovered(spliced(f.packed, start, end, nil))
				// One stream's first block and the rest of the other can be a sound stream.
				sound := bytes.Equal(got, f.original) ||
					name == "same first block" && bytes.Equal(got, streams[1].original)
				if len(losses) == 0 && !sound || err != nil {
					t.Fatalf("%s without bytes %d to %d: %d of %d bytes, no loss, and error %v", name, start, end,
						len(got), len(f.original), err)
				}
			}
		}
	}
}

func TestRecoverIgnoresAFileStoredInside(t *testing.T) {
	t.Parallel()
	inner := pack(t, lzw.WriterConfig{BlockSize: kib}, sample.Random(1, 8*kib))
	for _, config := range []lzw.WriterConfig{{Method: lzw.MethodStored, BlockSize: 4 * kib}, {BlockSize: 4 * kib},
		{}} {
		outer := pack(t, config, inner.packed)
		for _, b := range outer.blocks(t) {
			start, _ := bounds(b)
			damaged := overwritten(overwritten(outer.packed, 0, streamHeaderSize), start, start+4)
			wantRecovery(t, fmt.Sprintf("%+v", b), damaged, zeroed(outer.original, lossOf(b)), lossOf(b))
		}
	}
}

func TestRecoverOfForeignInput(t *testing.T) {
	t.Parallel()
	for _, input := range [][]byte{nil, make([]byte, 100), sample.Random(1, 64*kib), []byte(lzw.Magic)} {
		got, losses, err := recovered(input)
		wantError(t, "Recover", err, lzw.ErrHeader)
		if len(got) > 0 || len(losses) > 0 {
			t.Errorf("Recover gave %d bytes and losses %v", len(got), losses)
		}
	}
}

func TestRecoverReturnsIOErrors(t *testing.T) {
	t.Parallel()
	f := textFile(t, 1, 3)
	start, end := bounds(f.blocks(t)[1])
	damaged := overwritten(f.packed, start, end)
	for point := 0; point < len(damaged); point += 97 {
		_, err := lzw.Recover(io.Discard, io.MultiReader(bytes.NewReader(damaged[:point]),
			iotest.ErrReader(errInjected)))
		wantError(t, "a failing reader", err, errInjected)
		_, err = lzw.Recover(&faultyWriter{room: point, err: errInjected}, bytes.NewReader(damaged))
		wantError(t, "a failing writer", err, errInjected)
		_, err = lzw.Recover(&faultyWriter{room: point}, bytes.NewReader(damaged))
		wantError(t, "a short writer", err, io.ErrShortWrite)
	}
}
