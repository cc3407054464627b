package far

import (
	"bytes"
	"io"
	"slices"
	"testing"

	"github.com/plzw/plzw/internal/sample"
)

const testWindow = 1 << 20

// copiesOf returns the list of a piece that follows some blocks. The base may be nil.
// It checks that an Assembler gets the piece back.
func copiesOf(t *testing.T, text []byte, base io.ReaderAt, blocks ...[]byte) *List {
	t.Helper()
	var f Finder
	var w Window
	f.Reset(testWindow, base)
	w.Reset(testWindow)
	var offset int64
	for _, block := range blocks {
		kept := slices.Clone(block)
		_, size, _ := f.Split(nil, kept)
		f.EndBlock(kept[:size], len(block))
		w.Add(offset, kept[:size])
		offset += int64(len(block))
	}
	kept := slices.Clone(text)
	list, size, err := f.Split(nil, kept)
	a := &Assembler{Base: base}
	if err == nil {
		err = a.Begin(Recipe{Size: len(text), List: list, Kept: kept[:size], BlockOffset: offset})
	}
	if err == nil {
		err = a.FillAll(&w)
	}
	if err != nil || !bytes.Equal(a.Bytes, text) {
		t.Fatalf("the piece does not come back: %v", err)
	}
	return &a.List
}

func TestAmidFamiliarTextOnlyLongRepeatsAreCopies(t *testing.T) {
	t.Parallel()
	const count, gap = 20, 6 << 10
	earlier := sample.Random(1, count*gap)
	for _, c := range []struct {
		length           int
		familiar, copied bool
	}{{250, false, true}, {250, true, false}, {2000, true, true}} {
		var text []byte
		for i := range count {
			seed := uint64(2 + i)
			if c.familiar {
				seed = 2
			}
			text = append(text, sample.Random(seed, gap)...)
			text = append(text, earlier[i*gap:][:c.length]...)
		}
		copies := len(copiesOf(t, text, nil, earlier).Copies)
		if c.copied && copies < count*3/4 || !c.copied && copies > count/4 {
			t.Errorf("%+v: %d of %d repeats are copies", c, copies, count)
		}
	}
}

// Each copy is followed by a search near its source, which costs the same however short the copy is.
func TestOnlyCopiedBytesPayForTheSearchAfterACopy(t *testing.T) {
	t.Parallel()
	base := sample.Random(1, 64<<10)
	edited := func(spacing int) *List {
		text := slices.Clone(base)
		for at := 1 << 10; at < len(text); at += spacing {
			text[at]++
		}
		return copiesOf(t, text, bytes.NewReader(base))
	}
	searchCost := (inBase.behind + inBase.ahead) / stride
	if dense := edited(12); len(dense.Copies)*searchCost > 2*creditPerByte*dense.Copied() {
		t.Errorf("%d searches for %d copied bytes", len(dense.Copies), dense.Copied())
	}
	if sparse := edited(300); sparse.Copied() < len(base)*99/100 {
		t.Errorf("between sparse edits, %d bytes of %d are copied", sparse.Copied(), len(base))
	}
}

func TestWhatAMethodDoesBetterIsKept(t *testing.T) {
	t.Parallel()
	// Rows of an image have long runs, and short stretches of detail in which the anchors lie.
	var rows []byte
	for seed := range uint64(200) {
		rows = append(append(rows, sample.Random(seed, 12)...), bytes.Repeat([]byte{byte(seed)}, 100)...)
	}
	var scattered []byte
	for row := range slices.Chunk(rows, 112) {
		scattered = slices.Concat(row, sample.Random(uint64(1000+len(scattered)), 300), scattered)
	}
	if l := copiesOf(t, scattered, nil, rows); len(l.Copies) > 0 {
		t.Errorf("%d runs are copies", len(l.Copies))
	}
	period := sample.Random(1, 1000)
	earlier := slices.Concat(sample.Random(2, 1000), period, sample.Random(3, 1000))
	if l := copiesOf(t, sample.Repeat(period, 100_000), nil, earlier); len(l.Copies) > 5 {
		t.Errorf("a short period is copied %d times", len(l.Copies))
	}
}

func TestAHoleIsCopiedFromAnEarlierOne(t *testing.T) {
	t.Parallel()
	hole := make([]byte, 100_000)
	if l := copiesOf(t, hole, nil, hole); l.Copied() < len(hole)*99/100 {
		t.Errorf("%d bytes of %d are copied", l.Copied(), len(hole))
	}
}

// A reader's window takes in each piece at once, and the Finder's only when the block ends.
func TestNoCopyReachesBeyondTheReadersWindow(t *testing.T) {
	t.Parallel()
	const gone = 1000
	var f Finder
	f.Reset(MinWindow, nil)
	first := sample.Random(1, MinWindow)
	_, _, _ = f.Split(nil, first)
	f.EndBlock(first, len(first))
	_, _, _ = f.Split(nil, sample.Random(2, gone))
	if _, kept, _ := f.Split(nil, first); kept != gone {
		t.Errorf("%d bytes are kept, and %d have left the window", kept, gone)
	}
}

func TestASourceThatHasChangedIsNoticed(t *testing.T) {
	t.Parallel()
	source := sample.Random(1, 1000)
	list := copiesOf(t, source, nil, source)
	var w Window
	w.Reset(testWindow)
	source[500]++
	w.Add(0, source)
	var a Assembler
	recipe := Recipe{Size: len(source), List: list.Append(nil, 1000), BlockOffset: 1000}
	if err := a.Begin(recipe); err != nil || !IsDamage(a.FillAll(&w)) || a.Made(a.Copies[0]) {
		t.Errorf("the copy passed, or error %v", err)
	}
}
