package lzw_test

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"runtime"
	"slices"
	"strings"
	"testing"
	"weak"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw"
	"github.com/plzw/plzw/lzw/unixz"
)

func TestReaderAtNoticesMixedVersions(t *testing.T) {
	t.Parallel()
	for _, count := range []int{4, 1030, 2060} {
		older := sample.Random(1, 20*count)
		newer := slices.Clone(older)
		newer[len(newer)-50]++
		newer[len(newer)-1]++
		a, b := storedFile(2, older, 20), storedFile(2, newer, 20)
		cut, _ := bounds(a.blocks(t)[count-2])
		mixed := joined(textFile(t, 1, 2), file{packed: slices.Concat(b.packed[:cut], a.packed[cut:])}).packed

		z, got := must(openAt(mixed)), make([]byte, 2*kib+len(older))
		_, err := z.ReadAt(got, 0)
		wantError(t, "a full read", err, lzw.ErrCorrupt)
		_, err = z.ReadAt(got[:1], z.Size()-50)
		wantError(t, "a cached block, afterwards", err, lzw.ErrCorrupt)
		_, err = z.ReadAt(got[:2*kib], 0)
		succeed(t, err)

		z, err = must(openAt(mixed)), nil
		for offset := z.Size() - 1; offset >= 0 && err == nil; offset -= 20 {
			_, err = z.ReadAt(got[:1], offset)
		}
		wantError(t, "reading backwards", err, lzw.ErrCorrupt)
	}
}

func TestAFlushedPartsHeaderIsRepaired(t *testing.T) {
	t.Parallel()
	// The third part shrinks so much that a brief header would have done.
	parts := [][]byte{refrain(1, 300), sample.Text(2, 5*kib), refrain(3, 5*kib), refrain(4, 9), refrain(5, 5*kib), nil}
	f := pack(t, lzw.WriterConfig{BlockSize: 16 * kib}, slices.Concat(parts[:5], [][]byte{sample.Text(6, 6*kib)})...)
	spans := f.pieceSpans(t)
	for i, b := range f.blocks(t) {
		for at := b.CompressedOffset; at < int64(spans[i][0]) && (b.Size > 4*kib || !b.Continues); at++ {
			step := 51
			if at == b.CompressedOffset {
				step = stride(7) // A wrong marker may pass for that of a brief header.
			}
			for flip := 1; flip < 256; flip += step {
				damaged := slices.Clone(f.packed)
				damaged[at] ^= byte(flip)
				wantRepairs(t, f, damaged, at)
			}
		}
	}
}

func TestAFirstBlocksHeaderIsRepairedAfterADamagedStart(t *testing.T) {
	t.Parallel()
	one := textFile(t, 1, 2)
	f := joined(one, padding(9), one)
	for _, start := range []int{0, len(one.packed) + 9} {
		for _, header := range []string{"\x89MZW\x02\x0a?", "\x00\x00\x00W\x02\x0a?", strings.Repeat("\x00", 7)} {
			for at := start + streamHeaderSize; at < start+one.pieceSpans(t)[0][0]; at++ {
				damaged := spliced(f.packed, start, start+streamHeaderSize, []byte(header))
				damaged[at] ^= 0x10
				got, report, err := reported(damaged)
				wantBytes(t, "Recover", got, err, f.original)
				if !slices.Equal(report.Repairs, []int64{int64(at)}) || len(report.Losses) > 0 {
					t.Fatalf("byte %d: %+v", at, report)
				}
			}
		}
	}
}

func TestRecoverAsksForANewerPlzw(t *testing.T) {
	t.Parallel()
	older := textFile(t, 1, 2)
	for _, header := range [][2]byte{{9, 10}, {2, 0x7A}} {
		f := newForger(header[0], header[1])
		f.version = 2
		newer := f.fill(sample.Random(1, 300), 100, sequelEnd).end()
		for _, before := range []file{{}, older} {
			got, _, err := recovered(joined(before, newer, older).packed)
			wantError(t, "Recover", err, lzw.ErrHeader)
			wantMessage(t, err, "a newer plzw is needed")
			wantBytes(t, "Recover", got, nil, before.original)
			_, err = readScanned(joined(before, newer).packed)
			wantMessage(t, err, "a newer plzw is needed")
		}
	}
}

func TestRecoverBoundsAllItsZeros(t *testing.T) {
	t.Parallel()
	gaps, claims := newForger(2, 24), newForger(1, 24)
	for range 200 {
		gaps.begin(sequelMore, []byte("a")).offset += 1 << 29
		claims.claim(1, lzw.MaxBlockSize, sequelMore)
	}
	for _, packed := range [][]byte{gaps.packed, claims.packed} {
		losses, err := lzw.Recover(io.Discard, bytes.NewReader(packed))
		var zeros int64
		for _, loss := range losses {
			zeros += max(loss.Length, 0)
		}
		if err != nil || zeros < 1<<30 || zeros > 1<<30+int64(len(packed)+1)<<15 {
			t.Errorf("%d zeros for %d bytes, and error %v", zeros, len(packed), err)
		}
	}
}

