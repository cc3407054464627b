package work

import (
	"fmt"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/plzw/plzw/cmd/plzw/internal/options"
	"github.com/plzw/plzw/cmd/plzw/internal/plan"
	"github.com/plzw/plzw/cmd/plzw/internal/stream"
)

// summary returns the line that -v prints for a job.
func (w *Worker) summary(j *plan.Job, found stream.Format, read, written int64, took time.Duration) string {
	original, compressed := written, read
	if w.opts.Mode == options.Compress {
		original, compressed = read, written
	}
	line := j.Label() + ": "
	if j.Damaged {
		line += "damaged but recoverable, "
	} else if w.opts.Mode == options.Test {
		line += "OK, "
	}
	line += fmt.Sprintf("%s -> %s, ", humanize.Bytes(uint64(read)), humanize.Bytes(uint64(written)))
	if w.opts.Range == nil {
		line += fmt.Sprintf("ratio %.2f, ", stream.Ratio(original, compressed))
	}
	line += humanize.Bytes(uint64(float64(original)/max(took, time.Microsecond).Seconds())) + "/s"
	if w.opts.Mode == options.Test && found == stream.UnixZ {
		line += " (.Z has no checksum: a cut or damaged file may pass)"
	}
	if percent := w.converter.DeflatedPercent(); percent > 0 {
		line += fmt.Sprintf(" (about %d%% looks deflated: --inflate may shrink that)", percent)
	}
	return line
}
