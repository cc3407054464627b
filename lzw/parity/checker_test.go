package parity_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
	"github.com/plzw/plzw/lzw/internal/container/frame"
	"github.com/plzw/plzw/lzw/internal/container/layer"
	"github.com/plzw/plzw/lzw/parity"
)

var sources = map[string]func([]byte) io.Reader{
	"file": func(file []byte) io.Reader { return bytes.NewReader(file) },
	"pipe": func(file []byte) io.Reader { return pipe{bytes.NewReader(file)} },
}

func flipped(file []byte, positions ...int) []byte {
	file = bytes.Clone(file)
	for _, at := range positions {
		file[at] ^= 0x40
	}
	return file
}

func wiped(file []byte, at, n int) []byte {
	file = bytes.Clone(file)
	clear(file[at : at+n])
	return file
}

// withoutPackets damages every packet of a small layer, and leaves its footer.
func withoutPackets(file []byte) []byte {
	from := bytes.Index(file, []byte("\x89LZP")) + 40
	return wiped(file, from, len(file)-from-30)
}

func TestCheckAgreesWithRepair(t *testing.T) {
	t.Parallel()
	original := sample.Random(1, 100*kib)
	plain := slices.Concat(inBlocks(original, 16*kib), noteOf(original[:500]))
	layered := protect(plain, 5)
	joined := slices.Concat(plain, layered)
	for _, c := range []struct {
		what          string
		file, damaged []byte
		needsSeeking  bool
		want          error
		losses        int
	}{
		{what: "sound", file: joined, damaged: joined},
		{what: "the first sector", file: layered, damaged: wiped(layered, 0, sector)},
		{what: "a note", file: layered, damaged: wiped(layered, len(plain)-600, 600)},
		{what: "parity after a plain stream", file: joined, damaged: wiped(joined, len(joined)-2000, 100)},
		{what: "single bytes", file: plain, damaged: flipped(plain, 1, 50*kib, len(plain)-100), needsSeeking: true},
		{what: "both", file: joined, damaged: wiped(flipped(joined, 5000), 150*kib, sector), needsSeeking: true},
		{what: "two blocks", damaged: wiped(wiped(plain, 20*kib, 9), 70*kib, 9), want: lzw.ErrChecksum, losses: 2},
		{what: "a whole record", damaged: layered[:layer.HeaderSize+len(plain)], want: io.ErrUnexpectedEOF},
		{what: "all packets", damaged: withoutPackets(layered), want: parity.ErrUnmended},
		{what: "nothing at all", want: io.ErrUnexpectedEOF},
		{what: "another format", damaged: sample.Text(1, 100), want: lzw.ErrHeader},
	} {
		for _, limit := range []int64{0, 200 * mib} {
			checker := parity.Checker{Config: lzw.ReaderConfig{MaxMemory: limit}}
			for kind, source := range sources {
				what := fmt.Sprintf("%s, from a %s, within %d", c.what, kind, limit)
				checked, checkErr := checker.Check(t.Context(), source(c.damaged))
				var mended bytes.Buffer
				repaired, err := checker.Repair(t.Context(), &mended, source(c.damaged))
				switch {
				case fmt.Sprint(checked, checkErr) != fmt.Sprint(repaired, err):
					t.Errorf("%s: Check gives %+v, %v, and Repair %+v, %v", what, checked, checkErr, repaired, err)
				case c.needsSeeking && kind == "pipe":
					if err == nil {
						t.Errorf("%s: no error", what)
					}
				case !errors.Is(err, c.want):
					t.Errorf("%s: %v", what, err)
				case err != nil && kind == "file" && (mended.Len() > 0 || len(repaired.Losses) != c.losses):
					t.Errorf("%s: %d bytes were written, with %+v", what, mended.Len(), repaired)
				case err == nil && (!bytes.Equal(mended.Bytes(), c.file) || repaired.IsSound() != (c.what == "sound")):
					t.Errorf("%s: %d bytes for %d, with %+v", what, mended.Len(), len(c.file), repaired)
				}
			}
		}
	}
}

func TestRepairChangesTheParity(t *testing.T) {
	t.Parallel()
	plain, original := stored(1, 60*kib)
	damaged := wiped(protect(plain, 20), 100, sector)
	for percent, want := range map[int][]byte{parity.NoParity: plain, 3: protect(plain, 3), 51: nil} {
		for kind, source := range sources {
			var mended bytes.Buffer
			report, err := (&parity.Checker{Percent: percent}).Repair(t.Context(), &mended, source(damaged))
			if (err != nil) != (want == nil) || !bytes.Equal(mended.Bytes(), want) ||
				err == nil && report.Size != int64(len(original)) {
				t.Errorf("%d %% from a %s: %+v, %v", percent, kind, report, err)
			}
		}
	}
}

