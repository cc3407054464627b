package prefix

import (
	"fmt"
	"strings"
	"testing"

	"github.com/plzw/plzw/internal/sample"
)

// These tests keep the worked examples of the docs true.

const (
	docs    = "../../../../docs/"
	example = "abracadabra_cadabra_abra,cadabra!"
)

func workExample() draft {
	var e referenceEncoder
	e.empty()
	return e.parse([]byte(example))
}

func TestHowItWorksHasTheSteps(t *testing.T) {
	var table strings.Builder
	var lists referenceLists
	lists.empty()
	d := workExample()
	heads := &bitReader{payload: packBits(d.heads, ""), end: len(d.heads)}
	odd := &bitReader{payload: packBits(d.odd, ""), end: len(d.odd)}
	for _, symbol := range d.sequences[symbolSequence] {
		run, tier, start := symbol>>tierBits, symbol&tierMask, len(lists.text)
		if run == longRun {
			run += take(&d.sequences[runSequence])
		}
		for range run {
			lists.addLiteral(example[len(lists.text)])
		}
		var how string
		if tier < firstEntryTier {
			length := 1 + take(&d.sequences[resumeSequence])
			how = fmt.Sprintf("resume source %d, for %d bytes | | |", tier, length)
			lists.addPhrase(tier, lists.sources[tier], length)
		} else {
			list, youngest, size := lists.band(tier)
			tail := heads.splitFlat(odd, size)
			item, length := list[len(list)-1-youngest-tail], 0
			how = "proven `%s`"
			if tier < firstProvenTier {
				length = take(&d.sequences[extensionSequence])
				how = fmt.Sprintf("entry `%%s` and %d more bytes", length)
			}
			how = fmt.Sprintf(how+" | %d of %d | %d of %d |", example[item.start:][:item.length], youngest+tail,
				len(list), tail, size)
			lists.addPhrase(tier, len(lists.text)-item.start, item.length+length)
		}
		fmt.Fprintf(&table, "| `%s` | `%s` | %s\n", example[start:start+run], example[start+run:len(lists.text)], how)
	}
	sample.CheckDoc(t, docs+"how-it-works.md", "`"+example+"`")
	sample.CheckDoc(t, docs+"how-it-works.md", strings.ReplaceAll(table.String(), "``", ""))
}

func TestSpecificationHasTheExampleAndTheCodes(t *testing.T) {
	const page = docs + "format/prefix.md"
	d := workExample()
	sample.CheckDoc(t, page, "`"+example+"`")
	sample.CheckDoc(t, page, fmt.Sprintf("% X", d.pack()))
	sample.CheckDoc(t, page, fmt.Sprintf("heads are `%s`, and there are %d odd bits", d.heads, len(d.odd)))
	for i, name := range []string{"symbols", "literals", "long runs", "extensions", "resumed lengths"} {
		sample.CheckDoc(t, page, fmt.Sprintf("| %s | %s |", name, strings.Trim(fmt.Sprint(d.sequences[i]), "[]")))
		digits := ""
		for _, length := range builtInCodes[i] {
			digits += fmt.Sprintf("%X", length)
		}
		for digits = strings.TrimRight(digits, "B"); len(digits) > 64; digits = digits[64:] {
			name += " " + digits[:64]
		}
		sample.CheckDoc(t, page, name+" "+digits+" ")
	}
}
