package lzw_test

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw"
	"github.com/plzw/plzw/lzw/parity"
)

func wantKind(t *testing.T, input []byte, want lzw.Kind) {
	t.Helper()
	r := bufio.NewReaderSize(bytes.NewReader(input), 64)
	if got, err := lzw.Identify(r); got != want || err != nil {
		t.Fatalf("%q: got kind %d and %v, want %d", input[:min(len(input), 32)], got, err, want)
	}
	if rest := must(io.ReadAll(r)); len(rest) != len(input) {
		t.Fatalf("%d bytes were consumed", len(input)-len(rest))
	}
}

func TestIdentifyNoticesEveryWrongByteInTheMagic(t *testing.T) {
	t.Parallel()
	text := sample.Text(1, 6*kib)
	dictionary := must(lzw.NewDictionary(text[:kib]))
	var protected bytes.Buffer
	layer := must(parity.NewWriter(&protected, 2))
	must(layer.Write(must(lzw.Compress(nil, text, 2))))
	succeed(t, layer.Close())
	for _, file := range [][]byte{
		must(lzw.Compress(nil, nil, 2)),
		must(lzw.WriterConfig{Window: lzw.DefaultWindow}.Compress(nil, text, 2)),
		must(lzw.WriterConfig{Base: bytes.NewReader(text)}.Compress(nil, text, 2)),
		must(lzw.WriterConfig{Dictionary: dictionary}.Compress(nil, text[:100], 2)),
		must(lzw.WriterConfig{Dictionary: dictionary}.Compress(nil, text, 2)),
		protected.Bytes(),
	} {
		wantKind(t, file, lzw.KindCompressed)
		for position := range len(lzw.Magic) {
			for change := 1; change < 256; change++ {
				damaged := bytes.Clone(file[:min(len(file), 64)])
				damaged[position] ^= byte(change)
				wantKind(t, damaged, lzw.KindDamaged)
			}
		}
	}
}

func TestIdentifyOtherInput(t *testing.T) {
	t.Parallel()
	for _, other := range []string{
		"", "a", "\x1f\x9d\x90a", " LZW is a method", "_LZWEncoder::run(input, output)\n", "\x89LZO\x00\r\n\x1a\n",
		"#LZW_and_then_a_few_more_words_é", "\x89PNG\r\n\x1a\n",
	} {
		wantKind(t, []byte(other), lzw.KindOther)
	}
	wantKind(t, []byte(lzw.Magic[:2]), lzw.KindCompressed)
	wantKind(t, append([]byte("\x89???"), must(lzw.Compress(nil, nil, 2))[len(lzw.Magic):]...), lzw.KindDamaged)
	wantKind(t, must(lzw.Train(bytes.SplitAfter(sample.Text(1, 4*kib), []byte("e ")), 512)), lzw.KindDictionary)

	broken := errors.New("broken")
	for start, want := range map[string]error{"": broken, "\x89LZ?": broken, "text": nil, lzw.Magic: nil} {
		r := bufio.NewReader(io.MultiReader(strings.NewReader(start), iotest.ErrReader(broken)))
		if _, err := lzw.Identify(r); !errors.Is(err, want) {
			t.Errorf("after %q: got %v, want %v", start, err, want)
		}
	}
}
