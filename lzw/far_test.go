package lzw_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
	"testing/iotest"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw"
)

// versions returns a text, and then edited versions of it, which together have about size bytes.
func versions(seed uint64, each, size int) []byte {
	rng := rand.New(rand.NewPCG(seed, 7))
	version := slices.Concat(sample.Text(seed, each/2), sample.Random(seed, each/2))
	var all []byte
	for len(all) < size {
		all, version = append(all, version...), edited(rng, version)
	}
	return all[:size]
}

// edited returns data with a few bytes changed, added, dropped and moved.
func edited(rng *rand.Rand, data []byte) []byte {
	for range 1 + len(data)/(4*kib) {
		at, from := rng.IntN(len(data)-300), rng.IntN(len(data)-300)
		added := [][]byte{nil, sample.Random(rng.Uint64(), rng.IntN(40)), data[from:][:200]}[rng.IntN(3)]
		data = spliced(data, at, at+rng.IntN(100), added)
	}
	return data
}

var farBlocks = lzw.WriterConfig{Window: 64 * kib, BlockSize: 8 * kib}

func TestFarCopiesAtEveryLevel(t *testing.T) {
	t.Parallel()
	data := versions(1, 24*kib, 200*kib/stride(2))
	for level := 2; level <= lzw.BestCompression; level += stride(7) {
		plain := must(lzw.WriterConfig{BlockSize: 8 * kib}.Compress(nil, data, level))
		f := file{must(farBlocks.Compress(nil, data, level)), data}
		checkSound(t, f)
		if len(f.packed) > len(plain)/2 {
			t.Errorf("level %d: %d bytes, and %d without a window", level, len(f.packed), len(plain))
		}
		config := farBlocks
		config.Threads = 3
		var packed bytes.Buffer
		z := must(config.NewWriterLevel(io.Discard, level))
		succeed(t, writeParts(z, data[kib:]))
		z.Reset(&packed)
		must(z.ReadFrom(iotest.HalfReader(bytes.NewReader(data))))
		wantBytes(t, "with threads", nil, z.Close(), nil)
		wantBytes(t, "with threads", packed.Bytes(), nil, f.packed)
	}
}

func TestBlocksOfCopiesGrowToTheFormatsLimit(t *testing.T) {
	t.Parallel()
	if testing.Short() {
		t.Skip("too large for -short")
	}
	data := sample.Repeat(sample.Letters(1, "0123456789abcdef", 400*kib), 35*mib)
	f := pack(t, lzw.WriterConfig{Window: mib, BlockSize: 512 * kib}, data[:mib+5], data[mib+5:])
	checkSound(t, f)
	blocks := f.blocks(t)
	if blocks[3].Size != lzw.MaxBlockSize || len(f.packed) > blocks[0].CompressedSize+10*kib {
		t.Errorf("%d bytes, in blocks %+v", len(f.packed), blocks)
	}
}

func TestTheWindowCountsKeptBytes(t *testing.T) {
	t.Parallel()
	first, refrain := sample.Random(1, 8*kib), sample.Random(2, 8*kib)
	for between, copied := range map[string]bool{
		string(sample.Repeat(refrain, 200*kib)): true, string(sample.Random(3, 56*kib)): true, string(sample.Random(3,
			64*kib)): false,
	} {
		without, with := pack(t, farBlocks, slices.Concat(first, []byte(between))),
			pack(t, farBlocks, slices.Concat(first, []byte(between), first))
		checkSound(t, with)
		if cost := len(with.packed) - len(without.packed); cost < kib != copied {
			t.Errorf("after %d bytes, a repeat costs %d", len(between), cost)
		}
	}
}

func TestOneBlockNeedsNoWindow(t *testing.T) {
	t.Parallel()
	for _, size := range []int{0, 1, 300 * kib} {
		data := refrain(1, size)
		wantBytes(t, "the stream", pack(t, lzw.WriterConfig{Window: mib}, data).packed, nil,
			pack(t, lzw.WriterConfig{}, data).packed)
		checkSound(t, pack(t, lzw.WriterConfig{Window: mib}, nil, data))
	}
}

