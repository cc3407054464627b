package spec

import (
	"crypto/sha256"
	"fmt"
	"strings"
	"testing"

	"github.com/plzw/plzw/internal/sample"
)

func TestGoldenFilesWithADictionary(t *testing.T) {
	used := tally{}
	var d *dictionary
	for _, golden := range sample.GoldenFiles(t, "../../testdata/golden/dictionary") {
		if strings.Contains(golden.Name, ".dict") {
			d = readDictionary(golden.Bytes)
			continue
		}
		original, err := decodeWith(d, golden.Bytes, used)
		if err != nil || fmt.Sprintf("%x", sha256.Sum256(original)) != golden.OriginalSum {
			t.Errorf("%s: wrong bytes, or %v", golden.Name, err)
		}
	}
	l := featureList{area: "dictionary"}
	l.addNames("coded block that goes on primed", "later piece", "plain piece")
	l.add("bytes of compact header", 13, 15)
	l.add("scheme", 0x20, 0x21, 0x22, 0x23, 0x24, 0x29, 0x2A)
	l.addRange("empty code", afterPhrase, forLiterals)
	l.addRange("escape", afterPhrase, forLiterals)
	if !testing.Short() {
		l.addRange("symbol", 0, 255)
		l.addRange("band", 0, 15)
	}
	for _, f := range l.all {
		if used[f] == 0 {
			t.Errorf("no golden file uses %s (%d)", f.name, f.value)
		}
	}
}

func TestDictionaryExample(t *testing.T) {
	const want = "the quick fox, the quick brown dog"
	file := unhex(t, "89 4C 5A 57 40 42 0B B1 4C CE A3 B7 28 BF B7 BD 01 4D CB A4 29 97 92 E7 A9")
	if got, err := decodeWith(readDictionary([]byte("the quick brown fox ")), file, tally{}); string(got) != want {
		t.Errorf("got %q, %v", got, err)
	}
}
