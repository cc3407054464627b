package lzw_test

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw"
)

// waysToDecode read a whole file, and keep none of it.
var waysToDecode = map[string]func(lzw.ReaderConfig, []byte) error{
	"Reader": func(c lzw.ReaderConfig, packed []byte) error {
		z, err := c.NewReader(bytes.NewReader(packed))
		if err == nil {
			_, err = z.WriteTo(io.Discard)
		}
		return err
	},
	"ReaderAt": func(c lzw.ReaderConfig, packed []byte) error {
		z, err := c.NewReaderAt(bytes.NewReader(packed), int64(len(packed)))
		if err == nil {
			_, err = io.Copy(io.Discard, io.NewSectionReader(z, 0, z.Size()))
		}
		return err
	},
	"Recover": func(c lzw.ReaderConfig, packed []byte) error {
		losses, err := c.Recover(io.Discard, bytes.NewReader(packed))
		if len(losses) > 0 {
			return fmt.Errorf("losses %v", losses)
		}
		return err
	},
}

func TestMaxMemoryRefusesBeforeItAllocates(t *testing.T) {
	if testing.Short() {
		t.Skip("too large for -short")
	}
	// These small files have a phrase for every byte, which fills the decoder's lists.
	for _, name := range []string{"prefix-bands.plzw", "context-bands.plzw"} {
		packed := must(os.ReadFile(filepath.Join("testdata/golden/v2", name)))
		for _, limit := range []int64{1, 8 * mib, 100 * mib} {
			config := lzw.ReaderConfig{MaxMemory: limit, Threads: 4}
			for way, decode := range waysToDecode {
				used := allocated(func() { wantError(t, way, decode(config, packed), lzw.ErrMaxMemory) })
				if int64(used) > max(limit, mib) {
					t.Errorf("%s: %s allocated %d bytes, with a limit of %d", name, way, used, limit)
				}
			}
			config.Threads = 1
			_, err := config.Decompress(nil, packed)
			wantMessage(t, err, "MiB at worst")
		}
		config := lzw.ReaderConfig{}
		used := allocated(func() { succeed(t, waysToDecode["Reader"](config, packed)) })
		if promised := config.Memory(lzw.MaxBlockSize); int64(used) > promised {
			t.Errorf("%s: %d bytes allocated, and %d promised", name, used, promised)
		}
	}
}

// The first block is the cheapest to decode, and the window fills only later.
func TestTheFigureInARefusalAllowsForLaterBlocks(t *testing.T) {
	t.Parallel()
	data := slices.Concat(sample.Random(1, mib), sample.Gzip(sample.Log(1, 3*mib), 5, 0), sample.Random(2, 9*mib))
	f := pack(t, lzw.WriterConfig{Inflate: true, BlockSize: mib, Window: 16 * mib}, data)
	for way, decode := range waysToDecode {
		config := lzw.ReaderConfig{MaxMemory: 12 * mib}
		err := decode(config, f.packed)
		_, figure, _ := strings.Cut(fmt.Sprint(err), " needs ")
		must(fmt.Sscan(figure, &config.MaxMemory))
		config.MaxMemory *= mib
		if again := decode(config, f.packed); again != nil {
			t.Errorf("%s: %v, and then %v", way, err, again)
		}
	}
}

func TestOrdinaryFilesOpenWithin100MiB(t *testing.T) {
	if testing.Short() {
		t.Skip("too large for -short")
	}
	data := slices.Concat(longText(4*mib), sample.Letters(1, "0123456789abcdef", 3*mib), sample.X86(1, 2*mib))
	flushed := pack(t, lzw.WriterConfig{}, slices.Collect(slices.Chunk(data, 300*kib))...)
	config := lzw.ReaderConfig{MaxMemory: 100 * mib, Threads: 8}
	for _, f := range []file{pack(t, lzw.WriterConfig{}, data), flushed} {
		for way, decode := range waysToDecode {
			runtime.GC() // The first collection starts goroutines of its own.
			before := goroutinesCreated()
			if err := decode(config, f.packed); err != nil {
				t.Errorf("%s: %v", way, err)
			}
			if started := goroutinesCreated() - before; started > 0 {
				t.Errorf("%s started %d goroutines", way, started)
			}
		}
		got, err := config.Decompress(nil, f.packed)
		wantBytes(t, "Decompress", got, err, data)
	}
	// What counts is the blocks that there are, and not the largest that the level allows.
	small := must(lzw.Compress(nil, data[:10*kib], lzw.BestCompression))
	for way, decode := range waysToDecode {
		if err := decode(lzw.ReaderConfig{MaxMemory: 16 * mib}, small); err != nil {
			t.Errorf("%s: %v", way, err)
		}
	}
}

func TestDamagedBlocksCountInTheCache(t *testing.T) {
	one := pack(t, lzw.WriterConfig{}, make([]byte, mib))
	start := one.pieceSpans(t)[0][0]
	packed := slices.Repeat(overwritten(one.packed, start, start+4), 40)
	z := must(lzw.ReaderConfig{CacheSize: 2 * mib}.NewReaderAt(bytes.NewReader(packed), int64(len(packed))))
	before := sample.LiveHeap()
	for end := int64(mib); end <= z.Size(); end += mib {
		if _, err := z.ReadAt(make([]byte, 1), end-1); !isDamage(err) {
			t.Fatalf("error %v", err)
		}
	}
	if held := sample.LiveHeap() - before; held > 10*mib {
		t.Errorf("%d bytes are held", held)
	}
	runtime.KeepAlive(z)
}

func TestDecompressAllocatesLittleMoreThanItsOutput(t *testing.T) {
	const streams = 48
	packed := slices.Repeat(pack(t, lzw.WriterConfig{BlockSize: 64 * kib}, make([]byte, mib)).packed, streams/stride(2))
	for threads := 1; threads <= 2; threads++ {
		var got []byte
		used := allocated(func() { got = must(lzw.ReaderConfig{Threads: threads}.Decompress(nil, packed)) })
		if len(got) != streams/stride(2)*mib || used > uint64(len(got))*5/4 {
			t.Errorf("%d bytes allocated for %d", used, len(got))
		}
	}
}
