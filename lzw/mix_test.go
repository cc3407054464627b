package lzw_test

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw"
	"github.com/plzw/plzw/lzw/parity"
)

// mixer draws stretches of very different kinds. Many repeat an earlier one, so that phrases
// reach back across whatever the encoder did in between.
type mixer struct {
	*rand.Rand
	drawn [][]byte
}

func pick[T any](m *mixer, choices ...T) T { return choices[m.IntN(len(choices))] }

func (m *mixer) stretch() []byte {
	seed, size := m.Uint64(), 1+m.IntN(pick(m, 200, 6*kib, 40*kib))
	var data []byte
	switch kind := m.IntN(12); {
	case kind > 9:
		data = sample.Gzip(pick(m, sample.Text, sample.Table)(seed%3, 4*size), pick(m, 1, 6, 9), m.IntN(3))
	case kind > 7 && len(m.drawn) > 0:
		return pick(m, m.drawn...)
	case kind > 4:
		data = pick(m, sample.Columns...)(seed,
			3*size)
	case kind == 0:
		data = sample.X86(seed, size)
	case kind == 1:
		data = sample.ARM64(seed, size)
	case kind == 2 && m.IntN(2) == 0:
		data = sample.Repeat([]byte{pick[byte](m, 0, 0xFF)}, size)
	case kind == 2:
		data = sample.Random(seed, size)
	case kind == 3:
		// A filter takes this for machine code, and changes its last bytes, and yet it does not shrink.
		data = sample.Random(seed, size+kib)
		for end, calls := len(data), 0; calls < 24; end, calls = end-5-m.IntN(30), calls+1 {
			data[end-5] = 0xE8
			binary.LittleEndian.PutUint32(data[end-4:], uint32(calls/2*77-end))
		}
	default:
		data = sample.Text(seed%3, size)
	}
	m.drawn = append(m.drawn, data)
	return data
}

func (m *mixer) stream(tb testing.TB, given lzw.ReaderConfig) file {
	config := lzw.WriterConfig{
		BlockSize: pick(m, 0, 0, 20*kib, 64*kib), Threads: m.IntN(3), Rsyncable: m.IntN(5) == 0,
		Method: pick(m, 0, 0, 0, lzw.MethodContext, lzw.MethodClassic), NoTransform: m.IntN(8) == 0,
	}
	level := pick(m, 0, 1, 2, 2, 3, 4, 5, 6, 6, 7, 8, 9)
	if level > 1 && config.Method != lzw.MethodClassic && !config.Rsyncable && m.IntN(2) > 0 {
		config.Window, config.BlockSize = pick[int64](m, 64*kib, mib), pick(m, 0, kib, 20*kib)
		config.Base = pick(m, nil, given.Base)
	}
	var packed, original bytes.Buffer
	var layer io.WriteCloser = nopCloser{&packed}
	if m.IntN(4) == 0 {
		layer = must(parity.NewWriter(&packed, 1+m.IntN(parity.MaxPercent)))
	}
	if level != 1 && config.Method != lzw.MethodClassic && config.Window == 0 {
		config.Dictionary = given.Dictionary
	}
	if level > 1 && config.Method != lzw.MethodClassic && config.Dictionary == nil && !config.Rsyncable {
		config.Inflate = m.IntN(4) > 0
	}
	z := must(config.NewWriterLevel(layer, level))
	for range m.IntN(12) {
		data := m.stretch()
		original.Write(data)
		for len(data) > 0 {
			data = data[must(z.Write(data[:1+m.IntN(len(data))])):]
			if config.Inflate && m.IntN(32) == 0 {
				succeed(tb, z.Flush()) // This falls in the middle of a deflate stream.
			}
		}
		if m.IntN(8) == 0 {
			succeed(tb, z.EndBlock())
		}
		// Only a block with no flush in it is inflated.
		if m.IntN(3) > 0 && (!config.Inflate || m.IntN(3) == 0) {
			succeed(tb, z.Flush())
		}
	}
	succeed(tb, z.Close())
	succeed(tb, layer.Close())
	return file{packed.Bytes(), original.Bytes()}
}

type nopCloser struct{ io.Writer }

func (nopCloser) Close() error { return nil }

func TestSeededMixes(t *testing.T) {
	t.Parallel()
	for seed := range uint64(160 / stride(10)) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			m := &mixer{Rand: rand.New(rand.NewPCG(seed, 0))}
			// Later stretches repeat those of the base and the dictionary.
			given := lzw.ReaderConfig{Base: bytes.NewReader(slices.Concat(m.stretch(), m.stretch())),
				CacheSize: pick[int64](m, 0, 1)}
			var f file
			if m.IntN(3) == 0 {
				given.Dictionary = pick(m, trained(), must(lzw.NewDictionary(slices.Concat(m.stretch(), m.stretch()))))
				f = packWith(given.Dictionary, m.stretch())
			}
			for range pick(m, 1, 1, 1, 2) {
				f = joined(f, m.stream(t, given))
			}
			checkSoundWith(t, given, joined(f, packWith(given.Dictionary, m.stretch())))
		})
	}
}
