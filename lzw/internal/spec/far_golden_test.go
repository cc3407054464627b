package spec

import (
	"crypto/sha256"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/plzw/plzw/internal/sample"
)

func TestGoldenFilesWithFarCopies(t *testing.T) {
	used := tally{}
	var base []byte
	for _, golden := range sample.GoldenFiles(t, "../../testdata/golden/far") {
		if strings.Contains(golden.Name, ".base") {
			base = golden.Bytes
			continue
		}
		original, err := decodeGiven(given{base: base}, golden.Bytes, used)
		if err != nil || fmt.Sprintf("%x", sha256.Sum256(original)) != golden.OriginalSum {
			t.Errorf("%s: wrong bytes, or %v", golden.Name, err)
		}
	}
	for _, f := range farFeatures() {
		if used[f] == 0 {
			t.Errorf("no golden file uses %s (%d)", f.name, f.value)
		}
	}
}

func farFeatures() []feature {
	l := featureList{area: "far"}
	l.addNames("piece that is all copies", "block that is all copies", "block above the block limit",
		"copy in a later part", "shortest copy", "greatest extent")
	l.add("version", 0x03, 0x83)
	l.add("window", 16, 31)
	l.add("block limit", 10, 24)
	l.addRange("scheme", 0x11, 0x14)
	l.addRange("sources", 0, 3)
	l.addRange("order of gaps", 0, 11)
	l.addRange("order of lengths", 0, 11)
	l.addRange("origin", 0, 3)
	l.addRange("first origin", 0, 3)
	l.add("shift", 0, 1, 1<<14-2, 1<<14-1)
	l.add("segment of the base", 0)
	if !testing.Short() {
		l.addNames("copy at the window's edge", "longest copy", "largest block")
		l.add("segment of the base", 1)
	}
	return l.all
}

func TestFarExample(t *testing.T) {
	list := &byteReader{data: unhex(t, "01 80 40 A2 02 11 22 33 44 C9 1C C0 8D 87 6F")}
	first := &keptBlock{kept: make([]byte, 290)}
	f := far{counter: counter{tally{}, "far"}, blocks: map[int64]*keptBlock{0: first}, offset: 4096}
	got := f.copies(list, f.sources(list, 100), 100)
	if !reflect.DeepEqual(got, []farCopy{{10, 40, 0, 200}, {53, 47, 0, 243}}) || list.pos != len(list.data) {
		t.Errorf("%v, in %d bytes", got, list.pos)
	}
}
