package bench_test

import (
	"os/exec"
	"strings"
	"testing"
)

func TestPeersAndPlottingStayOutOfTheProduct(t *testing.T) {
	if _, err := exec.LookPath("go"); err != nil {
		t.Skip(err)
	}
	out, err := exec.Command("go", "list", "-deps", "../cmd/plzw", "../lzw/...", "../phasein").CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	for path := range strings.FieldsSeq(string(out)) {
		if strings.Contains(path, "klauspost") || strings.Contains(path, "gonum") {
			t.Errorf("the product imports %s", path)
		}
	}
}