func TestCopyFromOurReadersCannotSealAPart(t *testing.T) {
	t.Parallel()
	f := textFile(t, 1, 3)
	var oldFormat bytes.Buffer
	old := unixz.NewWriter(&oldFormat)
	must(old.Write(f.original))
	succeed(t, old.Close())
	for want, source := range map[error]io.Reader{
		io.ErrUnexpectedEOF: newReader(t, lzw.ReaderConfig{}, bytes.NewReader(f.packed[:len(f.packed)-200])),
		errInjected:         must(unixz.NewReader(failingAt(oldFormat.Bytes(), 900))),
	} {
		z := lzw.NewWriter(io.Discard)
		_, err := io.Copy(z, source)
		wantError(t, "Copy", err, want)
		wantError(t, "Close", z.Close(), want)
	}
}

func TestResetPassesPaddingBetweenSingleStreams(t *testing.T) {
	t.Parallel()
	files := []file{textFile(t, 1, 2), pack(t, smallBlocks), textFile(t, 2, 1)}
	for _, size := range []int{1, 6, 7, 8, 5000} {
		pad := padding(size)
		input := plainReader{bytes.NewReader(joined(files[0], pad, files[1], pad, files[2], pad).packed)}
		z := new(lzw.Reader)
		for _, f := range files {
			succeed(t, z.Reset(input))
			z.Multistream(false)
			got, err := io.ReadAll(z)
			wantBytes(t, "a stream", got, err, f.original)
		}
		wantError(t, "after the last", z.Reset(input), io.EOF)

		succeed(t, z.Reset(bytes.NewReader(files[0].packed)))
		z.Multistream(false)
		must(io.ReadAll(z))
		wantError(t, "another file", z.Reset(bytes.NewReader(joined(pad, files[0]).packed)), lzw.ErrHeader)
	}
}

func TestResetWithNilLetsGoOfTheSource(t *testing.T) {
	for _, z := range []interface {
		io.Reader
		Reset(io.Reader) error
	}{new(lzw.Reader), new(unixz.Reader)} {
		source := bytes.NewReader(textFile(t, 1, 2).packed)
		held := weak.Make(source)
		_ = z.Reset(source) // It is not in both formats.
		succeed(t, z.Reset(nil))
		runtime.GC()
		_, err := z.Read(make([]byte, 1))
		wantMessage(t, err, "the reader is nil")
		if held.Value() != nil {
			t.Errorf("%T holds its source", z)
		}
	}
	wantMessage(t, lzw.NewWriter(nil).Close(), "the writer is nil")
}

func TestEndBlock(t *testing.T) {
	t.Parallel()
	withThreads(t, func(t *testing.T, threads int) {
		for _, rsyncable := range []bool{false, true} {
			var packed bytes.Buffer
			z := newWriter(t, lzw.WriterConfig{BlockSize: 4 * kib, Threads: threads, Rsyncable: rsyncable}, &packed)
			data, starts := sample.Text(1, 12*kib), []int64{}
			succeed(t, z.EndBlock())
			for i, offset := 0, 0; offset < len(data); i++ {
				size := []int{1, 10, kib - 21, 4 * kib, 10, 3 * kib, 4 * kib}[i]
				must(z.ReadFrom(bytes.NewReader(data[offset:][:size])))
				starts, offset = append(starts, int64(offset)), offset+size
				if i%3 == 1 {
					succeed(t, z.Flush())
				}
				succeed(t, cmp.Or(z.EndBlock(), z.EndBlock()))
				if i%3 == 2 {
					succeed(t, z.Flush())
				}
			}
			succeed(t, z.Close())
			f := file{packed.Bytes(), data}
			checkSound(t, f)
			if !slices.EqualFunc(f.blocks(t), starts,
				func(b lzw.BlockInfo, start int64) bool { return b.Offset == start && !b.Continues }) {
				t.Errorf("blocks %+v, want them at %v", f.blocks(t), starts)
			}
		}
	})
}

func TestDamageErrorsTellWhere(t *testing.T) {
	t.Parallel()
	before := textFile(t, 1, 2)
	f := joined(before, pack(t, lzw.WriterConfig{Method: lzw.MethodStored, BlockSize: 2 * pieceSize},
		make([]byte, 4*pieceSize)))
	last := f.blocks(t)[3]
	_, end := bounds(last)
	for _, want := range []lzw.DamageError{
		{Position: last.CompressedOffset, Offset: last.Offset},
		{Position: int64(end - pieceSize), Offset: last.Offset + pieceSize},
	} {
		for name, read := range readers {
			_, err := read(overwritten(f.packed, int(want.Position)+9, int(want.Position)+11))
			got, ok := errors.AsType[*lzw.DamageError](err)
			if !ok || got.Position != want.Position || got.Offset != want.Offset || !isDamage(got.Err) {
				t.Errorf("%s: error %v, want one at %d and %d", name, err, want.Position, want.Offset)
			}
		}
	}
}