func TestSettingsThatDoNotGoWithAWindow(t *testing.T) {
	t.Parallel()
	for words, config := range map[string]lzw.WriterConfig{
		"not classic": {Window: mib, Method: lzw.MethodClassic},
		"not stored":  {Base: bytes.NewReader(nil), Method: lzw.MethodStored},
		"rsyncable":   {Window: mib, Rsyncable: true},
		"2 GiB":       {Window: lzw.MaxWindow + 1},
		"-1 bytes":    {Window: -1},
	} {
		_, err := config.NewWriter(io.Discard)
		wantMessage(t, err, words)
	}
}

// fourBlocks are A, B, a block that copies from both, and one that copies from B alone.
func fourBlocks(t *testing.T) file {
	a, b, filler := sample.Random(1, 8*kib), sample.Random(2, 8*kib), sample.Random(3, 8*kib)
	return pack(t, farBlocks, slices.Concat(a, b, filler[:kib], a[:2*kib], filler[kib:2*kib], b[:4*kib], b[kib:]))
}

func TestRecoverLosesABlockAndItsCopies(t *testing.T) {
	t.Parallel()
	f := fourBlocks(t)
	start, end := bounds(f.blocks(t)[0])
	losses := []lzw.Loss{{Offset: 0, Length: 8 * kib}, {Offset: 17 * kib, Length: 2 * kib}}
	for name, damaged := range map[string][]byte{
		"a payload":      overwritten(f.packed, end-100, end-90),
		"a header":       overwritten(f.packed, start, start+10),
		"the first 4 kB": overwritten(f.packed, 0, 4000),
		"the front gone": f.packed[end:],
	} {
		wantRecovery(t, name, damaged, zeroed(f.original, losses...), losses...)
	}
	// The blocks of an earlier stream lie at the same offsets, and are no sources.
	other := pack(t, farBlocks, sample.Random(9, 20*kib))
	both := joined(other, file{overwritten(f.packed, start, start+10), f.original})
	for i := range losses {
		losses[i].Offset += int64(len(other.original))
	}
	wantRecovery(t, "joined", both.packed, zeroed(both.original, losses...), losses...)

	for _, span := range f.pieceSpans(t) {
		damaged := slices.Clone(f.packed)
		damaged[span[0]+3]++
		wantRepairs(t, f, damaged, int64(span[0]+3))
	}
}

func TestReaderAtFetchesOnlyTheSourcesOfARange(t *testing.T) {
	t.Parallel()
	f := fourBlocks(t)
	blocks := f.blocks(t)
	for offset, fetched := range map[int][]int{16 * kib: {2}, 17 * kib: {2, 0}, 20 * kib: {2, 1}, 19*kib - 1: {2, 0},
		30 * kib: {3, 1}} {
		z, counted := openCounting(f)
		counted.read.Store(0)
		wantRange(t, z, f, offset, 100)
		want := 0
		for _, number := range fetched {
			want += blocks[number].CompressedSize
		}
		if got := int(counted.read.Load()); got != want {
			t.Errorf("at %d: %d bytes fetched, want %d", offset, got, want)
		}
	}
	_, end := bounds(blocks[0])
	z := must(openAt(overwritten(f.packed, end-100, end-90)))
	wantRange(t, z, f, 19*kib, 12*kib)
	if n, err := z.ReadAt(make([]byte, 2*kib), 16*kib); n != kib || !isDamage(err) {
		t.Errorf("into a copy of a damaged block: %d bytes, and error %v", n, err)
	}
}

func TestCopiesFromAnotherVersionOfABlockAreCaught(t *testing.T) {
	t.Parallel()
	first, older, newer := sample.Random(1, 8*kib), sample.Random(2, 8*kib), sample.Random(3, 8*kib)
	a, b := pack(t, farBlocks, slices.Concat(first, older, older)),
		pack(t, farBlocks, slices.Concat(first, newer, newer))
	cut, _ := bounds(a.blocks(t)[2])
	mixed := slices.Concat(a.packed[:cut], b.packed[cut:])
	for name, read := range readers {
		if got, err := read(mixed); !isDamage(err) || !bytes.HasPrefix(a.original[:16*kib], got) {
			t.Errorf("%s: %d bytes, and error %v", name, len(got), err)
		}
	}
}

