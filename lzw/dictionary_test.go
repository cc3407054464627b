package lzw_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw"
	"github.com/plzw/plzw/lzw/parity"
)

var (
	// records are JSON lines. The dictionary has seen only those after the first hundred.
	records     = sync.OnceValue(func() [][]byte { return slices.Collect(bytes.Lines(sample.Records(1, 120*kib))) })
	trainedFile = sync.OnceValue(func() []byte { return must(lzw.Train(records()[100:], 8*kib)) })
	trained     = sync.OnceValue(func() *lzw.Dictionary { return must(lzw.NewDictionary(trainedFile())) })
	untrained   = sync.OnceValue(func() *lzw.Dictionary { return must(lzw.NewDictionary(sample.Text(1, 30*kib))) })
)

func packWith(d *lzw.Dictionary, original []byte) file {
	return file{must(lzw.WriterConfig{Dictionary: d}.Compress(nil, original, lzw.DefaultCompression)), original}
}

func someRecords(d *lzw.Dictionary, count int) (files []file) {
	for _, original := range records()[:count] {
		files = append(files, packWith(d, original))
	}
	return files
}

// readersWith returns each way to read a file with a dictionary. Each gives the bytes before its error.
func readersWith(d *lzw.Dictionary) map[string]func(packed []byte) ([]byte, error) {
	plain, threaded := lzw.ReaderConfig{Dictionary: d}, lzw.ReaderConfig{Dictionary: d, Threads: 3}
	all := map[string]func(packed []byte) ([]byte, error){
		"Decompress":   func(packed []byte) ([]byte, error) { return plain.Decompress(nil, packed) },
		"with threads": func(packed []byte) ([]byte, error) { return readStream(threaded, bytes.NewReader(packed)) },
		"Reader": func(packed []byte) ([]byte,
			error) {
			return readStream(plain, plainReader{bytes.NewReader(packed)})
		},
		"Recover": func(packed []byte) ([]byte, error) {
			var restored bytes.Buffer
			report, err := plain.RecoverReport(&restored, bytes.NewReader(packed))
			if err == nil && findings(report) > 0 {
				err = fmt.Errorf("%w: %+v", lzw.ErrCorrupt, report)
			}
			return restored.Bytes(), err
		},
	}
	for name, open := range openers {
		all[name] = func(packed []byte) ([]byte, error) {
			z, err := open(plain, bytes.NewReader(packed), int64(len(packed)))
			if err != nil {
				return nil, err
			}
			return io.ReadAll(io.NewSectionReader(z, 0, z.Size()+1))
		}
	}
	return all
}

func TestRecordsAreSmallAndCompact(t *testing.T) {
	t.Parallel()
	for level := 2; level <= lzw.BestCompression; level++ {
		var size, framed int
		for _, original := range records()[:100] {
			packed := must(lzw.WriterConfig{Dictionary: trained()}.Compress(nil, original, level))
			got, err := lzw.ReaderConfig{Dictionary: trained()}.Decompress([]byte("dst"), packed)
			wantBytes(t, "Decompress", got, err, append([]byte("dst"), original...))
			size, framed = size+len(original), framed+len(packed)
		}
		if payloads := framed - 100*13; payloads > size*17/100 {
			t.Errorf("level %d: %d bytes became %d, with their frames", level, size, framed)
		}
	}
	f := packWith(trained(), records()[0])
	if written := pack(t, lzw.WriterConfig{Dictionary: trained()}, f.original); !bytes.Equal(written.packed, f.packed) {
		t.Error("a Writer and Compress differ")
	}
	if noise := packWith(trained(), sample.Random(1, 100)); len(noise.packed) != 113 {
		t.Errorf("100 bytes of noise became %d", len(noise.packed))
	}
}

