package spec

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw/internal/basics/bitio"
	"github.com/plzw/plzw/lzw/internal/basics/huffman"
	buffers "github.com/plzw/plzw/lzw/internal/basics/piece"
	product "github.com/plzw/plzw/lzw/internal/method"
	"github.com/plzw/plzw/lzw/internal/transform/inflate"
)

func TestGoldenFilesWithDeflateStreams(t *testing.T) {
	t.Parallel()
	used := tally{}
	for _, golden := range sample.GoldenFiles(t, "../../testdata/golden/inflate") {
		original, err := decode(golden.Bytes, used)
		if err != nil || fmt.Sprintf("%x", sha256.Sum256(original)) != golden.OriginalSum {
			t.Errorf("%s: wrong bytes, or %v", golden.Name, err)
		}
	}
	l := featureList{area: "inflate"}
	l.addNames("text that begins afresh", "several slices", "model that goes on", "final", "headless", "unfinished",
		"corrected literal")
	l.add("scheme", 0x07, 0x08)
	l.addRange("form", 0, 2)
	l.addRange("step", 0, 7)
	l.addRange("level", 0, 15)
	l.addRange("halvings", 0, 6)
	l.addRange("source", 0, 2)
	for _, f := range append(l.all, feature{"far", "scheme", 0x17}, feature{"far", "scheme", 0x18}) {
		if used[f] == 0 {
			t.Errorf("no golden file uses %s (%d)", f.name, f.value)
		}
	}
}

type recipe [recipeColumns][]byte

func varints(numbers ...int) (column []byte) {
	for _, n := range numbers {
		column = binary.AppendUvarint(column, uint64(n))
	}
	return column
}

// recipeText has long chains, long matches and runs, and is longer than a window.
var recipeText = sync.OnceValue(func() []byte {
	words := sample.Text(1, 26<<10)
	return slices.Concat(words, sample.Letters(1, "ab", 5<<10), make([]byte, 700), words[:5000],
		sample.Letters(2, "aaaaaaab", 3<<10))
})

// breachIn returns the rule that some decoding breaks, or "".
func breachIn(decode func()) (rule breach) {
	defer func() {
		if r := recover(); r != nil {
			rule = r.(breach)
		}
	}()
	decode()
	return ""
}

// forge returns a payload with the recipe, and the size of its piece. The sums in it are what the
// recipe makes of recipeText, so that a changed recipe is often still valid.
func (r *recipe) forge() (payload []byte, size int) {
	d := deflater{inflater: newInflater(tally{}, 0x07, 0), size: 1 << 16}
	d.text = recipeText()
	for i, column := range r {
		d.columns[i].data = column
	}
	if breachIn(d.run) != "" {
		// The broken step must not fail sooner, for want of text or of bits.
		d.p = min(d.p+1000, max(d.p, 32768))
		d.out.put(0, 8000)
	}
	size = max(len(d.out.data), 1)
	added := min(max(d.p, 1), 128*size)
	plain := min(d.plain, added, size)

	var out bitio.Writer
	out.Bits(16<<2|1, 8)
	out.Flat(added-1, 128*size)
	out.Flat(plain, min(added, size)+1)
	out.Flat(min(d.skipped, added-plain), added-plain+1)
	for _, column := range r {
		out.Golomb(len(column), 2)
		if len(column) > 0 {
			huffman.WritePlain(&out, column, len(column))
		}
	}
	out.Flat(added, buffers.MaxPayload(added))
	out.Bytes(append([]byte{0}, d.text[:added]...)) // The method's payload for plain bytes.
	return out.Payload, size
}

// compareInflaters checks that the product and this decoder make the same of a payload, and returns the rule it breaks.
func compareInflaters(t *testing.T, decoder *inflate.Decoder, payload []byte, size int) breach {
	t.Helper()
	if decoder.Method == nil {
		decoder.Method = new(product.Decoders).Begin(product.Scheme{Method: product.Prefix, Spans: true})
		decoder.BlockLimit = 1 << 16
	}
	got := sample.GuardedCopy(t, make([]byte, size), buffers.Slack)
	err := decoder.Decode(got, 0, sample.GuardedCopy(t, payload, buffers.Slack))
	var want []byte
	broken := breachIn(func() {
		want = newInflater(tally{}, 0x07, 1<<16).piece(payload, size)
		must(len(want) == size, "a piece has exactly its size")
	})
	if (err != nil) != (broken != "") || err == nil && !bytes.Equal(got, want) {
		t.Fatalf("the product gives other bytes, or %v where this decoder gives %q", err, broken)
	}
	return broken
}

