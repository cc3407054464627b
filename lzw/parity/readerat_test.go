package parity_test

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw"
	"github.com/plzw/plzw/lzw/internal/container/layer"
	"github.com/plzw/plzw/lzw/parity"
)

var errSector = errors.New("unreadable sector")

// store counts what is fetched from it, and fails every call that touches its bad bytes.
type store struct {
	file           []byte
	bad            parity.Span
	calls, fetched atomic.Int64
}

func (s *store) ReadAt(p []byte, at int64) (int, error) {
	s.calls.Add(1)
	if at < s.bad.Position+s.bad.Length && s.bad.Position < at+int64(len(p)) {
		return 0, errSector
	}
	s.fetched.Add(int64(len(p)))
	return bytes.NewReader(s.file).ReadAt(p, at)
}

func (s *store) size() int64 { return int64(len(s.file)) }

func (s *store) mended() *parity.ReaderAt { return parity.NewReaderAt(s, s.size()) }

func noteOf(data []byte) []byte {
	var note bytes.Buffer
	must(0, lzw.WriteNote(&note, 300, data))
	return note.Bytes()
}

func TestReaderAtMendsAnySector(t *testing.T) {
	t.Parallel()
	original, catalog := sample.Random(1, 70*kib), sample.Random(2, 9*kib)
	member := protect(slices.Concat(inBlocks(original, 8*kib), noteOf(catalog)), 20)
	plain, plainOriginal := stored(3, 2*sector)
	file := slices.Concat(plain, member, member, plain, member)
	want := slices.Concat(plainOriginal, original, original, plainOriginal, original)
	for at := 0; at < len(file); at += sector {
		end := min(at+sector, len(file))
		if second := len(plain) + 2*len(member); at < len(plain) || at < second+len(plain) && end > second {
			continue
		}
		s := &store{file: newDamager(at).overwritten(file, sector, at)}
		if at/sector%3 == 0 {
			s.bad = parity.Span{Position: int64(at), Length: sector}
		}
		r, err := lzw.NewReaderAt(s.mended(), s.size())
		if got, err := readAt(r, err); err != nil || !bytes.Equal(got, want) {
			t.Fatalf("the original, with damage at %d: %v", at, err)
		}
		count := 0
		for note, err := range r.Notes(300) {
			if count++; err != nil || !bytes.Equal(note.Data, catalog) {
				t.Fatalf("a note, with damage at %d: %v", at, err)
			}
		}
		direct := s.mended()
		got, err := io.ReadAll(io.NewSectionReader(direct, 0, s.size()))
		report := direct.Report()
		if err != nil || !bytes.Equal(got, file) || count != 3 || len(report.Mended) == 0 || len(report.Unmended) > 0 {
			t.Fatalf("the file, with damage at %d: %d notes, %+v, %v", at, count, report, err)
		}
	}
}

func TestReaderAtMendsALostEnd(t *testing.T) {
	t.Parallel()
	file := protect(sample.Random(1, 100*kib), 5)
	s, end := &store{file: wiped(file, len(file)-2000, 2000)}, make([]byte, 100)
	if _, err := s.mended().ReadAt(end, s.size()-100); err != nil || !bytes.HasSuffix(file, end) {
		t.Errorf("%x, %v", end, err)
	}
}

func TestReaderAtCostsNothingWhileSound(t *testing.T) {
	t.Parallel()
	file := protect(inBlocks(sample.Random(1, 300*kib), 16*kib), 5)
	alone, under := &store{file: file}, &store{file: file}
	must(readAt(lzw.NewReaderAt(alone, alone.size())))
	must(readAt(lzw.NewReaderAt(under.mended(), under.size())))
	if under.calls.Load() != alone.calls.Load() || under.fetched.Load() != alone.fetched.Load() {
		t.Errorf("%d calls for %d bytes, where %d for %d would do",
			under.calls.Load(), under.fetched.Load(), alone.calls.Load(), alone.fetched.Load())
	}
}

func TestReaderAtFetchesOneGroupOnce(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	original := sample.Random(1, 3*layer.GroupSize+mib)
	file := protect(inBlocks(original, 64*kib), 2)
	record := int64(layer.RecordSize(2))
	for _, c := range []struct{ offset, position, padding int64 }{
		{9 * mib, 9 * mib, 0}, {24*mib + 16*kib, 24*mib + 2*record + 32*kib, 0}, {mib, mib, 100},
	} {
		s := &store{file: append(newDamager(1).overwritten(file, sector, int(c.position)), make([]byte, c.padding)...)}
		mended := s.mended()
		r := must(lzw.NewReaderAt(mended, s.size()))
		var readers sync.WaitGroup
		for i := range int64(4) {
			readers.Go(func() {
				part, at := make([]byte, 128*kib), c.offset-64*kib+i
				if _, err := r.ReadAt(part, at); err != nil || !bytes.HasPrefix(original[at:], part) {
					t.Errorf("%+v: %v", c, err)
				}
			})
		}
		readers.Wait()
		if c.padding == 0 && s.fetched.Load() > 11*mib || len(mended.Report().Mended) != 1 {
			t.Errorf("%+v: %d bytes were fetched, for %+v", c, s.fetched.Load(), mended.Report())
		}
	}
}

func TestReaderAtBeyondRepair(t *testing.T) {
	t.Parallel()
	original := sample.Random(1, 200*kib)
	file := protect(inBlocks(original, 8*kib), 5)
	for want, s := range map[error]*store{
		lzw.ErrCorrupt: {file: slices.Concat(file[:50*kib], make([]byte, 40*kib), file[90*kib:])},
		errSector:      {file: file, bad: parity.Span{Position: 50 * kib, Length: 40 * kib}},
	} {
		mended, part := s.mended(), make([]byte, kib)
		r := must(lzw.NewReaderAt(mended, s.size()))
		if _, err := r.ReadAt(part, 70*kib); !errors.Is(err, want) || len(mended.Report().Unmended) == 0 {
			t.Errorf("want %v, got %v and %+v", want, err, mended.Report())
		}
		if _, err := r.ReadAt(part, 150*kib); err != nil || !bytes.HasPrefix(original[150*kib:], part) {
			t.Errorf("beside %v: %v", want, err)
		}
	}
}

func TestReaderAtOutlivesAnOutage(t *testing.T) {
	t.Parallel()
	file := protect(sample.Random(1, mib), 5)
	s := &store{file: newDamager(1).overwritten(file, sector, 0), bad: parity.Span{Length: 2 * mib}}
	mended, part := s.mended(), make([]byte, kib)
	if _, err := mended.ReadAt(part, 0); !errors.Is(err, errSector) || s.calls.Load() > 300 {
		t.Errorf("%v, after %d calls", err, s.calls.Load())
	}
	s.bad = parity.Span{}
	if _, err := mended.ReadAt(part, 0); err != nil || !bytes.HasPrefix(file, part) {
		t.Errorf("afterwards: %v", err)
	}
}

func TestReaderAtWithAnyDamage(t *testing.T) {
	t.Parallel()
	original := sample.Random(1, 30*kib)
	file := protect(inBlocks(original, kib), 10)
	for seed := range rounds(60) {
		s := &store{file: newDamager(seed).mangled(file)}
		if got := must(io.ReadAll(io.NewSectionReader(s.mended(), 0, s.size()))); len(got) != len(s.file) {
			t.Fatalf("seed %d: %d bytes of %d", seed, len(got), len(s.file))
		}
		if got, err := readAt(lzw.NewReaderAt(s.mended(), s.size())); err == nil && !bytes.Equal(got, original) {
			t.Fatal("wrong bytes with seed", seed)
		}
	}
}
