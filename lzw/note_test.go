package lzw_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw"
	"github.com/plzw/plzw/lzw/parity"
)

const ownKind lzw.NoteKind = 0x5EED_1234

func noteFile(tb testing.TB, data []byte) file {
	var packed bytes.Buffer
	succeed(tb, lzw.WriteNote(&packed, ownKind, data))
	return file{packed: packed.Bytes()}
}

func inLayer(tb testing.TB, f file) file {
	var packed bytes.Buffer
	w := must(parity.NewWriter(&packed, 5))
	must(w.Write(f.packed))
	succeed(tb, w.Close())
	return file{packed.Bytes(), f.original}
}

// noteList is a NoteHandler.
type noteList []lzw.Note

func (l *noteList) HandleNote(n lzw.Note) { *l = append(*l, n) }

// notesEachWay returns the notes of ownKind, as each reader finds them.
func notesEachWay(tb testing.TB, packed []byte) map[string]noteList {
	var read, listed, salvaged noteList
	must(readStream(lzw.ReaderConfig{Notes: &read, Threads: 2}, plainReader{bytes.NewReader(packed)}))
	for _, err := range (lzw.ReaderConfig{Notes: &listed}).Blocks(bytes.NewReader(packed)) {
		succeed(tb, err)
	}
	must(lzw.ReaderConfig{Notes: &salvaged}.Recover(io.Discard, bytes.NewReader(packed)))
	found := map[string]noteList{"Reader": read, "Blocks": listed, "Recover": salvaged}
	for name, open := range openers {
		found[name] = nil
		for n, err := range must(open(lzw.ReaderConfig{}, bytes.NewReader(packed), int64(len(packed)))).Notes(ownKind) {
			succeed(tb, err)
			found[name] = append(found[name], n)
		}
	}
	return found
}

func TestNotesStandAnywhereBetweenStreams(t *testing.T) {
	t.Parallel()
	for seed := range uint64(30) {
		rng := rand.New(rand.NewPCG(seed, 5))
		var whole, run file
		var want noteList
		streamAt := rng.IntN(5)
		for i := range 5 {
			if i == streamAt || rng.IntN(3) == 0 {
				run = joined(run, pack(t, smallBlocks, sample.Text(seed, rng.IntN(3)*1500)))
			} else {
				data := sample.Random(seed, []int{0, 1, 300, 40_001}[rng.IntN(4)])
				want = append(want,
					lzw.Note{Kind: ownKind, Offset: int64(len(whole.original) + len(run.original)), Data: data})
				run = joined(run, noteFile(t, data))
			}
			run = joined(run, padding(rng.IntN(2)*9))
			if rng.IntN(4) == 0 {
				whole, run = joined(whole, inLayer(t, run)), file{}
			} else if rng.IntN(4) == 0 {
				whole, run = joined(whole, run), file{}
			}
		}
		whole = joined(whole, run)
		checkSound(t, whole)
		for how, got := range notesEachWay(t, whole.packed) {
			if !reflect.DeepEqual(got, want) {
				t.Fatalf("seed %d: %s found %d notes that differ from the %d written", seed, how, len(got), len(want))
			}
		}
	}
}

func TestACancelledReaderAtFetchesNoNote(t *testing.T) {
	t.Parallel()
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	z := must(openAt(joined(textFile(t, 1, 1), noteFile(t, []byte("note"))).packed)).WithContext(ctx)
	var last error
	for _, err := range z.Notes(ownKind) {
		last = err
	}
	wantError(t, "Notes", last, context.Canceled)
}

func TestNotesAloneAreNoFile(t *testing.T) {
	t.Parallel()
	packed := noteFile(t, []byte("alone")).packed
	_, err := lzw.NewReader(bytes.NewReader(packed))
	wantError(t, "NewReader", err, io.EOF)
	_, err = lzw.Decompress(nil, packed)
	wantError(t, "Decompress", err, io.ErrUnexpectedEOF)
	_, err = openAt(packed)
	wantError(t, "NewReaderAt", err, io.ErrUnexpectedEOF)
	_, _, err = recovered(packed)
	wantError(t, "Recover", err, lzw.ErrHeader)
}

