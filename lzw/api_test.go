package lzw_test

import (
	"bufio"
	"bytes"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw"
)

func TestZeroValuesWorkAfterReset(t *testing.T) {
	t.Parallel()
	f := pack(t, lzw.WriterConfig{}, sample.Text(1, 5*kib))
	var packed bytes.Buffer
	var w lzw.Writer
	w.Reset(&packed)
	succeed(t, writeParts(&w, f.original))
	wantBytes(t, "the zero Writer", packed.Bytes(), nil, f.packed)
	wantBytes(t, "level 6", must(lzw.Compress(nil, f.original, 6)), nil, f.packed)

	var r lzw.Reader
	succeed(t, r.Reset(&packed))
	got, err := io.ReadAll(&r)
	wantBytes(t, "the zero Reader", got, err, f.original)
}

func TestWriterAfterClose(t *testing.T) {
	t.Parallel()
	var packed bytes.Buffer
	z := lzw.NewWriter(&packed)
	succeed(t, writeParts(z, []byte("data")))
	want := slices.Clone(packed.Bytes())
	succeed(t, z.Close())
	succeed(t, z.Flush())
	_, err := z.Write([]byte("more"))
	wantMessage(t, err, "after Close")
	_, err = z.ReadFrom(strings.NewReader("more"))
	wantMessage(t, err, "after Close")
	wantBytes(t, "the stream", packed.Bytes(), z.Close(), want)
}

func TestEmptyFlushesCostNothing(t *testing.T) {
	t.Parallel()
	data := []byte("data")
	wantBytes(t, "the stream", pack(t, smallBlocks, nil, nil, data, nil, nil, data).packed, nil,
		pack(t, smallBlocks, data, data).packed)
	checkSound(t, pack(t, smallBlocks, nil, nil))
	checkSound(t, pack(t, smallBlocks, data, nil))
}

func TestReaderAfterClose(t *testing.T) {
	t.Parallel()
	z := newReader(t, lzw.ReaderConfig{}, bytes.NewReader(textFile(t, 1, 2).packed))
	succeed(t, z.Close())
	succeed(t, z.Close())
	_, err := z.Read(make([]byte, 1))
	wantMessage(t, err, "after Close")
}

func TestReaderReset(t *testing.T) {
	t.Parallel()
	first, second := textFile(t, 1, 8), joined(textFile(t, 2, 1), textFile(t, 3, 2))
	withThreads(t, func(t *testing.T, threads int) {
		z := newReader(t, lzw.ReaderConfig{Threads: threads, MaxOutput: 8 * kib}, bytes.NewReader(first.packed))
		for name, use := range map[string]func(){
			"in mid-stream":      func() { _, _ = z.Read(make([]byte, 10)) },
			"at the end":         func() { _, _ = z.WriteTo(io.Discard) },
			"after an error":     func() { _, _ = z.WriteTo(&faultyWriter{}) },
			"after Close":        func() { _ = z.Close() },
			"after a bad header": func() { _ = z.Reset(strings.NewReader("foreign")) },
			"after Multistream":  func() { z.Multistream(false) },
		} {
			succeed(t, z.Reset(bytes.NewReader(first.packed)))
			use()
			succeed(t, z.Reset(bytes.NewReader(second.packed)))
			got, err := io.ReadAll(z)
			wantBytes(t, name, got, err, second.original)
		}
	})
}

func TestMultistreamOffStopsExactlyAtTheEnd(t *testing.T) {
	t.Parallel()
	files := []file{textFile(t, 1, 5), pack(t, smallBlocks), textFile(t, 2, 1),
		pack(t, smallBlocks, []byte("flushed"), nil)}
	const after = "\x00\x00what follows"
	packed := slices.Concat(joined(files...).packed, []byte(after))
	withThreads(t, func(t *testing.T, threads int) {
		for name, input := range map[string]io.Reader{
			"plain":    plainReader{bytes.NewReader(packed)},
			"seekable": bytes.NewReader(packed),
			"buffered": bufio.NewReader(bytes.NewReader(packed)),
		} {
			z := newReader(t, lzw.ReaderConfig{Threads: threads}, bytes.NewReader(packed))
			for _, f := range files {
				succeed(t, z.Reset(input))
				z.Multistream(false)
				got, err := io.ReadAll(z)
				wantBytes(t, name, got, err, f.original)
			}
			rest, err := io.ReadAll(input)
			wantBytes(t, name+": the rest", rest, err, []byte(after))
		}
	})
}

