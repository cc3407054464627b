// Package messages tells the user how a run goes, on standard error: each job's
// messages, the progress bar, and what -r passed over.
package messages

import (
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/plzw/plzw/cmd/internal/files"
	"github.com/plzw/plzw/cmd/internal/flags"
	"github.com/plzw/plzw/cmd/internal/report"
	"github.com/plzw/plzw/cmd/plzw/internal/options"
	"github.com/plzw/plzw/cmd/plzw/internal/plan"
)

// Reporter reports one run. Only Advance is safe for concurrent use.
type Reporter struct {
	opts      *options.Options
	verbosity options.Verbosity
	console   report.Console

	failed             bool
	passedOver         int // files that -r found and skipped
	passedOverSilently int // those of them that got no message
}

// UsageError reports a command line that makes no sense.
func UsageError(err error) {
	var c report.Console
	c.Print("plzw: " + err.Error())
	if _, advised := errors.AsType[flags.Refusal](err); !advised {
		c.Print("Try 'plzw --help'.")
	}
}

// New returns a Reporter, which first prints any notice about the command line.
func New(opts *options.Options) *Reporter {
	r := &Reporter{opts: opts, verbosity: opts.Verbosity}
	if r.verbosity == options.Normal && files.IsTerminal(os.Stderr) {
		r.verbosity = options.Interactive
	}
	if notice := opts.Notice(); notice != "" {
		r.print(options.Interactive, "plzw: "+notice)
	}
	return r
}

func (r *Reporter) print(verbosity options.Verbosity, line string) (shown bool) {
	if r.verbosity < verbosity {
		return false
	}
	r.console.Print(line)
	return true
}

// Job reports a finished job.
func (r *Reporter) Job(j *plan.Job) {
	shown := false
	for _, message := range j.Messages {
		shown = r.print(message.Verbosity, message.Text) || shown
	}
	r.failed = r.failed || j.Failed
	if j.Skipped && j.Walked {
		r.passedOver++
		if !shown {
			r.passedOverSilently++
		}
	}
}

// Finish ends the report, and tells whether the run failed. Its argument is an
// error that belongs to no job, or nil.
func (r *Reporter) Finish(err error) (failed bool) {
	r.console.StopProgress()
	if err != nil {
		var j plan.Job
		j.Fail(err)
		r.Job(&j)
	}
	if r.passedOver > 0 {
		line := "plzw: passed over " + countFiles(r.passedOver)
		if r.passedOverSilently > 0 {
			line += "; -v tells which and why"
		}
		// That files were not restored or checked is always worth a line.
		verbosity := options.Normal
		if r.opts.Mode == options.Compress && r.passedOverSilently == r.passedOver {
			verbosity = options.Interactive
		}
		r.print(verbosity, line)
	}
	return r.failed
}

func countFiles(n int) string {
	if n == 1 {
		return "1 file"
	}
	return fmt.Sprintf("%d files", n)
}

// Advance notes that n more bytes of input have been dealt with.
func (r *Reporter) Advance(n int64) { r.console.Advance(n) }

// StartProgress follows the work on jobs, with a bar if one is wanted.
func (r *Reporter) StartProgress(jobs []*plan.Job) {
	show := r.opts.Progress
	if show == report.ProgressOnTerminal && (r.verbosity == options.Quiet || !terminalIsFree(jobs)) {
		show = report.ProgressNever
	}
	var label string
	var count int
	var total int64
	totalKnown := r.opts.Range == nil
	for _, j := range jobs {
		if j.Pending() {
			label = j.Label()
			count++
			total += j.Size
			totalKnown = totalKnown && j.Regular
		}
	}
	if count != 1 {
		label = countFiles(count)
	}
	if !totalKnown {
		total = report.UnknownTotal
	}
	r.console.StartProgress(label, total, show)
}

// terminalIsFree reports whether standard error is a terminal on which a bar
// would not be drawn over a pager, the data, or what the user is typing.
func terminalIsFree(jobs []*plan.Job) bool {
	if !files.IsTerminal(os.Stderr) {
		return false
	}
	for _, j := range jobs {
		if j.Name == options.Standard && files.IsTerminal(os.Stdin) {
			return false
		}
	}
	if !plan.AnyWritesStdout(jobs) {
		return true
	}
	stdout, err := os.Stdout.Stat()
	return err == nil && stdout.Mode()&(fs.ModeNamedPipe|fs.ModeSocket) == 0 && !files.IsTerminal(os.Stdout)
}
