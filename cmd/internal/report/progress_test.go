package report

import (
	"testing"
	"time"
)

func TestRender(t *testing.T) {
	for _, c := range []struct {
		total, done int64
		columns     int
		want        string
	}{
		{100e6, 40e6, 79, "some/name  40% |########            | (40 MB/100 MB, 20 MB/s) [2s:3s]"},
		{100e6, 100e6, 79, "some/name  99% |################### | (100 MB/100 MB, 50 MB/s) [2s:0s]"},
		{100e6, 0, 50, "some/name   0% (0 B/100 MB, 0 B/s) [2s:?]"},
		{100e6, 40e6, 44, "...name  40% (40 MB/100 MB, 20 MB/s) [2s:3s]"},
		{100e6, 40e6, 5, "  40%"},
		{UnknownTotal, 40e6, 79, "some/name (40 MB, 20 MB/s) [2s]"},
		{0, 0, 79, "some/name (0 B, 0 B/s) [2s]"},
	} {
		b := bar{label: "some/name", total: c.total}
		if got := b.render(c.done, false, 2*time.Second, c.columns); got != c.want {
			t.Errorf("\n got %q\nwant %q", got, c.want)
		}
	}
}
