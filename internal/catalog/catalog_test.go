package catalog_test

import (
	"archive/tar"
	"bytes"
	"errors"
	"fmt"
	"go/build"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/plzw/plzw/internal/catalog"
	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw"
)

type noteList []lzw.Note

func (l *noteList) HandleNote(n lzw.Note) { *l = append(*l, n) }

// notesOf returns the catalog of an original that is written in steps of one size.
func notesOf(tb testing.TB, original []byte, step int) (notes noteList) {
	b := catalog.NewBuilder(lzw.NewWriter(io.Discard), lzw.WriterConfig{Base: strings.NewReader("")})
	for part := range slices.Chunk(original, step) {
		_, _ = b.Write(part)
	}
	empty, _ := lzw.Compress(nil, nil, 0)
	file := bytes.NewBuffer(empty)
	if err := b.Finish(file); err != nil {
		tb.Fatal(err)
	}
	if _, err := (lzw.ReaderConfig{Notes: &notes}).Recover(io.Discard, file); err != nil {
		tb.Fatal(err)
	}
	for i := range notes {
		notes[i].Offset = int64(len(original))
	}
	return notes
}

func rowsOf(tb testing.TB, notes []lzw.Note) (rows []catalog.Row) {
	for _, note := range notes {
		page, ok := catalog.ParsePage(note)
		for row := range page.Rows() {
			if !ok || row == nil {
				tb.Fatal("the catalog is invalid")
			}
			rows = append(rows, *row)
		}
	}
	return rows
}

// checkAgreement holds a catalog to what archive/tar reads, and reports whether there was one.
func checkAgreement(tb testing.TB, original []byte, step int) bool {
	rows := rowsOf(tb, notesOf(tb, original, step))
	for _, row := range rows {
		reader := tar.NewReader(bytes.NewReader(original[row.Offset:row.End]))
		h, err := reader.Next()
		if err != nil {
			return false // archive/tar also checks fields that a row does not have.
		}
		want := catalog.Row{
			Name: h.Name, Link: h.Linkname, User: h.Uname, Group: h.Gname, Type: h.Typeflag, Size: h.Size, Mode: h.Mode,
			UID: int64(h.Uid), GID: int64(h.Gid), Seconds: h.ModTime.Unix(), Nanos: int64(h.ModTime.Nanosecond()),
			Major: h.Devmajor, Minor: h.Devminor, Offset: row.Offset, End: row.End,
		}
		// Unlike GNU tar, archive/tar guesses at a prefix that Go 1.7 wrote. It then knows no format.
		if _, err := reader.Next(); row != want && h.Format != tar.FormatUnknown || !errors.Is(err, io.EOF) {
			tb.Fatalf("the member is\n%+v, but the catalog has\n%+v, or after it comes %v", want, row, err)
		}
		if packed := catalog.Pack(&row); packed.Row() != row || packed.Name() != row.Name {
			tb.Fatalf("%+v is packed as %+v", row, packed.Row())
		}
	}
	return len(rows) > 0
}

func TestCatalogSaysWhatArchiveTarReads(t *testing.T) {
	t.Parallel()
	for seed, step := range []int{1, 511, 512, 513, 3000, 1 << 20} {
		joined := slices.Concat(sample.Tar(sample.Tree(uint64(seed), 40)...), sample.Tar(sample.Tree(9, 5)...))
		if !checkAgreement(t, joined, step) || len(rowsOf(t, notesOf(t, joined, step))) != 45 {
			t.Errorf("seed %d: no catalog, or members are missing", seed)
		}
	}
}

func TestOddTarsOfTheStandardLibrary(t *testing.T) {
	t.Parallel()
	names, _ := filepath.Glob(filepath.Join(build.Default.GOROOT, "src/archive/tar/testdata/*.tar"))
	if len(names) == 0 {
		t.Skip("Go's source is not installed")
	}
	needed := strings.Fields("gnu.tar pax.tar star.tar v7.tar sparse-formats.tar gnu-not-utf8.tar hardlink.tar")
	for _, name := range names {
		original, err := os.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		t.Run(filepath.Base(name), func(t *testing.T) {
			if !checkAgreement(t, original, 700) && slices.Contains(needed, filepath.Base(name)) {
				t.Error("no catalog")
			}
		})
	}
}

func TestOnlyAWholeTarGetsACatalog(t *testing.T) {
	t.Parallel()
	whole := sample.Tar(sample.Member{Header: tar.Header{Name: "a"}, Data: sample.Text(1, 2000)})
	wrongSum := bytes.Clone(whole)
	wrongSum[0]++
	for name, original := range map[string][]byte{
		"text": sample.Text(1, 4096), "zeros": make([]byte, 4096), "a cut header": whole[:300],
		"cut data": whole[:1024], "a wrong checksum": wrongSum, "text after it": append(whole, sample.Text(1, 512)...),
	} {
		if len(notesOf(t, original, 100)) > 0 {
			t.Errorf("%s got a catalog", name)
		}
	}
}

func TestLongCatalogHasPages(t *testing.T) {
	t.Parallel()
	var many []sample.Member
	for i := range 700 {
		many = append(many, sample.Member{Header: tar.Header{Name: fmt.Sprint(i, strings.Repeat("n", 4000))}})
	}
	original := sample.Tar(many...)
	if pages := len(notesOf(t, original, 1<<20)); pages != 3 || !checkAgreement(t, original, 1<<20) {
		t.Errorf("%d pages", pages)
	}
}

func FuzzHeaders(f *testing.F) {
	f.Add(sample.Tar(sample.Tree(1, 4)...))
	f.Add(sample.Tar(sample.Member{Header: tar.Header{Name: strings.Repeat("a/", 200), ModTime: tar.Header{}.ModTime}}))
	f.Fuzz(func(t *testing.T, original []byte) {
		// Whatever has a header's magic gets the right checksum, which the fuzzer would never find.
		original = bytes.Clone(original)
		for block := range slices.Chunk(original, catalog.BlockSize) {
			if len(block) == catalog.BlockSize && block[257] == 'u' {
				sum := 0
				copy(block[148:], "        ")
				for _, b := range block {
					sum += int(b)
				}
				copy(block[148:], fmt.Sprintf("%06o\x00", sum))
			}
		}
		checkAgreement(t, original, 600)
	})
}