func TestANoteHasALimit(t *testing.T) {
	t.Parallel()
	wantMessage(t, lzw.WriteNote(io.Discard, ownKind, make([]byte, lzw.MaxNoteSize+1)), "limit of 4 MiB")
	checkSound(t, joined(textFile(t, 1, 1), noteFile(t, make([]byte, lzw.MaxNoteSize))))
}

func TestStreamsAreReadOneByOnePastNotes(t *testing.T) {
	t.Parallel()
	first, second := textFile(t, 1, 2), textFile(t, 2, 2)
	note := noteFile(t, []byte("between"))
	source := plainReader{bytes.NewReader(joined(note, first, note, padding(5), note, second, note).packed)}
	z := must(lzw.NewReader(source))
	for i, want := range []file{first, second} {
		z.Multistream(false)
		got, err := io.ReadAll(z)
		wantBytes(t, "Reader", got, err, want.original)
		if err := z.Reset(source); (err == io.EOF) != (i == 1) { //nolint:errorlint // It must be io.EOF itself.
			t.Fatalf("Reset after stream %d: %v", i, err)
		}
	}
}

func TestEveryWrongByteOfANoteIsNoticedAndRepaired(t *testing.T) {
	t.Parallel()
	before, note := textFile(t, 1, 2), noteFile(t, sample.Text(3, 40))
	for _, f := range []file{joined(before, note), joined(before, note, before), joined(note, before)} {
		start := bytes.Index(f.packed, note.packed)
		for at := start; at < start+len(note.packed); at++ {
			for _, flip := range []byte{1, 0x45, f.packed[at] | 2} {
				damaged := bytes.Clone(f.packed)
				damaged[at] ^= flip
				if _, err := lzw.Decompress(nil, damaged); err == nil {
					t.Fatalf("byte %d ^ %#x went unnoticed", at-start, flip)
				}
				got, report, err := reported(damaged)
				wantBytes(t, "Recover", got, err, f.original)
				if findings(report) != 1 || !slices.Equal(report.Repairs, []int64{int64(at)}) {
					t.Fatalf("byte %d ^ %#x: %+v", at-start, flip, report)
				}
			}
		}
	}
}

func TestDamageWithinANoteCostsNoData(t *testing.T) {
	t.Parallel()
	stream, note := textFile(t, 1, 3), noteFile(t, sample.Random(3, 3000))
	f := joined(stream, note, stream, note)
	for _, start := range []int{len(stream.packed), len(f.packed) - len(note.packed)} {
		for at := start; at+500 <= start+len(note.packed); at += 17 {
			damaged := bytes.Clone(f.packed)
			copy(damaged[at:], sample.Random(uint64(at), 500))
			got, report, err := reported(damaged)
			wantBytes(t, "Recover", got, err, f.original)
			if len(report.Losses) > 0 || len(report.Harmless) == 0 {
				t.Fatalf("damage at %d of the note: %+v", at-start, report)
			}
		}
	}
	damaged := bytes.Clone(f.packed)
	clear(damaged[len(stream.packed)+1000:][:500])
	var errs []error
	for _, err := range must(openAt(damaged)).Notes(ownKind) {
		errs = append(errs, err)
	}
	if len(errs) != 2 || !errors.Is(errs[0], lzw.ErrCorrupt) || errs[1] != nil {
		t.Errorf("the notes gave %v", errs)
	}
}