func TestRecoverCountsOnlyWhatTheParityLacks(t *testing.T) {
	t.Parallel()
	plain, original := stored(1, 100*kib)
	var restored bytes.Buffer
	damaged := wiped(protect(plain, 5), 9, sector)
	report, err := new(parity.Checker).Recover(t.Context(), &restored, bytes.NewReader(damaged))
	if err != nil || len(report.Losses) > 0 || len(report.Mended) != 1 || !bytes.Equal(restored.Bytes(), original) {
		t.Errorf("%+v, %v", report, err)
	}
}

func TestParityNeedsNoBaseOrDictionary(t *testing.T) {
	t.Parallel()
	base := sample.Random(1, 10*kib)
	for want, config := range map[error]lzw.WriterConfig{
		lzw.ErrBase:       {Base: bytes.NewReader(base)},
		lzw.ErrDictionary: {Dictionary: must(lzw.NewDictionary(base))},
	} {
		var stream bytes.Buffer
		w := must(config.NewWriterLevel(&stream, 2))
		must(w.Write(slices.Concat(base, sample.Random(2, 80*kib))))
		succeed(t, w.Close())
		file := protect(stream.Bytes(), 5)
		for kind, source := range sources {
			var mended bytes.Buffer
			report, err := parity.Repair(t.Context(), &mended, source(wiped(file, 50*kib, sector)))
			if err != nil || !errors.Is(report.Undecoded, want) || !bytes.Equal(mended.Bytes(), file) {
				t.Errorf("%v, from a %s: %+v, %v", want, kind, report, err)
			}
			// Nothing vouches for these.
			bare := stream.Bytes()
			for _, file := range [][]byte{bare, slices.Concat(file, bare), wiped(file, kib, 40*kib)} {
				if report, err := parity.Check(t.Context(), source(file)); !errors.Is(err, want) {
					t.Errorf("%v, from a %s: %+v, %v", want, kind, report, err)
				}
			}
		}
	}
}

func TestTheFigureInARefusalWorks(t *testing.T) {
	t.Parallel()
	plain := must(lzw.Compress(nil, sample.Text(1, 300*kib), 2))
	for name, file := range map[string][]byte{
		"plain": plain, "5 %": protect(plain, 5), "no start": wiped(protect(plain, 20), 0, 100),
	} {
		for kind, source := range sources {
			for _, percent := range []int{0, 5} {
				checker := parity.Checker{Config: lzw.ReaderConfig{MaxMemory: 100 * kib}, Percent: percent}
				_, err := checker.Repair(t.Context(), io.Discard, source(file))
				_, figure, _ := strings.Cut(fmt.Sprint(err), " needs ")
				must(fmt.Sscan(figure, &checker.Config.MaxMemory))
				checker.Config.MaxMemory *= mib
				if _, again := checker.Repair(t.Context(), io.Discard, source(file)); again != nil {
					t.Errorf("%s, to %d %%, from a %s: %v, and then %v", name, percent, kind, err, again)
				}
			}
		}
	}
}

// changing changes a byte of a file as soon as the first bytes of its copy are written.
type changing []byte

func (c changing) Write(p []byte) (int, error) {
	c[len(c)-100] = ^c[len(c)-101]
	return len(p), nil
}

func TestRepairCopiesOnlyWhatItDecoded(t *testing.T) {
	t.Parallel()
	plain, _ := stored(1, 200*kib)
	if _, err := parity.Repair(t.Context(), changing(plain), bytes.NewReader(plain)); err == nil {
		t.Error("a file that changed between two passes is accepted")
	}
}

type noteList []lzw.Note

func (l *noteList) HandleNote(n lzw.Note) { *l = append(*l, n) }

func TestEachNoteComesOnce(t *testing.T) {
	t.Parallel()
	plain, original := stored(1, 5000)
	note := noteOf([]byte("note"))
	for kind, file := range map[string][]byte{
		"file": slices.Concat(note, wiped(plain, 100, 100), note),
		"pipe": slices.Concat(note, plain, protect(slices.Concat(note, plain), 5)),
	} {
		var notes noteList
		checker := parity.Checker{Config: lzw.ReaderConfig{Notes: &notes, MaxMemory: 200 * mib}}
		_, _ = checker.Check(t.Context(), sources[kind](file))
		if len(notes) != 2 || notes[1].Offset != int64(len(original)) {
			t.Errorf("from a %s: %+v", kind, notes)
		}
	}
}

// cancelling cancels a context at a position, and counts what is read after that.
type cancelling struct {
	io.Reader
	cancel func()
	left   int
}

func (c *cancelling) Read(p []byte) (int, error) {
	n, err := c.Reader.Read(p[:min(len(p), 64*kib)])
	if c.left -= n; c.left <= 0 {
		c.cancel()
	}
	return n, err
}

