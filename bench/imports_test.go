package bench_test

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

func TestPeersAndPlottingStayOutOfTheProduct(t *testing.T) {
	if _, err := exec.LookPath("go"); err != nil {
		t.Skip(err)
	}
	wantNoImports(t, []string{"../cmd/plzw", "../lzw/..."}, "klauspost/compress", "gonum")
	wantNoImports(t, []string{"../lzw", "../lzw/unixz", "../phasein"}, "klauspost", "gonum")
}

func wantNoImports(t *testing.T, packages []string, barred ...string) {
	out, err := exec.Command("go", append([]string{"list", "-deps"}, packages...)...).CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	for path := range strings.FieldsSeq(string(out)) {
		if slices.ContainsFunc(barred, func(part string) bool { return strings.Contains(path, part) }) {
			t.Errorf("%v import %s", packages, path)
		}
	}
}