// Its first bytes alone are, to an older decoder, the header of a stream that needs a newer one.
func TestTheRemainsOfANotesHeadStopNoRecovery(t *testing.T) {
	t.Parallel()
	stream, note := textFile(t, 1, 3), noteFile(t, sample.Random(3, 100))
	for at := 1; at < 40; at++ {
		for name, damaged := range map[string][]byte{
			"overwritten": overwritten(note.packed, at, at+9),
			"dropped":     slices.Concat(note.packed[:at], note.packed[at+9:]),
			"added":       slices.Concat(note.packed[:at], []byte("stray"), note.packed[at:]),
		} {
			got, _, err := reported(slices.Concat(damaged, stream.packed, damaged, stream.packed))
			wantBytes(t, fmt.Sprint(name, " at ", at), got, err, slices.Concat(stream.original, stream.original))
		}
	}
}

func TestNotesHideNoLoss(t *testing.T) {
	t.Parallel()
	var f file
	for seed := range uint64(3) {
		f = joined(f, textFile(t, seed, 1+int(seed)), noteFile(t, sample.Random(seed, 2000)))
	}
	rng := rand.New(rand.NewPCG(7, 5))
	for range 1000 {
		// The last byte stays, for a file that is cut between streams is as good as a shorter one.
		at := 1 + rng.IntN(len(f.packed)-200)
		end := at + 1 + rng.IntN(min(5000, len(f.packed)-100-at))
		stand := sample.Random(uint64(at), []int{0, end - at}[rng.IntN(2)])
		got, report, err := reported(slices.Concat(f.packed[:at], stand, f.packed[end:]))
		if err == nil && len(report.Losses) == 0 && !bytes.Equal(got, f.original) {
			t.Fatalf("%d bytes in the place of %d to %d: wrong bytes, and %+v", len(stand), at, end, report)
		}
	}
}

func TestOpeningTakesFewCalls(t *testing.T) {
	t.Parallel()
	long := pack(t, smallBlocks, longText(1024*kib))
	for name, c := range map[string]struct {
		file
		calls int
	}{
		"one block":   {textFile(t, 1, 1), 2},
		"full index":  {long, 2},
		"short notes": {joined(noteFile(t, make([]byte, 300)), long, noteFile(t, make([]byte, 300))), 2},
		"long note":   {joined(long, noteFile(t, make([]byte, 100_000))), 3},
		"parity":      {inLayer(t, pack(t, smallBlocks, sample.Random(1, 300*kib))), 3},
	} {
		store, calls := &countingFile{Reader: bytes.NewReader(c.packed)}, 0
		store.failure = func() error {
			calls++
			return nil
		}
		if z := must(lzw.NewReaderAt(store, store.Size())); calls > c.calls || z.Size() != int64(len(c.original)) {
			t.Errorf("%s: %d calls, and a size of %d", name, calls, z.Size())
		}
	}
}

func FuzzNotes(f *testing.F) {
	stream, note := textFile(f, 1, 2), noteFile(f, []byte("some metadata"))
	f.Add(joined(note, stream, note, padding(3), note).packed)
	f.Add(inLayer(f, joined(stream, note)).packed)
	f.Fuzz(func(t *testing.T, packed []byte) {
		var streamed, salvaged noteList
		config := lzw.ReaderConfig{MaxOutput: 1 << 20, Notes: &salvaged}
		report, recoverErr := config.RecoverReport(io.Discard, bytes.NewReader(packed))
		z, openErr := config.NewReaderAt(bytes.NewReader(packed), int64(len(packed)))
		config.Notes = &streamed
		if _, err := readStream(config, bytes.NewReader(packed)); err != nil {
			return
		}
		if recoverErr != nil || openErr != nil || findings(report) == 0 && !reflect.DeepEqual(streamed, salvaged) {
			t.Fatalf("a Reader takes it, but the others give %v, %v and %d notes", recoverErr, openErr, len(salvaged))
		}
		for n, err := range z.Notes(ownKind) {
			if err != nil || !slices.ContainsFunc(streamed, func(s lzw.Note) bool { return reflect.DeepEqual(s, n) }) {
				t.Fatalf("a note at offset %d that a Reader did not find, or %v", n.Offset, err)
			}
		}
	})
}