func TestAStreamMustKeepToItsHeader(t *testing.T) {
	t.Parallel()
	data := sample.Random(1, 100*kib)
	f := pack(t, lzw.WriterConfig{Window: 128 * kib, BlockSize: 8 * kib}, slices.Concat(data, data))
	header := func(version, limits byte) []byte {
		return spliced(f.packed, 0, streamHeaderSize, newForger(version, limits).packed)
	}
	wantBytes(t, "the header", header(3, 0x13), nil, f.packed)
	for name, forged := range map[string][]byte{"window": header(3, 0x03), "block limit": header(3, 0x12),
		"version": header(2, 24)} {
		for _, reader := range []string{"Reader", "Reader with threads", "Decompress"} {
			_, err := readers[reader](forged)
			wantError(t, name+": "+reader, err, lzw.ErrCorrupt)
		}
	}
	_, err := lzw.ReaderConfig{MaxOutput: 200*kib - 1}.Decompress(nil, f.packed)
	wantError(t, "copies beyond MaxOutput", err, lzw.ErrMaxOutput)
}

func TestUnderMaxMemorySourcesAreFetchedAgain(t *testing.T) {
	size := 40 * mib / stride(2)
	data := sample.Random(1, size)
	long := file{must(lzw.WriterConfig{Window: 64 * mib, BlockSize: 64 * kib}.Compress(nil, append(data, data[:mib]...),
		2)), append(data, data[:mib]...)}
	f := joined(textFile(t, 1, 3), long, textFile(t, 2, 3))
	config := lzw.ReaderConfig{MaxMemory: 24 * mib, Threads: 2}
	for cut := range 2 {
		input := bytes.NewReader(append([]byte("before"), f.packed[:len(f.packed)-cut]...))
		must(input.Seek(6, io.SeekStart))
		output := bytes.NewBuffer(make([]byte, 0, len(f.original)))
		before := sample.LiveHeap()
		z := newReader(t, config, input)
		_, err := z.WriteTo(output)
		wantError(t, "from a file", err, []error{nil, io.ErrUnexpectedEOF}[cut])
		wantBytes(t, "from a file", output.Bytes(), nil, f.original)
		if held := sample.LiveHeap() - before; held > config.MaxMemory {
			t.Errorf("%d bytes are held", held)
		}
		runtime.KeepAlive([]any{z, output})
	}
	got, err := readStream(config, plainReader{bytes.NewReader(f.packed)})
	wantError(t, "from a pipe", err, lzw.ErrMaxMemory)
	wantBytes(t, "from a pipe", got, nil, f.original[:max(len(got), mib)])
	_, err = config.Recover(io.Discard, bytes.NewReader(f.packed))
	wantError(t, "Recover", err, lzw.ErrMaxMemory)
}

func TestPatch(t *testing.T) {
	t.Parallel()
	base := versions(1, 600*kib/stride(2), 600*kib/stride(2))
	data := edited(rand.New(rand.NewPCG(1, 1)), base)
	f := pack(t, lzw.WriterConfig{Base: bytes.NewReader(base)}, data[:100], data[100:])
	checkSoundWith(t, lzw.ReaderConfig{Base: bytes.NewReader(base)}, joined(f, textFile(t, 1, 2), f))
	if b := f.blocks(t)[0]; len(f.packed) > len(data)/100 || !b.NeedsBase || b.Window != lzw.DefaultWindow {
		t.Errorf("%d bytes, in blocks such as %+v", len(f.packed), b)
	}
	changed := slices.Clone(base)
	changed[len(base)-kib]++
	for name, wrong := range map[string]io.ReaderAt{
		"none": nil, "changed": bytes.NewReader(changed), "short": bytes.NewReader(base[:len(base)-kib]),
	} {
		config := lzw.ReaderConfig{Base: wrong}
		for way, decode := range waysToDecode {
			if err := decode(config, f.packed); !errors.Is(err, lzw.ErrBase) || isDamage(err) {
				t.Errorf("%s: %s gave error %v", name, way, err)
			}
		}
		if got, _ := readStream(config, bytes.NewReader(f.packed)); !bytes.HasPrefix(data, got) {
			t.Errorf("%s: wrong bytes", name)
		}
	}
	for _, empty := range [][2][]byte{{nil, data[:100]}, {base, nil}} {
		given := bytes.NewReader(empty[0])
		checkSoundWith(t, lzw.ReaderConfig{Base: given}, pack(t, lzw.WriterConfig{Base: given}, empty[1]))
	}
}

