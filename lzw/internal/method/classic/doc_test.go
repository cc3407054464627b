package classic

import (
	"fmt"
	"strings"
	"testing"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/phasein"
)

// These tests keep the worked examples of the docs true.

const docs = "../../../../docs/"

// step is a row of a worked example.
type step struct {
	phrase, entry string // The last phrase adds no entry.
	index, n      uint32
}

func work(input string) (steps []step) {
	d := dictionary{lifetime: lifetime(16)}
	d.reset(0)
	for i, index := range d.parse(withSlack([]byte(input)), 0, len(input)) {
		s := step{phrase: input[d.starts[i]:d.starts[i+1]], index: index, n: uint32(literals + i)}
		if end := int(d.starts[i+1]); end < len(input) {
			s.entry = s.phrase + input[end:end+1]
		}
		steps = append(steps, s)
	}
	return steps
}

func totalBits(kind phasein.Kind, steps []step) (bits int) {
	for _, s := range steps {
		bits += kind.Code(s.index, s.n).Len()
	}
	return bits
}

func TestHowItWorksHasTheCodes(t *testing.T) {
	for _, code := range []func(v, n uint32) phasein.Code{phasein.Fixed, phasein.Flat, phasein.Tree} {
		sample.CheckDoc(t, docs+"how-it-works.md", fmt.Sprintf("| `%s` | `%s` |", code(2, 11), code(9, 11)))
	}
}

func TestHowItWorksHasTheMethod(t *testing.T) {
	const input = "abracadabraaaa"
	var table strings.Builder
	steps := work(input)
	for _, s := range steps {
		if s.entry != "" {
			s.entry = fmt.Sprintf("%d `%s`", s.n, s.entry)
		}
		fmt.Fprintf(&table, "| `%s` | %d | %d | `%s` | `%s` | %s |\n",
			s.phrase, s.index, s.n, phasein.Fixed(s.index, s.n), phasein.Flat(s.index, s.n), s.entry)
	}
	sample.CheckDoc(t, docs+"how-it-works.md", "`"+input+"`")
	sample.CheckDoc(t, docs+"how-it-works.md", fmt.Sprintf("%s That is %d bits in place of %d.",
		&table, totalBits(phasein.FlatCode, steps), totalBits(phasein.FixedCode, steps)))
}

const example = "abababaab"

func TestPackageCommentHasTheExample(t *testing.T) {
	steps := work(example)
	for _, s := range steps {
		var subtrees []string
		for power := uint32(256); power > 0; power /= 2 {
			if s.n&power != 0 {
				subtrees = append(subtrees, fmt.Sprint(power))
			}
		}
		if s.entry != "" {
			s.entry = fmt.Sprint(s.n, " ", s.entry)
		}
		sum, code := strings.Join(subtrees, "+"), phasein.Tree(s.index, s.n)
		sample.CheckDoc(t, "classic.go", fmt.Sprintln("//", s.phrase, s.index, s.n, sum, code, s.entry, "//"))
	}
	sample.CheckDoc(t, "classic.go", fmt.Sprintf("%q takes %d bits, where standard LZW takes %d",
		example, totalBits(phasein.TreeCode, steps), totalBits(phasein.FixedCode, steps)))
}

func TestSpecificationHasTheExamples(t *testing.T) {
	text := withSlack([]byte(example))
	for code := Fixed; code <= Tiered; code++ {
		b := encode(new(Encoder), code, 16, text, []int{4, len(text)})
		sample.CheckDoc(t, docs+"format/classic.md",
			fmt.Sprintf("| %s | `% X` | `% X` |", codeNames[code], b.payloads[0], b.payloads[1]))
	}
	sample.CheckDoc(t, docs+"format/classic.md", fmt.Sprintf("*bits*, from %d to %d", MinBits, MaxBits))
	for _, lengths := range [][]int{firstLengths[:8], firstLengths[8:]} {
		sample.CheckDoc(t, docs+"format/classic.md", "| "+strings.Trim(fmt.Sprint(lengths), "[]")+" |")
	}
}
