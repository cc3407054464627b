package archive_test

import (
	"archive/tar"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/fstest"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw"
	"github.com/plzw/plzw/lzw/archive"
	"github.com/plzw/plzw/lzw/parity"
)

func TestFSWithAndWithoutACatalog(t *testing.T) {
	t.Parallel()
	members := sample.Tree(3, 30)
	original := sample.Tar(members...)
	listed := pack(t, smallBlocks, original)
	if len(notesOf(listed)) != 1 {
		t.Fatal("no catalog")
	}
	for _, file := range [][]byte{listed, must(smallBlocks.Compress(nil, original, 2))} {
		fsys := open(file)
		succeed(t, fstest.TestFS(fsys, members[0].Name))
		var readers sync.WaitGroup
		for range 3 {
			readers.Go(func() { checkTree(t, fsys, members) })
		}
		readers.Wait()
	}
}

func TestWhichTarsGetACatalog(t *testing.T) {
	t.Parallel()
	original := sample.Tar(sample.Tree(1, 9)...)
	for _, c := range []struct {
		config lzw.WriterConfig
		notes  int
	}{
		{lzw.WriterConfig{BlockSize: len(original) - 1}, 1},
		{lzw.WriterConfig{BlockSize: len(original)}, 0},
		{lzw.WriterConfig{BlockSize: 1024, NoTransform: true}, 0},
		{lzw.WriterConfig{Base: bytes.NewReader(original)}, 1},
	} {
		file := pack(t, c.config, original)
		plain := must(c.config.Compress(nil, original, 2))
		if !bytes.HasPrefix(file, plain) || (len(file) > len(plain)) != (c.notes > 0) {
			t.Errorf("block size %d: %d bytes, and the stream has %d", c.config.BlockSize, len(file), len(plain))
		}
	}
}

func TestOddNames(t *testing.T) {
	t.Parallel()
	fsys := open(pack(t, lzw.WriterConfig{BlockSize: 1024}, sample.Tar(
		regular("twice", "first"), link(tar.TypeLink, "hard", "./twice"), regular("./twice", "second"),
		regular("/abs/deep/file", "abs"), regular("../out", "out"), regular("a/../../out", "out"),
		regular("latin\xe9", "latin"), regular("both", "file"), regular("both/below", "below"),
		link(tar.TypeDir, "was-dir/", ""), regular("was-dir", "file"),
		link(tar.TypeSymlink, "to-dir", "abs/deep"), link(tar.TypeSymlink, "abs/up", "../to-dir/../deep/file"),
		link(tar.TypeLink, "hard-to-nothing", "later"), regular("later", "later"), link(tar.TypeLink, "chain", "hard"),
	)))
	for name, want := range map[string]string{
		"twice": "second", "hard": "first", "chain": "first", "abs/deep/file": "abs", "latin%E9": "latin",
		"both/below": "below", "was-dir": "file", "to-dir/file": "abs", "abs/up": "abs",
	} {
		if got, err := fs.ReadFile(fsys, name); string(got) != want {
			t.Errorf("%s: %q, %v", name, got, err)
		}
	}
	var names []string
	for _, entry := range must(fs.ReadDir(fsys, ".")) {
		names = append(names, entry.Name())
	}
	if got := strings.Join(names, " "); got != "abs both chain hard later latin%E9 to-dir twice was-dir" {
		t.Error(got)
	}
	if target := must(fs.ReadLink(fsys, "to-dir")); target != "abs/deep" {
		t.Error(target)
	}
	if _, err := fsys.Header("abs"); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("the header of a directory that is no member: %v", err)
	}
}

func TestLinksStayInside(t *testing.T) {
	t.Parallel()
	fsys := open(pack(t, smallBlocks, sample.Tar(regular("file", "x"),
		link(tar.TypeSymlink, "absolute", "/file"), link(tar.TypeSymlink, "up", "../file"),
		link(tar.TypeSymlink, "loop", "loop"), link(tar.TypeSymlink, "through-file", "file/../file"))))
	for _, name := range []string{"absolute", "up", "loop", "through-file"} {
		if _, err := fsys.Open(name); err == nil || must(fsys.Lstat(name)).Mode().Type() != fs.ModeSymlink {
			t.Errorf("%s was followed", name)
		}
	}
}

// countingStore counts the calls that it gets, and their bytes.
type countingStore struct {
	*bytes.Reader
	calls, bytes int
}

func (s *countingStore) ReadAt(p []byte, offset int64) (int, error) {
	s.calls++
	s.bytes += len(p)
	return s.Reader.ReadAt(p, offset)
}