func TestEmptyInput(t *testing.T) {
	t.Parallel()
	if _, err := lzw.NewReader(strings.NewReader("")); err != io.EOF { //nolint:errorlint // Callers compare.
		t.Errorf("NewReader: error %v, want io.EOF", err)
	}
	_, err := lzw.Decompress(nil, nil)
	wantError(t, "Decompress", err, io.ErrUnexpectedEOF)
	_, err = openAt(nil)
	wantError(t, "NewReaderAt", err, io.ErrUnexpectedEOF)
	_, err = listBlocks(strings.NewReader(""))
	wantError(t, "Blocks", err, io.ErrUnexpectedEOF)
}

func TestSlicesAppend(t *testing.T) {
	t.Parallel()
	f := textFile(t, 1, 3)
	got, err := lzw.Decompress([]byte("kept"), f.packed)
	wantBytes(t, "Decompress", got, err, append([]byte("kept"), f.original...))

	got, err = lzw.Decompress([]byte("kept"), f.packed[:len(f.packed)-1])
	wantError(t, "Decompress", err, io.ErrUnexpectedEOF)
	wantBytes(t, "Decompress after an error", got, nil, []byte("kept"))
	got, err = lzw.Compress([]byte("kept"), f.original, 10)
	wantMessage(t, err, "level 10")
	wantBytes(t, "Compress after an error", got, nil, []byte("kept"))
}

// A caller may decompress into one part of a slice while it uses the rest.
func TestDecompressWritesNothingBeyondItsResult(t *testing.T) {
	t.Parallel()
	f := joined(textFile(t, 1, 3), pack(t, smallBlocks, refrain(1, 100), refrain(2, 30)),
		pack(t, smallBlocks, refrain(3, 40)))
	for _, f := range []file{f, textFile(t, 1, 1), textFile(t, 2, 3)} {
		for _, spare := range []int{-kib, -1, 0, 1, 200} {
			whole := bytes.Repeat([]byte{'-'}, 4+len(f.original)+spare)
			got, err := lzw.Decompress(whole[:4], f.packed)
			wantBytes(t, "Decompress", got, err, append([]byte("----"), f.original...))
			if spare >= 0 && (&got[0] != &whole[0] || bytes.Count(whole[len(got):], []byte("-")) != spare) {
				t.Errorf("with %d bytes to spare, the result moved or the rest was written", spare)
			}
		}
	}
}

func TestLevelsChooseTheirMethods(t *testing.T) {
	t.Parallel()
	data := refrain(1, 4*kib)
	first := func(config lzw.WriterConfig, level int) lzw.BlockInfo {
		var packed bytes.Buffer
		succeed(t, writeParts(must(config.NewWriterLevel(&packed, level)), data))
		return file{packed: packed.Bytes()}.blocks(t)[0]
	}
	for level, want := range strings.Fields("stored classic prefix prefix prefix prefix prefix prefix prefix context") {
		if got := first(lzw.WriterConfig{}, level).Method; got.String() != want {
			t.Errorf("level %d uses %v, want %s", level, got, want)
		}
	}
	if b := first(lzw.WriterConfig{}, lzw.BestSpeed); b.Code != lzw.CodeTree || b.Bits != 18 {
		t.Errorf("level 1 writes %+v", b)
	}
	for level := 1; level <= 3; level++ {
		byCode, byBits := first(lzw.WriterConfig{Code: lzw.CodeFixed}, level), first(lzw.WriterConfig{Bits: 11}, level)
		if byCode.Method != lzw.MethodClassic || byCode.Code != lzw.CodeFixed || byBits.Method != lzw.MethodClassic ||
			byBits.Bits != 11 {
			t.Errorf("level %d writes %+v with a code, and %+v with bits", level, byCode, byBits)
		}
	}
}

