package spec

import (
	"encoding/hex"
	"strings"
	"testing"
)

func unhex(t *testing.T, digits string) []byte {
	t.Helper()
	data, err := hex.DecodeString(strings.ReplaceAll(digits, " ", ""))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestContainerExample(t *testing.T) {
	file := unhex(t, "894C5A57 02 16 3B E601 3043D0C1 79BE69B9 FE19358F 50 C4 01 16 0A48A597 07")
	if got, err := decode(file, tally{}); err != nil || string(got) != "a" {
		t.Errorf("got %q, %v", got, err)
	}
	for n := range file {
		if _, err := decode(file[:n], tally{}); err == nil {
			t.Errorf("the first %d bytes pass for a file", n)
		}
	}
}

func TestClassicExample(t *testing.T) {
	for code, payloads := range [][2]string{
		fixedCode:  {"CC262800", "902800"},
		flatCode:   {"CC2C5FE0", "9FFFE0"},
		treeCode:   {"CC2628", "9C"},
		tieredCode: {"CB6422", "8898"},
	} {
		c := newClassic(tally{}, code, 9)
		for i, want := range []string{"abab", "abaab"} {
			if got := c.piece(unhex(t, payloads[i]), len(want)); string(got) != want {
				t.Errorf("%s: got %q, want %q", c.area, got, want)
			}
		}
	}
}

func TestPrefixExample(t *testing.T) {
	const want = "abracadabra_cadabra_abra,cadabra!"
	payload := unhex(t, "A126A33C33512BD0942B15AE82F27218")
	if got := newPrefix(tally{}, "prefix").piece(payload, len(want)); string(got) != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestSpansExample(t *testing.T) {
	var want []byte
	for n := 500; n <= 545; n += 3 {
		want = append(want, byte(n), byte(n>>8))
	}
	if got := newMethod(tally{}, 0x03).piece(unhex(t, "017F2C0300F85A4FC49200"), 32); string(got) != string(want) {
		t.Errorf("got %x, want %x", got, want)
	}
}
