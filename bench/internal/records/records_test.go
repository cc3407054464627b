package records

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"testing"

	"github.com/plzw/plzw/internal/sample"
)

func TestMembersKeepTheirOrderAndLoseNeedlessEscapes(t *testing.T) {
	got, err := members([]byte(`{"b": {"z": [1.50, true, null, {}], "a": "\/\u00e9\u2028<\n\u0001\""}, "a": []}`))
	want := []string{"{\"z\":[1.50,true,null,{}],\"a\":\"/é\u2028<\\n\\u0001\\\"\"}", "[]"}
	if fmt.Sprintf("%q", got) != fmt.Sprintf("%q", want) || err != nil {
		t.Errorf("%q, %v", got, err)
	}
	if _, err := members([]byte(`{"a": [1, `)); err == nil {
		t.Error("a cut object passes")
	}
}

func TestTheSetsStayTheSame(t *testing.T) {
	sample.Dir(t, "PLZW_CORPUS")
	sets, err := Resolve(nil)
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range []string{
		"log-lines 1500 500 d138b0f8985be310",
		"plugins 491 163 d41ccdf558514b95",
		"projects 948 316 307d1c94bd383a3c",
	} {
		s := sets[i]
		sum := sha256.Sum256(slices.Concat(slices.Concat(s.Train, s.Test)...))
		if got := fmt.Sprintf("%s %d %d %x", s.Name, len(s.Train), len(s.Test), sum[:8]); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
