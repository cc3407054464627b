package version

import "testing"

func TestChoose(t *testing.T) {
	for _, c := range []struct{ release, module, want string }{
		{"v1.2.3", "v1.0.0", "v1.2.3"},
		{"", "v1.0.0", "v1.0.0"},
		{"", "(devel)", "devel"},
		{"", "", "devel"},
	} {
		if got := choose(c.release, c.module); got != c.want {
			t.Errorf("choose(%q, %q) = %q, want %q", c.release, c.module, got, c.want)
		}
	}
}
