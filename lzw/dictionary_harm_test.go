package lzw_test

import (
	"bytes"
	"fmt"
	"slices"
	"testing"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw"
)

// Each kind of data meets its own dictionary and the others'. Without one, the JSON lines go into columns.
func TestADictionaryCostsAtMostAFewPercent(t *testing.T) {
	t.Parallel()
	const slice, taught, longest = 4 * kib, 32, 70 * kib
	var lines []byte
	for i := 0; len(lines) < taught*slice+longest; i++ {
		lines = fmt.Appendf(lines, `{"id":%d,"time":%d,"level":"info","value":%d}`+"\n", i, 1700000000+3*i, i*7%1000)
	}
	kinds := map[string][]byte{"JSON": lines, "text": sample.Text(1, len(lines)), "x86": sample.X86(1, len(lines))}
	for trainedOn, data := range kinds {
		d := must(lzw.NewDictionary(must(lzw.Train(slices.Collect(slices.Chunk(data[:taught*slice], slice)), 0))))
		for kind, data := range kinds {
			for _, size := range []int{300, slice, 30 * kib, longest} {
				record := data[taught*slice:][:size]
				with := must(lzw.WriterConfig{Dictionary: d}.Compress(nil, record, lzw.DefaultCompression))
				without := must(lzw.WriterConfig{}.Compress(nil, record, lzw.DefaultCompression))
				if 100*len(with) > 106*len(without) {
					t.Errorf("%d bytes of %s: %d with a dictionary of %s, and %d without",
						size, kind, len(with), trainedOn,
						len(without))
				}
				if !bytes.Equal(must(lzw.ReaderConfig{Dictionary: d}.Decompress(nil, with)), record) {
					t.Errorf("%d bytes of %s with a dictionary of %s: wrong bytes", size, kind, trainedOn)
				}
			}
		}
	}
}