func TestEveryBlockContinuesTheDictionary(t *testing.T) {
	t.Parallel()
	base := sample.Random(1, 100*kib)
	d := must(lzw.NewDictionary(base))
	for _, level := range []int{2, 3, 6, 7, 9} {
		for _, blockSize := range []int{2 * kib, 64 * kib, 100 * kib} {
			config := lzw.WriterConfig{Dictionary: d, BlockSize: blockSize, Threads: 2}
			f := file{must(config.Compress(nil, slices.Repeat(base, 2), level)), slices.Repeat(base, 2)}
			checkSoundWith(t, lzw.ReaderConfig{Dictionary: d}, f)
			if len(f.packed) > len(f.original)/25 {
				t.Errorf("level %d, blocks of %d: two copies of the dictionary take %d", level, blockSize,
					len(f.packed))
			}
		}
	}
}

func TestAFlushedBlockOutgrowsTheDictionarysCodes(t *testing.T) {
	t.Parallel()
	noise := sample.Random(1, 20*kib)
	parts := [][]byte{records()[0], noise, records()[1], longText(50 * kib), noise, records()[2]}
	f := pack(t, lzw.WriterConfig{Dictionary: trained()}, parts...)
	checkSoundWith(t, lzw.ReaderConfig{Dictionary: trained()}, f)
	if again := f.blocks(t)[4]; again.CompressedSize > 200 {
		t.Errorf("a repeat of the block's start takes %d bytes", again.CompressedSize)
	}
}

func TestAnUnsuitedDictionaryCostsLittle(t *testing.T) {
	t.Parallel()
	for _, original := range [][]byte{sample.X86(1, 400), sample.X86(1, 5000), sample.Text(7, 40*kib)} {
		f, alone := packWith(trained(), original), must(lzw.Compress(nil, original, lzw.DefaultCompression))
		checkSoundWith(t, lzw.ReaderConfig{Dictionary: trained()}, f)
		if len(f.packed) > len(alone)*11/10 {
			t.Errorf("%d bytes with the dictionary, and %d without", len(f.packed), len(alone))
		}
	}
}

func TestCompactStreamsJoinWithAnyOthers(t *testing.T) {
	t.Parallel()
	few, ordinary := joined(someRecords(trained(), 3)...), textFile(t, 1, 3)
	layered := func(f file) file {
		var packed bytes.Buffer
		w := must(parity.NewWriter(&packed, 5))
		must(w.Write(f.packed))
		succeed(t, w.Close())
		return file{packed.Bytes(), f.original}
	}
	// Among so many, some end in a zero, and some need the wide header for their seventh byte's sake.
	var many file
	for i := range 1500 / stride(3) {
		many = joined(many, packWith(trained(), slices.Concat(records()[i%100], sample.Random(uint64(i), i%400))))
	}
	long := pack(t, lzw.WriterConfig{Dictionary: trained(), BlockSize: kib}, few.original, ordinary.original)
	kinds := []file{few, ordinary, long, layered(joined(few, ordinary, padding(3), few)), packWith(trained(), nil)}
	for _, first := range kinds {
		for _, second := range kinds {
			checkSoundWith(t, lzw.ReaderConfig{Dictionary: trained()}, joined(first, second))
			checkSoundWith(t, lzw.ReaderConfig{Dictionary: trained()},
				joined(ordinary, first, padding(9), second, padding(1)))
		}
	}
	checkSoundWith(t, lzw.ReaderConfig{Dictionary: trained()}, many)

	source := bytes.NewReader(joined(few, ordinary).packed)
	z := newReader(t, lzw.ReaderConfig{Dictionary: trained()}, plainReader{source})
	z.Multistream(false)
	got, err := io.ReadAll(z)
	wantBytes(t, "the first stream", got, err, records()[0])
	if used := int(source.Size()) - source.Len(); used != len(packWith(trained(), got).packed) {
		t.Errorf("the Reader took %d bytes", used)
	}
}

