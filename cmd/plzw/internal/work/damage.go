package work

import (
	"fmt"
	"math"

	"github.com/plzw/plzw/cmd/internal/codec"
	"github.com/plzw/plzw/cmd/plzw/internal/options"
	"github.com/plzw/plzw/cmd/plzw/internal/plan"
	"github.com/plzw/plzw/cmd/plzw/internal/stream"
	"github.com/plzw/plzw/lzw"
	"github.com/plzw/plzw/lzw/parity"
)

const cannotMend = "the parity cannot mend %s"

// describeDamage fails the job if data was lost, but without an error, so that
// the output is kept.
func describeDamage(j *plan.Job, damage stream.Damage) {
	if damage.ReservedFlags {
		j.Say(options.Normal, "ignored reserved flag bits in its .Z header")
	}
	if damage.BrokenIndex {
		j.Say(options.Normal, "its index is missing or damaged, so the whole file was scanned")
	}
	saySpans(j, options.Normal, "the parity mended %s", damage.Mended)
	saySpans(j, options.Normal, cannotMend, damage.Unmended)
	if len(damage.Mended) > 0 && len(damage.Unmended) == 0 {
		j.Say(options.Normal, describeLoad(damage.Load))
	}
	for _, position := range damage.Repairs {
		j.Say(options.Normal, fmt.Sprintf("repaired a wrong byte at position %d of the file", position))
	}
	for _, position := range damage.Harmless {
		j.Say(options.Normal, fmt.Sprintf("damage from position %d of the file cost no data", position))
	}
	j.Damaged = j.Damaged || len(damage.Repairs)+len(damage.Harmless)+len(damage.Mended) > 0
	for _, loss := range damage.Losses {
		j.Failed, j.LostData = true, true
		if loss.Length == lzw.UnknownLength {
			j.Say(options.Quiet, fmt.Sprintf("lost an unknown number of bytes at offset %d", loss.Offset))
		} else {
			j.Say(options.Quiet, fmt.Sprintf("lost %d bytes at offset %d, filled with zeros", loss.Length, loss.Offset))
		}
	}
}

// describeLostMembers names the members of a tar that the losses touch. Beyond the first few, that takes -v.
func (w *Worker) describeLostMembers(j *plan.Job, losses []lzw.Loss) {
	const usualLines = 20
	named, unnamed := 0, 0
	for name := range w.converter.LostMembers(losses) {
		if named < usualLines || w.opts.Verbosity == options.Verbose {
			j.Say(options.Quiet, "the damage touches "+name)
			named++
		} else {
			unnamed++
		}
	}
	if unnamed > 0 {
		j.Say(options.Quiet, fmt.Sprintf("the damage touches %d more of its members, which -v lists", unnamed))
	}
}

// describeCheck fails a tested job that has any damage, and says whether --repair can mend it.
func describeCheck(j *plan.Job, report parity.Report, isMendable bool) {
	describeUndecoded(j, report)
	if !isMendable {
		describeFailure(j, report)
		return
	}
	if report.IsSound() {
		return
	}
	saySpans(j, options.Normal, "damage in %s", report.Mended)
	verdict := "damaged, but plzw --repair can mend it"
	if len(report.Repairs) > 0 {
		verdict += fmt.Sprintf("; the first wrong byte is at position %d", report.Repairs[0])
	}
	if len(report.Mended) > 0 {
		verdict += "; " + describeLoad(report.Load)
	}
	j.Failed = true
	j.Say(options.Quiet, verdict)
}

// describeFailure tells what the parity has found in a file that ends in an error.
func describeFailure(j *plan.Job, report parity.Report) {
	saySpans(j, options.Normal, "damage in %s, which the parity covers", report.Mended)
	saySpans(j, options.Quiet, cannotMend, report.Unmended)
}

func describeUndecoded(j *plan.Job, report parity.Report) {
	if report.Undecoded != nil {
		cause := plan.Cause(codec.SuggestFlag(report.Undecoded))
		j.Say(options.Normal, "checked by its parity alone, and not decoded: "+cause)
	}
}

func describeUnreadable(j *plan.Job, in *input) {
	if spans := in.unreadable(); len(spans) > 0 {
		j.Damaged = true
		saySpans(j, options.Quiet, "could not read %s", spans)
	}
}

func describeLoad(load float64) string {
	return fmt.Sprintf("the worst damage came to %.0f%% of the parity's limit", math.Ceil(100*load))
}

// saySpans gives each span a line. Beyond the first few, that takes -v.
func saySpans(j *plan.Job, verbosity options.Verbosity, format string, spans []parity.Span) {
	const usualLines = 12
	for i, span := range spans {
		if i == usualLines {
			j.Say(verbosity, fmt.Sprintf(format, fmt.Sprintf("%d more places, which -v lists", len(spans)-i)))
			verbosity = options.Verbose
		}
		what := fmt.Sprintf("%d bytes at position %d of the file", span.Length, span.Position)
		if span.Length == 0 {
			what = fmt.Sprintf("the place at position %d of the file, where bytes had been added", span.Position)
		}
		j.Say(verbosity, fmt.Sprintf(format, what))
	}
}