// The product searches in its own way, which must give the answers of the plain one.
func TestBothModelsForeseeTheSameTokens(t *testing.T) {
	t.Parallel()
	var decoder inflate.Decoder
	const window, first = 21000, 4000
	for level := range 16 {
		setting := level + 16*[]int{0, 0, 0, 3, 0, 0, 6}[level%7]
		r := recipe{
			stepColumn: {2, 1, 5, 1, 5}, sizeColumn: varints(window, window, first, 0, len(recipeText())-window-first),
			settingColumn: varints(setting, 112), runColumn: {0, 0},
		}
		payload, size := r.forge()
		if broken := compareInflaters(t, &decoder, payload, size); broken != "" {
			t.Errorf("setting %d: %s", setting, broken)
		}
	}
}

// everyStep returns a valid recipe with each step, and each kind of correction.
func everyStep() recipe {
	_, _, description := foreseeCodes([]deflateSymbol{{value: 'e'}, {isDistance: true}, {isDistance: true, value: 9}})
	return recipe{
		stepColumn:     {3, 2, 1, 5, 0, 4, 6, 1, 7 + 32, 5 + 8 + 16},
		sizeColumn:     varints(90, 500, 500, 200, 11, 30, 900, 1000, 40, 60),
		settingColumn:  {6, 1},
		runColumn:      {5, 9, 0, 3, 0},
		lengthColumn:   {0, 3, 0},
		sourceColumn:   {0},
		distanceColumn: varints(32767),
		rawColumn:      append([]byte{0xA5, 0xFF}, description.data...),
	}
}

func TestBothDecodersKeepTheRulesOfRecipes(t *testing.T) {
	t.Parallel()
	const bounds = "a recipe's number is within bounds"
	var decoder inflate.Decoder
	manyWindows := recipe{
		stepColumn: {3, 1, 1, 1, 1}, sizeColumn: varints(32768, 32768, 32768, 32768, 1),
		settingColumn: {6, 6, 6, 6}, runColumn: {0, 0, 0, 0},
	}
	for _, c := range []struct {
		rule   breach
		change func(*recipe)
	}{
		{"", func(*recipe) {}},
		{"only a deflate block has flags", func(r *recipe) { r[stepColumn][0] += 8 }},
		{"a deflate block has a model", func(r *recipe) { r[settingColumn][0] = 112 }},
		{bounds, func(r *recipe) { r[settingColumn][0] = 113 }},
		{bounds, func(r *recipe) { r[distanceColumn] = varints(32768) }},
		{"the countdown is 0", func(r *recipe) { r[runColumn] = varints(5, 9, 0, 3, 1000) }},
		{"every column is used up", func(r *recipe) { r[rawColumn] = append(r[rawColumn], 0) }},
		{"a correction's length is within bounds", func(r *recipe) { r[lengthColumn] = varints(0, 600) }},
		{"a correction's source exists", func(r *recipe) { r[sourceColumn] = varints(4096) }},
		{"a varint is in its shortest form", func(r *recipe) { r[sourceColumn] = []byte{0x80, 0} }},
		{"the code for the code lengths is complete", func(r *recipe) { r[rawColumn][4] ^= 1 }},
		{"a window is within bounds", func(r *recipe) { *r = manyWindows }},
	} {
		r := everyStep()
		c.change(&r)
		payload, size := r.forge()
		broken := compareInflaters(t, &decoder, payload, size)
		if broken != c.rule {
			t.Errorf("%q, want %q", broken, c.rule)
		}
	}
}

func TestChangedRecipesGetTheSameVerdict(t *testing.T) {
	t.Parallel()
	var decoder inflate.Decoder
	rng, valid := rand.New(rand.NewPCG(1, 1)), 0
	const rounds = 400
	for round := range rounds {
		r := everyStep()
		column := r[rng.IntN(len(r))]
		column[rng.IntN(len(column))] ^= 1 << rng.IntN(8)
		payload, size := r.forge()
		if round%4 == 0 {
			payload[rng.IntN(12)] ^= 1 << rng.IntN(8)
		}
		if compareInflaters(t, &decoder, payload, size) == "" {
			valid++
		}
	}
	if valid < rounds/10 || valid == rounds {
		t.Errorf("%d of %d changed recipes are valid", valid, rounds)
	}
}

func FuzzRecipe(f *testing.F) {
	r := everyStep()
	f.Add(r[0], r[1], r[2], r[3], r[4], r[5], r[6], r[7], []byte{})
	var decoder inflate.Decoder
	f.Fuzz(func(t *testing.T, steps, sizes, settings, runs, lengths, sources, distances, raw, damage []byte) {
		r := recipe{steps, sizes, settings, runs, lengths, sources, distances, raw}
		payload, size := r.forge()
		for i := range min(len(damage), len(payload)) {
			payload[i] ^= damage[i]
		}
		_ = compareInflaters(t, &decoder, payload, size)
	})
}
