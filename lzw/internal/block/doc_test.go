package block

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/plzw/plzw/phasein"
)

// These tests keep the worked examples of docs/how-it-works.md true.

func checkDocHas(t *testing.T, want string) {
	t.Helper()
	doc, err := os.ReadFile("../../../docs/how-it-works.md")
	if err != nil {
		t.Fatal(err)
	}
	if !strings.Contains(strings.ReplaceAll(string(doc), "\r", ""), want) {
		t.Errorf("the page should have:\n%s", want)
	}
}

func TestDocWorksTheCodes(t *testing.T) {
	for _, code := range []func(v, n uint32) phasein.Code{phasein.Fixed, phasein.Flat, phasein.Tree} {
		checkDocHas(t, fmt.Sprintf("| `%s` | `%s` |\n", code(2, 11), code(9, 11)))
	}
}

func TestDocWorksTheClassicMethod(t *testing.T) {
	const input = "abracadabraaaa"
	var entries []string
	for b := range literals {
		entries = append(entries, string(rune(b)))
	}
	var table strings.Builder
	var at, fixedBits, flatBits int
	for _, index := range new(classicParser).parse(make([]uint32, 0, len(input)), withSlack([]byte(input)), 16) {
		phrase, n := entries[index], uint32(len(entries))
		fixed, flat := phasein.Fixed(index, n), phasein.Flat(index, n)
		added := ""
		if at += len(phrase); at < len(input) {
			entries, added = append(entries, phrase+input[at:at+1]), fmt.Sprintf("%d `%s` ", n, phrase+input[at:at+1])
		}
		fmt.Fprintf(&table, "| `%s` | %d | %d | `%s` | `%s` | %s|\n", phrase, index, n, fixed, flat, added)
		fixedBits, flatBits = fixedBits+fixed.Len(), flatBits+flat.Len()
	}
	checkDocHas(t, "`"+input+"`")
	checkDocHas(t, fmt.Sprintf("|\n%s\nThat is %d bits in place of %d.", &table, flatBits, fixedBits))
}

func TestDocWorksThePrefixMethod(t *testing.T) {
	const input = "abracadabra_cadabra_abra!"
	payload := new(prefixEncoder).encode(nil, withSlack([]byte(input)), Options{TableLog: 19})
	var d Decoder
	if _, err := d.Decode(new(Output), payload, len(input), Scheme{Method: Prefix}); err != nil {
		t.Fatal(err)
	}
	// The decoder is left holding the one section, and where each phrase starts.
	section, starts := d.prefix.sections, d.prefix.expander.starts[literals:]
	var table strings.Builder
	var phrases, proven []string
	for i, tier := range section.tiers {
		phrase := input[starts[i]-literals : starts[i+1]-literals]
		switch {
		case tier < firstListTier:
			fmt.Fprintf(&table, "| `%s` | literal | | | |\n", phrase)
		case tier&1 == provenList:
			fmt.Fprintf(&table, "| `%s` | proven | %d | %d | |\n", phrase, slices.Index(proven, phrase), len(proven))
		default:
			extension, entry := int(section.lengths[len(proven)]), 0
			for !strings.HasPrefix(input[starts[entry]-literals:], phrase) || len(phrases[entry])+extension != len(phrase) {
				entry++
			}
			fmt.Fprintf(&table, "| `%s` | entry | %d | %d | %d |\n", phrase, entry, i, extension)
			proven = append(proven, phrase)
		}
		phrases = append(phrases, phrase)
	}
	checkDocHas(t, "`"+input+"`")
	checkDocHas(t, "|\n"+table.String()+"\n")
}