func TestAMissingOrWrongDictionaryIsNamed(t *testing.T) {
	t.Parallel()
	config := lzw.WriterConfig{Dictionary: trained(), BlockSize: 70 * kib}
	for _, f := range []file{
		packWith(trained(), records()[0]), joined(someRecords(trained(), 3)...), packWith(trained(),
			sample.X86(1, 400)),
		pack(t, config, sample.Random(1, 80*kib)), pack(t, config, records()[0], records()[1]),
	} {
		if id, err := lzw.DictionaryOf(f.packed[:min(len(f.packed), kib)]); id != trained().ID() ||
			f.blocks(t)[len(f.blocks(t))-1].Dictionary != id {
			t.Errorf("the stream wants %v, or %v", id, err)
		}
		for _, given := range []*lzw.Dictionary{nil, untrained()} {
			for name, read := range readersWith(given) {
				got, err := read(f.packed)
				wantError(t, name, err, lzw.ErrDictionary)
				wantMessage(t, err, "needs dictionary "+trained().ID().String())
				if len(got) > 0 {
					t.Errorf("%s gave %d bytes", name, len(got))
				}
			}
		}
	}
	if id, err := lzw.DictionaryOf(textFile(t, 1, 1).packed); id != 0 || err != nil {
		t.Errorf("an ordinary stream wants %v, or %v", id, err)
	}
	_, err := lzw.DictionaryOf([]byte("not a stream"))
	wantError(t, "DictionaryOf", err, lzw.ErrHeader)
}

func TestDamageToARecordCostsOnlyThatRecord(t *testing.T) {
	t.Parallel()
	files := someRecords(trained(), 4)
	whole, readers := joined(files...), readersWith(trained())
	for hit, start := 0, 0; hit < len(files); hit, start = hit+1, start+len(files[hit].packed) {
		rest := joined(slices.Delete(slices.Clone(files), hit, hit+1)...).original
		for bit := 0; bit < 8*len(files[hit].packed); bit += stride(5) {
			damaged := slices.Clone(whole.packed)
			damaged[start+bit/8] ^= 1 << (bit % 8)
			for name, read := range readers {
				got, err := read(damaged)
				if !isDamage(err) || name != "Recover" && !bytes.HasPrefix(whole.original, got) ||
					name == "Recover" && (!bytes.Equal(got, rest) || errors.Is(err, lzw.ErrHeader)) {
					t.Fatalf("bit %d of record %d, %s: %q and error %v", bit, hit, name, got, err)
				}
			}
		}
	}
	for size := 1; size < len(files[0].packed); size++ {
		for name, read := range readers {
			if got, err := read(files[0].packed[:size]); !isDamage(err) || len(got) > 0 {
				t.Fatalf("%d bytes, %s: %q and error %v", size, name, got, err)
			}
		}
	}
}

func TestRecoverRepairsAStreamWithADictionary(t *testing.T) {
	t.Parallel()
	f := pack(t, lzw.WriterConfig{Dictionary: trained(), BlockSize: kib}, slices.Concat(records()[:30]...))
	for at := 0; at < len(f.packed); at += stride(7) {
		damaged := slices.Clone(f.packed)
		damaged[at] ^= 0x40
		var restored bytes.Buffer
		_, err := lzw.ReaderConfig{Dictionary: trained()}.Recover(&restored, bytes.NewReader(damaged))
		wantBytes(t, fmt.Sprint("byte ", at), restored.Bytes(), err, f.original)
	}
}

func TestDictionarySettings(t *testing.T) {
	t.Parallel()
	config := lzw.WriterConfig{Dictionary: trained()}
	_, err := config.Compress(nil, nil, lzw.BestSpeed)
	wantMessage(t, err, "takes no preset dictionary")
	checkSound(t, file{must(config.Compress(nil, records()[0], lzw.NoCompression)), records()[0]})
	_, err = lzw.ReaderConfig{Dictionary: new(lzw.Dictionary)}.Decompress(nil, nil)
	wantMessage(t, err, "NewDictionary")

	f := packWith(trained(), records()[0])
	_, err = lzw.ReaderConfig{Dictionary: trained(), MaxOutput: 10}.Decompress(nil, f.packed)
	wantError(t, "MaxOutput", err, lzw.ErrMaxOutput)
	small := lzw.ReaderConfig{Dictionary: trained(), MaxMemory: mib}
	got, err := small.Decompress(nil, f.packed)
	wantBytes(t, "a record in 1 MiB", got, err, f.original)
	_, err = small.Decompress(nil, packWith(trained(), longText(70*kib)).packed)
	wantError(t, "a primed block in 1 MiB", err, lzw.ErrMaxMemory)
}