func TestABaseThatFailsSpoilsNothing(t *testing.T) {
	t.Parallel()
	base := sample.Random(1, 40*kib)
	packed := pack(t, lzw.WriterConfig{Base: bytes.NewReader(base)}, base).packed
	for point, calls := 1, 1; point <= calls; point += stride(5) {
		calls = 0
		failing := &countingFile{Reader: bytes.NewReader(base), failure: func() error {
			calls++
			return map[bool]error{true: errInjected}[calls == point]
		}}
		got, err := lzw.WriterConfig{Base: failing}.Compress(nil, base, 2)
		if point <= calls {
			wantError(t, "Compress", err, errInjected)
			wantBytes(t, "Compress", got, nil, nil)
			calls++
		}
	}
	failing := &countingFile{failure: func() error { return errInjected }}
	for way, decode := range waysToDecode {
		wantError(t, way, decode(lzw.ReaderConfig{Base: failing}, packed), errInjected)
	}
}

// hugeBase is 5 GiB of zeros, but for some bytes at its end.
type hugeBase []byte

func (b hugeBase) ReadAt(p []byte, position int64) (int, error) {
	const zeros = 5<<30 - 1000
	n := int(min(int64(len(p)), max(zeros-position, 0)))
	clear(p[:n])
	if n == len(p) {
		return n, nil
	}
	more, err := bytes.NewReader(b).ReadAt(p[n:], position+int64(n)-zeros)
	return n + more, err
}

func TestABaseAbove4GiB(t *testing.T) {
	sample.Dir(t, "PLZW_LONG")
	base := hugeBase(sample.Random(1, mib))
	config := lzw.WriterConfig{Base: base}
	var f file
	if used := allocated(func() { f = pack(t, config, base) }); int64(used) > must(config.Memory(6)) ||
		len(f.packed) > kib {
		t.Errorf("%d bytes allocated, for a patch of %d", used, len(f.packed))
	}
	checkSoundWith(t, lzw.ReaderConfig{Base: base}, f)
}

func TestAWindowCostsLittleWhereItHasNothingToFind(t *testing.T) {
	t.Parallel()
	// The rows of this image have a blank margin, and noise in a smooth middle.
	var image []byte
	for i, noise := range sample.Random(1, 300*kib) {
		value := uint16(i%512*40 + int(noise%8))
		if i%512 < 200+int(noise%2) {
			value = 0
		}
		image = binary.LittleEndian.AppendUint16(image, value)
	}
	period := sample.Random(2, 33)
	for name, data := range map[string][]byte{
		"an image": image,
		"a long run after a short one": slices.Concat(sample.Repeat(period, 900), sample.Text(1, 200*kib),
			sample.Repeat(period, 400*kib)),
		"zeros": slices.Concat(sample.Text(1, 100*kib), make([]byte, 500*kib)),
	} {
		config := lzw.WriterConfig{BlockSize: 128 * kib}
		plain := pack(t, config, data)
		config.Window = mib
		if f := pack(t, config, data); len(f.packed) > len(plain.packed)+len(plain.packed)/200 {
			t.Errorf("%s: %d bytes, and %d without a window", name, len(f.packed), len(plain.packed))
		}
	}
}

func TestHolesDoNotFillTheWindow(t *testing.T) {
	t.Parallel()
	noise := sample.Random(1, 100*kib)
	f := pack(t, lzw.WriterConfig{Window: mib, BlockSize: 512 * kib}, slices.Concat(noise, make([]byte, 3*mib), noise))
	checkSound(t, f)
	if len(f.packed) > len(noise)+kib {
		t.Errorf("%d bytes, for %d of noise", len(f.packed), len(noise))
	}
}