func TestCancelling(t *testing.T) {
	plain, _ := stored(1, 2*mib)
	file, before := protect(plain, 5), runtime.NumGoroutine()
	checker := parity.Checker{Config: lzw.ReaderConfig{Threads: 4}}
	for _, at := range []int{1, mib, len(file)} {
		ctx, cancel := context.WithCancel(t.Context())
		src := &cancelling{bytes.NewReader(file), cancel, at}
		_, err := checker.Repair(ctx, io.Discard, src)
		if !errors.Is(err, context.Canceled) || src.left < -256*kib || runtime.NumGoroutine() > before {
			t.Errorf("at %d: %v, after %d more bytes, with %d goroutines for %d",
				at, err, -src.left, runtime.NumGoroutine(), before)
		}
	}
	if _, err := checker.Check(t.Context(), bytes.NewReader(file)); err != nil {
		t.Errorf("afterwards: %v", err)
	}
}

func TestParityBeyondRepairCanBeMadeAnew(t *testing.T) {
	t.Parallel()
	plain, _ := stored(1, 100*kib)
	file := protect(plain, 5)
	damaged := withoutPackets(file)
	for kind, source := range sources {
		var mended bytes.Buffer
		_, err := (&parity.Checker{Percent: 5}).Repair(t.Context(), &mended, source(slices.Concat(damaged, damaged)))
		if err != nil || !bytes.Equal(mended.Bytes(), protect(slices.Concat(plain, plain), 5)) {
			t.Errorf("from a %s: %v", kind, err)
		}
	}
}

// Records that end in their own CRC-32C all add the same to a digest, so it is blind to an exchange of two.
func TestTheDigestAloneVouchesForNothingUndecoded(t *testing.T) {
	t.Parallel()
	note, other := noteOf(sample.Random(1, 9)), noteOf(sample.Random(2, 9))
	patch := compressed(lzw.WriterConfig{Base: bytes.NewReader(base)}, 2, slices.Concat(base, sample.Random(3, 80*kib)))
	data := slices.Concat(patch, note, other)
	file := protect(data, 5)
	exchanged, at := bytes.Clone(file), layer.HeaderSize+len(patch)
	copy(exchanged[at:], other[:frame.NoteHeadSize])
	copy(exchanged[at+len(note):], note[:frame.NoteHeadSize])
	if piece.Checksum(exchanged) != piece.Checksum(file) {
		t.Fatal("the exchange shows in the digest")
	}
	wantMended(t, "with the table", file, exchanged)
	onePacket := layer.HeaderSize + len(data) + layer.Group{Percent: 5, Size: len(data)}.Shape().PacketSize()
	report, err := parity.Check(t.Context(), bytes.NewReader(exchanged[:onePacket]))
	if !errors.Is(err, lzw.ErrBase) {
		t.Errorf("without the table: %+v, %v", report, err)
	}
}

func TestZerosBesideDamageMayHideAStream(t *testing.T) {
	t.Parallel()
	plain, _ := stored(1, 3000)
	for name, first := range map[string][]byte{
		"an end": plain, "a note": slices.Concat(plain, noteOf(plain)), "parity": protect(plain, 5),
	} {
		for hidden, want := range map[int]int{0: 0, len(plain): 1} {
			damaged := slices.Concat(wiped(first, len(first)-4, 4), make([]byte, hidden))
			if losses, err := lzw.Recover(io.Discard, bytes.NewReader(damaged)); err != nil || len(losses) != want {
				t.Errorf("%d zeros after %s: %v, %v", hidden, name, losses, err)
			}
		}
	}
}

func TestAWindowNeedNotFitBesideTheParity(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	const size = 40 * mib
	original := sample.Repeat(sample.Random(1, mib), size)
	plain := compressed(lzw.WriterConfig{Window: 64 * mib, BlockSize: 256 * kib}, 2, original)
	file := protect(plain, 5)
	checker := parity.Checker{Config: lzw.ReaderConfig{MaxMemory: parity.Memory(5) + 20*mib}}
	if report, err := checker.Check(t.Context(), bytes.NewReader(file)); err != nil || report.Size != size {
		t.Errorf("a sound file: %+v, %v", report, err)
	}
	broken := protect(wiped(plain, len(plain)-10, 8), 5)
	if _, err := checker.Check(t.Context(), bytes.NewReader(broken)); err == nil {
		t.Error("sound parity around a damaged stream passes")
	}
	var mended bytes.Buffer
	report, err := checker.Repair(t.Context(), &mended, bytes.NewReader(wiped(file, 5000, sector)))
	if err != nil || !errors.Is(report.Undecoded, lzw.ErrMaxMemory) || !bytes.Equal(mended.Bytes(), file) {
		t.Errorf("a damaged file: %+v, %v", report, err)
	}
}