func TestMemoryCountsTheDictionary(t *testing.T) {
	text := longText(mib / stride(4))
	d := must(lzw.NewDictionary(text))
	original := slices.Concat(text[:100*kib], sample.X86(1, 64*kib))
	packWith(d, text[:100]) // The shared tables are the Dictionary's own.
	for _, level := range []int{2, 9} {
		writing, reading := lzw.WriterConfig{Dictionary: d, BlockSize: 100 * kib}, lzw.ReaderConfig{Dictionary: d}
		var packed bytes.Buffer
		if used := allocated(func() {
			succeed(t, writeParts(must(writing.NewWriterLevel(&packed, level)), original))
		}); int64(used) > must(writing.Memory(level)) {
			t.Errorf("level %d: a Writer took %d bytes, of %d promised", level, used, must(writing.Memory(level)))
		}
		if used := allocated(func() {
			must(newReader(t, reading, &packed).WriteTo(io.Discard))
		}); int64(used) > reading.Memory(100*kib) {
			t.Errorf("level %d: a Reader took %d bytes, of %d promised", level, used, reading.Memory(100*kib))
		}
	}
}

func TestADictionaryIsSharedByGoroutines(t *testing.T) {
	t.Parallel()
	data := slices.Clone(trainedFile())
	fresh, want := must(lzw.NewDictionary(data)), joined(someRecords(trained(), 50)...)
	clear(data)
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			f := joined(someRecords(fresh, 50)...)
			got, err := lzw.ReaderConfig{Dictionary: fresh}.Decompress(nil, f.packed)
			if !bytes.Equal(f.packed, want.packed) || !bytes.Equal(got, want.original) {
				t.Errorf("other bytes, or %v", err)
			}
		})
	}
	group.Wait()
}

func TestTrain(t *testing.T) {
	t.Parallel()
	if !bytes.Equal(must(lzw.Train(records()[100:], 8*kib)), trainedFile()) {
		t.Error("the same samples gave another dictionary")
	}
	awkward := [][][]byte{
		records()[:5], records()[:200], slices.Repeat([][]byte{[]byte("12345678")}, 9),
		slices.Repeat([][]byte{make([]byte, 70*kib), nil, {1}}, 3), {sample.Records(1, 300*kib)},
	}
	for i, samples := range awkward {
		for _, size := range []int{512, 700, 3000, 110 * kib} {
			data, err := lzw.Train(samples, size)
			if err != nil || len(data) > size {
				t.Fatalf("set %d: %d bytes of %d, or %v", i, len(data), size, err)
			}
			d := must(lzw.NewDictionary(data))
			checkSoundWith(t, lzw.ReaderConfig{Dictionary: d}, packWith(d, samples[0]))
		}
	}
	_, err := lzw.Train(append(records()[:4:4], nil), 0)
	wantMessage(t, err, "too few samples")
	_, err = lzw.Train(slices.Collect(slices.Chunk(sample.Random(1, 200*kib), 500)), 0)
	wantMessage(t, err, "nothing in common")
	for _, size := range []int{-1, 511, lzw.MaxDictionarySize + 1} {
		_, err = lzw.Train(records(), size)
		wantMessage(t, err, "outside the limits")
	}
}

