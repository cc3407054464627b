package lzw_test

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw"
)

// FuzzFarCopies writes a stream of repeats as a script says, so that its checksums hold. Every reader
// must restore it, and none may give a wrong byte once it is damaged.
func FuzzFarCopies(f *testing.F) {
	for seed := range uint64(12 / stride(4)) {
		f.Add(sample.Text(seed, 50), sample.Random(seed, 120), seed)
	}
	f.Fuzz(func(t *testing.T, text, script []byte, seed uint64) {
		m := &mixer{Rand: rand.New(rand.NewPCG(seed, 0))}
		base := slices.Concat(text, sample.Text(seed, 8*kib))
		given := lzw.ReaderConfig{Base: bytes.NewReader(base), CacheSize: pick[int64](m, 0, 1)}
		config := lzw.WriterConfig{
			Window: 64 * kib, BlockSize: pick(m, kib, 3000, 16*kib, 100*kib), Base: pick(m, nil, given.Base),
			Threads: m.IntN(3),
		}
		var packed bytes.Buffer
		z := must(config.NewWriterLevel(&packed, 2+m.IntN(8)))
		original := writeScript(t, z, base, script[:min(len(script), 300)])
		sound := file{packed.Bytes(), original}
		checkSoundWith(t, given, sound)

		for range 4 {
			start := m.IntN(len(sound.packed))
			end := min(start+1+m.IntN(pick(m, 1, 20, 2000)), len(sound.packed))
			damage := pick(m, nil, make([]byte, end-start), sample.Random(m.Uint64(), end-start))
			checkNoWrongByte(t, given, file{spliced(sound.packed, start, end, damage), original})
		}
	})
}

// writeScript takes three bytes at a time: what to write, from where, and how much. It returns all that it wrote.
func writeScript(t *testing.T, z *lzw.Writer, base, script []byte) []byte {
	all := slices.Clone(base)
	for ; len(script) >= 3; script = script[3:] {
		start, from, size := len(all), int(script[1])*len(all)/256, 1+int(script[2])*int(script[2])/8
		switch script[0] % 8 {
		case 0:
			succeed(t, z.Flush())
		case 1:
			succeed(t, z.EndBlock())
		case 2:
			all = append(all, sample.Random(uint64(start), size)...)
		case 3:
			all = append(all, sample.Table(uint64(from), size+200)...)
		default:
			all = append(all, all[from:min(from+size, start)]...)
			all[start+int(script[0])*(len(all)-start)/256] ^= script[0] & 1
		}
		must(z.Write(all[start:]))
	}
	succeed(t, z.Close())
	return all[len(base):]
}

// checkNoWrongByte reads a damaged file in each way. A sound base must not get the blame.
func checkNoWrongByte(t *testing.T, config lzw.ReaderConfig, f file) {
	t.Helper()
	got, err := readStream(config, bytes.NewReader(f.packed))
	if !bytes.HasPrefix(f.original, got) || err == nil && len(got) < len(f.original) || errors.Is(err, lzw.ErrBase) {
		t.Fatalf("Reader: %d bytes, and error %v", len(got), err)
	}

	var restored bytes.Buffer
	losses, err := config.Recover(&restored, bytes.NewReader(f.packed))
	if isDamage(err) && restored.Len() == 0 {
		return // Nothing in it looks like a stream.
	}
	succeed(t, err)
	got = restored.Bytes()
	// After a loss of unknown length, the bytes may have moved.
	placed, want := len(got), slices.Clone(f.original)
	if i := slices.IndexFunc(losses, func(l lzw.Loss) bool { return l.Length == lzw.UnknownLength }); i >= 0 {
		losses, placed, want = losses[:i], int(losses[i].Offset), want[:losses[i].Offset]
	}
	wantBytes(t, "Recover", got[:placed], nil, zeroed(want, losses...))

	for name, open := range openers {
		z, err := open(config, bytes.NewReader(f.packed), int64(len(f.packed)))
		if err != nil {
			continue
		}
		for offset := 0; offset < len(want); offset += 3 * kib {
			got, err := io.ReadAll(io.NewSectionReader(z, int64(offset), 3*kib))
			if !bytes.HasPrefix(f.original[offset:], got) || errors.Is(err, lzw.ErrBase) {
				t.Fatalf("%s: %d bytes at %d, and error %v", name, len(got), offset, err)
			}
		}
	}
}