// Payloads are masked and repaired in place, which must never be the caller's place.
func TestInputsAreNotChanged(t *testing.T) {
	t.Parallel()
	data := sample.Random(1, 3*kib)
	packed := must(lzw.Compress(nil, data, lzw.NoCompression))
	before := slices.Clone(packed)
	checkSound(t, file{packed, sample.Random(1, 3*kib)})
	wantBytes(t, "the original", data, nil, sample.Random(1, 3*kib))
	wantBytes(t, "the stream", packed, nil, before)
}

func TestInvalidSettings(t *testing.T) {
	t.Parallel()
	classic := lzw.MethodClassic
	for _, c := range []struct {
		config lzw.WriterConfig
		level  int
		words  string
	}{
		{level: -2, words: "level -2"},
		{level: 10, words: "level 10"},
		{lzw.WriterConfig{Method: 99}, 1, "method 99"},
		{lzw.WriterConfig{Method: classic, Code: 99}, 1, "code 99"},
		{lzw.WriterConfig{Method: classic, Bits: lzw.MinBits - 1}, 1, "9 to 24"},
		{lzw.WriterConfig{Method: classic, Bits: lzw.MaxBits + 1}, 1, "9 to 24"},
		{lzw.WriterConfig{Method: lzw.MethodPrefix, Bits: 16}, 1, "only to the classic"},
		{lzw.WriterConfig{Bits: 16}, 0, "only to the classic"},
		{lzw.WriterConfig{Bits: 16}, 4, "only to the classic"},
		{lzw.WriterConfig{BlockSize: -1}, 1, "1 KiB to 16 MiB"},
		{lzw.WriterConfig{Code: lzw.CodeFlat}, 9, "only to the classic"},
		{lzw.WriterConfig{BlockSize: lzw.MinBlockSize - 1}, 1, "1 KiB to 16 MiB"},
		{lzw.WriterConfig{BlockSize: lzw.MaxBlockSize + 1}, 1, "1 KiB to 16 MiB"},
		{lzw.WriterConfig{Threads: -2}, 1, "thread count"},
	} {
		_, err := c.config.NewWriterLevel(io.Discard, c.level)
		wantMessage(t, err, c.words)
		_, err = c.config.Memory(c.level)
		wantMessage(t, err, c.words)
	}
	packed := pack(t, smallBlocks).packed
	for words, config := range map[string]lzw.ReaderConfig{"thread count": {Threads: -2},
		"maximum output": {MaxOutput: -1}, "cache size": {CacheSize: -1}} {
		_, err := config.NewReader(bytes.NewReader(packed))
		wantMessage(t, err, words)
		_, err = config.Decompress(nil, packed)
		wantMessage(t, err, words)
		_, err = config.Recover(io.Discard, bytes.NewReader(packed))
		wantMessage(t, err, words)
		for _, open := range openers {
			_, err = open(config, bytes.NewReader(packed), int64(len(packed)))
			wantMessage(t, err, words)
		}
	}
}

func TestNames(t *testing.T) {
	t.Parallel()
	for name, want := range map[string]lzw.Method{
		"": 0, "stored": lzw.MethodStored, "classic": lzw.MethodClassic,
		"prefix": lzw.MethodPrefix, "context": lzw.MethodContext,
	} {
		var got lzw.Method
		err := got.UnmarshalText([]byte(name))
		if err != nil || got != want || got.String() != name ||
			string(must(got.MarshalText())) != name {
			t.Errorf("method %q: got %v and %v", name, got, err)
		}
	}
	for name, want := range map[string]lzw.Code{
		"": 0, "auto": lzw.CodeAuto, "fixed": lzw.CodeFixed, "flat": lzw.CodeFlat,
		"tree": lzw.CodeTree, "tiered": lzw.CodeTiered,
	} {
		var got lzw.Code
		err := got.UnmarshalText([]byte(name))
		if err != nil || got != want || got.String() != name ||
			string(must(got.MarshalText())) != name {
			t.Errorf("code %q: got %v and %v", name, got, err)
		}
	}
	wantMessage(t, new(lzw.Method).UnmarshalText([]byte("zip")), "stored, classic, prefix, context")
	wantMessage(t, new(lzw.Code).UnmarshalText([]byte("zip")), "auto, fixed, flat, tree, tiered")
	_, err := lzw.Method(99).MarshalText()
	wantMessage(t, err, "method 99")
}