func TestListingReadsLittle(t *testing.T) {
	t.Parallel()
	var members []sample.Member
	for i := range 200 {
		members = append(members, regular(fmt.Sprint(i), string(sample.Random(uint64(i), 40_000))))
	}
	store := &countingStore{Reader: bytes.NewReader(pack(t, lzw.WriterConfig{}, sample.Tar(members...)))}
	entries := must(fs.ReadDir(must(archive.Open(store, store.Size())), "."))
	if len(entries) != len(members) || store.calls > 3 || store.bytes > int(store.Size())/50 {
		t.Errorf("%d entries, by %d calls for %d of %d bytes", len(entries), store.calls, store.bytes, store.Size())
	}
}

func TestListOfMembersHasALimit(t *testing.T) {
	t.Parallel()
	var members []sample.Member
	for i := range 20 {
		members = append(members, regular(fmt.Sprint(i, strings.Repeat("/a", 2000)), ""))
	}
	file := pack(t, smallBlocks, sample.Tar(members...))
	if _, err := archive.Open(bytes.NewReader(file), int64(len(file))); !errors.Is(err, lzw.ErrMaxMemory) {
		t.Error(err)
	}
}

func TestPatchIsListedWithoutItsBase(t *testing.T) {
	t.Parallel()
	members := sample.Tree(5, 20)
	original := sample.Tar(members...)
	fsys := open(pack(t, lzw.WriterConfig{Base: bytes.NewReader(original)}, original))
	must(fs.Stat(fsys, members[9].Name))
	if _, err := fsys.Header(members[9].Name); !errors.Is(err, lzw.ErrBase) {
		t.Error(err)
	}
}

// TestMixes draws the other features, and joins archives with and without catalogs.
func TestMixes(t *testing.T) {
	t.Parallel()
	base := sample.Tar(sample.Tree(0, 15)...)
	dictionary := must(lzw.NewDictionary(sample.Text(1, 3000)))
	reading := lzw.ReaderConfig{Base: bytes.NewReader(base), Dictionary: dictionary, MaxMemory: 200 << 20}
	for seed := range uint64(25) {
		rng := rand.New(rand.NewPCG(seed, 1))
		var file bytes.Buffer
		var members []sample.Member
		var whole []byte
		for part := range uint64(1 + rng.IntN(3)) {
			config := lzw.WriterConfig{BlockSize: 2048 << rng.IntN(5), Threads: rng.IntN(3)}
			config.NoTransform = rng.IntN(6) == 0
			switch rng.IntN(5) {
			case 0:
				config.Rsyncable = true
			case 1:
				config.Window = 1 << 16
			case 2:
				config.Base, config.Window = reading.Base, 1<<16
			case 3:
				config.Dictionary = dictionary
			}
			tree := sample.Tree(3*seed+part, 15)
			original := sample.Tar(tree...)
			members, whole = append(members, tree...), append(whole, original...)
			writeMixed(t, rng, &file, config, original)
		}
		if got, err := reading.Decompress(nil, file.Bytes()); err != nil || !bytes.Equal(got, whole) {
			t.Fatalf("seed %d: the tar has changed, or %v", seed, err)
		}
		checkTree(t, must(archive.OpenWith(bytes.NewReader(file.Bytes()), int64(file.Len()), reading)), members)
	}
}

func writeMixed(t *testing.T, rng *rand.Rand, to io.Writer, config lzw.WriterConfig, original []byte) {
	if rng.IntN(3) == 0 {
		protected := must(parity.NewWriter(to, 5))
		defer func() { succeed(t, protected.Close()) }()
		to = protected
	}
	w := must(archive.NewWriterWith(to, config, 2+rng.IntN(5)))
	for part := range slices.Chunk(original, 1+rng.IntN(9000)) {
		if rng.IntN(3) == 0 {
			succeed(t, w.Flush())
		}
		must(w.Write(part))
	}
	succeed(t, w.Close())
	succeed(t, w.Close())
}

func TestGoldenFiles(t *testing.T) {
	t.Parallel()
	for _, golden := range sample.GoldenFiles(t, "../testdata/golden/catalog") {
		// With its stream destroyed, only the catalog can tell the names.
		file := bytes.Clone(golden.Bytes)
		clear(file[100:200])
		info := must(open(file).Stat("t/sparse"))
		if header := info.Sys().(*tar.Header); info.Size() != 1<<20+4 || header.Uname != "ann" {
			t.Errorf("%s: %+v", golden.Name, header)
		}

		fsys := open(golden.Bytes)
		sparse := must(fsys.Open("t/sparse")).(io.ReaderAt)
		for _, c := range []struct {
			offset int64
			want   string
		}{{1<<20 - 1, "\x00tail"}, {0, "head\x00"}, {70_000, "\x00\x00\x00\x00\x00"}} {
			got := make([]byte, len(c.want))
			if n, err := sparse.ReadAt(got, c.offset); string(got[:n]) != c.want {
				t.Errorf("%s at %d: %q, %v", golden.Name, c.offset, got, err)
			}
		}
		if got := must(fs.ReadFile(fsys, "t/symlink")); string(got) != "hello\n" {
			t.Errorf("%s: %q", golden.Name, got)
		}
	}
}
