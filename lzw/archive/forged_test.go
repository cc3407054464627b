package archive_test

import (
	"archive/tar"
	"bytes"
	"encoding/binary"
	"errors"
	"io/fs"
	"slices"
	"testing"

	"github.com/plzw/plzw/internal/catalog"
	"github.com/plzw/plzw/internal/members"
	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw"
	"github.com/plzw/plzw/lzw/archive"
)

func withCatalog(tb testing.TB, original, data []byte) []byte {
	file := bytes.NewBuffer(must(smallBlocks.Compress(nil, original, 2)))
	succeed(tb, lzw.WriteNote(file, catalog.Kind, data))
	return file.Bytes()
}

// realNames returns the members that extraction would make.
func realNames(file []byte) (names []string) {
	a := must(members.Open(bytes.NewReader(file), int64(len(file)), lzw.ReaderConfig{}))
	a.CheckGaps = true
	for m, err := range a.All() {
		if err == nil && m.Verify() == nil {
			names = append(names, m.Name)
		}
	}
	return names
}

func TestRealHeaderDecides(t *testing.T) {
	t.Parallel()
	text := string(sample.Text(1, 5000))
	original := sample.Tar(regular("a", text), regular("secret", text), regular("c", text))
	renamed := sample.Tar(regular("a", text), regular("public", text), regular("c", text))
	hidden := bytes.Clone(original)
	clear(hidden[len(hidden)/3&^511:])
	copy(hidden, sample.Tar(regular("a", text)))

	for name, other := range map[string][]byte{"renamed": renamed, "hidden": hidden} {
		file := withCatalog(t, original, notesOf(pack(t, smallBlocks, other))[0].Data)
		if got := realNames(file); !slices.Equal(got, []string{"a", "secret", "c"}) {
			t.Errorf("%s: %q", name, got)
		}
		if _, err := open(file).Open("public"); name == "renamed" && !errors.Is(err, lzw.ErrCorrupt) {
			t.Error(err)
		}
	}
}

func TestCatalogOfAShorterTarIsPassedOver(t *testing.T) {
	t.Parallel()
	text := string(sample.Text(1, 5000))
	foreign := notesOf(pack(t, smallBlocks, sample.Tar(regular("x", text), regular("y", text))))[0].Data
	file := withCatalog(t, sample.Tar(regular("a", text), regular("b", text), regular("c", text)), foreign)
	if got := must(fs.Glob(open(file), "*")); !slices.Equal(got, []string{"a", "b", "c"}) {
		t.Errorf("it lists %q", got)
	}
}

func TestDamagedCatalogOrIndexIsPassedOver(t *testing.T) {
	t.Parallel()
	tree := sample.Tree(2, 20)
	file := pack(t, smallBlocks, sample.Tar(tree...))
	streamEnd := len(must(smallBlocks.Compress(nil, sample.Tar(tree...), 2)))
	for _, position := range []int{streamEnd - 10, streamEnd + 2, streamEnd + 50, len(file) - 10, len(file) - 1} {
		damaged := bytes.Clone(file)
		damaged[position] ^= 0x55
		checkTree(t, open(damaged), tree)
	}
	checkTree(t, open(file[:len(file)-20]), tree)
}

// FuzzCatalog gives a sound tar any rows at all. No wrong byte may come out, and extraction must miss nothing.
func TestACatalogCannotMakeALinkOfAFile(t *testing.T) {
	t.Parallel()
	first := sample.Member{Header: tar.Header{Name: "a", Typeflag: tar.TypeReg}, Data: sample.Text(1, 3000)}
	withSecond := func(kind byte, link string) []byte {
		return sample.Tar(first, sample.Member{Header: tar.Header{Name: "b", Typeflag: kind, Linkname: link}})
	}
	for _, kind := range []byte{tar.TypeLink, tar.TypeSymlink} {
		file := bytes.NewBuffer(must(smallBlocks.Compress(nil, withSecond(tar.TypeReg, ""), 2)))
		succeed(t, lzw.WriteNote(file, catalog.Kind, notesOf(pack(t, smallBlocks, withSecond(kind, "a")))[0].Data))
		if got, err := fs.ReadFile(open(file.Bytes()), "b"); !errors.Is(err, lzw.ErrCorrupt) {
			t.Errorf("type %c: %d bytes, and error %v", kind, len(got), err)
		}
	}
}

func FuzzCatalog(f *testing.F) {
	tree := sample.Tree(4, 6)
	original := sample.Tar(tree...)
	stream := must(smallBlocks.Compress(nil, original, 2))
	data := notesOf(pack(f, lzw.WriterConfig{BlockSize: 1024}, original))[0].Data
	var head [4]uint64
	for i := range head {
		value, n := binary.Uvarint(data)
		head[i], data = value, data[n:]
	}
	texts, numbers := must(lzw.Decompress(nil, data[:head[3]])), must(lzw.Decompress(nil, data[head[3]:]))
	f.Add(head[0], head[1], head[2], texts, numbers)
	want := realNames(stream)
	sound := open(stream)

	f.Fuzz(func(t *testing.T, back, length, count uint64, texts, numbers []byte) {
		texts, numbers = must(lzw.Compress(nil, texts, 0)), must(lzw.Compress(nil, numbers, 0))
		var data []byte
		for _, value := range []uint64{back, length, count, uint64(len(texts))} {
			data = binary.AppendUvarint(data, value)
		}
		file := bytes.NewBuffer(bytes.Clone(stream))
		succeed(t, lzw.WriteNote(file, catalog.Kind, slices.Concat(data, texts, numbers)))
		if got := realNames(file.Bytes()); !slices.Equal(got, want) {
			t.Fatalf("extraction would make %q", got)
		}
		fsys, err := archive.Open(bytes.NewReader(file.Bytes()), int64(file.Len()))
		if err != nil {
			return
		}
		succeed(t, fs.WalkDir(fsys, ".", func(name string, entry fs.DirEntry, err error) error {
			if _, headerErr := fsys.Header(name); err == nil && headerErr == nil && entry.Type().IsRegular() {
				got, err := fs.ReadFile(fsys, name)
				// A row that passes over a pax header finds a real one with another name, which cannot be known.
				if want, wantErr := fs.ReadFile(sound, name); err == nil && wantErr == nil && !bytes.Equal(got, want) {
					t.Errorf("%s has the wrong contents", name)
				}
			}
			return err
		}))
	})
}