func TestADamagedDictionaryIsRefused(t *testing.T) {
	t.Parallel()
	sound := must(lzw.Train(records()[:200], 700))
	for at := range sound {
		damaged := slices.Clone(sound)
		damaged[at] ^= 0x10
		_, err := lzw.NewDictionary(damaged)
		wantMessage(t, err, "damaged")
		if _, err = lzw.NewDictionary(sound[:at]); err == nil && (at == 0 || at >= 8) {
			t.Fatalf("the first %d bytes pass for a dictionary", at)
		}
	}
}

func TestGoldenFilesWithADictionary(t *testing.T) {
	t.Parallel()
	var d *lzw.Dictionary
	for _, golden := range sample.GoldenFiles(t, "testdata/golden/dictionary") {
		if strings.Contains(golden.Name, ".dict") {
			d = must(lzw.NewDictionary(golden.Bytes))
			continue
		}
		for how, read := range readersWith(d) {
			if original, err := read(golden.Bytes); err != nil || goldenSum(original) != golden.OriginalSum {
				t.Errorf("%s through %s: wrong bytes, or %v", golden.Name, how, err)
			}
		}
	}
}

// FuzzRecords holds every reader to one verdict on files that have compact streams.
func FuzzRecords(f *testing.F) {
	few := joined(someRecords(trained(), 2)...)
	f.Add(few.packed)
	f.Add(joined(textFile(f, 1, 1), few, padding(2), packWith(trained(), sample.X86(1, 600))).packed)
	f.Add(pack(f, lzw.WriterConfig{Dictionary: trained()}, records()[:3]...).packed)
	readers := readersWith(trained())
	f.Fuzz(func(t *testing.T, packed []byte) {
		want, wantErr := lzw.ReaderConfig{Dictionary: trained(), MaxOutput: fuzzLimit}.Decompress(nil, packed)
		if errors.Is(wantErr, lzw.ErrMaxOutput) || len(packed) == 0 {
			return
		}
		if wantErr != nil {
			_, err := lzw.ReaderConfig{Dictionary: trained(), MaxOutput: fuzzLimit}.Recover(io.Discard,
				bytes.NewReader(packed))
			checkFuzzError(t, err)
			_, err = readers["by the index"](packed)
			checkFuzzError(t, err)
			return
		}
		for _, name := range []string{"Reader", "with threads", "by the index"} {
			got, err := readers[name](packed)
			wantBytes(t, name, got, err, want)
		}
	})
}

func TestEachStreamTakesTheDictionaryThatItNames(t *testing.T) {
	t.Parallel()
	var all file
	var dictionaries []*lzw.Dictionary
	for seed := range uint64(3) {
		d := must(lzw.NewDictionary(sample.Text(seed, kib<<seed)))
		dictionaries = append(dictionaries, d)
		config := lzw.WriterConfig{Dictionary: d}
		all = joined(all, pack(t, config, sample.Text(seed, 300)), pack(t, config, refrain(seed, 70*kib)))
	}
	a, b, c := dictionaries[0], dictionaries[1], dictionaries[2]
	two := must(b.With(a, b))
	checkSoundWith(t, lzw.ReaderConfig{Dictionary: must(c.With(two))}, all)

	_, err := lzw.ReaderConfig{Dictionary: two}.Decompress(nil, all.packed)
	wantError(t, "Decompress", err, lzw.ErrDictionary)
	wantMessage(t, err,
		"needs dictionary "+c.ID().String()+", but those given are "+b.ID().String()+", "+a.ID().String())
	if id := must(lzw.DictionaryOf(pack(t, lzw.WriterConfig{Dictionary: two}, []byte("a")).packed)); id != b.ID() {
		t.Errorf("a writer took %v, not the first", id)
	}
	_, err = a.With(nil)
	wantMessage(t, err, "NewDictionary")
}

func TestDictionariesWithOneIDAreRefused(t *testing.T) {
	t.Parallel()
	// These texts were found by trying numbers in turn.
	a, b := must(lzw.NewDictionary([]byte("text 151"))), must(lzw.NewDictionary([]byte("text 414")))
	_, err := a.With(b)
	wantMessage(t, err, "two different dictionaries have the ID "+a.ID().String())
}
