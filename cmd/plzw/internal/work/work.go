// Package work does one job at a time. It opens the input and the output, has
// package stream convert the data, commits the output, and removes the input if
// asked to.
package work

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"time"

	"github.com/plzw/plzw/cmd/internal/safefile"
	"github.com/plzw/plzw/cmd/plzw/internal/options"
	"github.com/plzw/plzw/cmd/plzw/internal/plan"
	"github.com/plzw/plzw/cmd/plzw/internal/stream"
)

// Shared is what all the workers of a run have in common.
type Shared struct {
	opts    *options.Options
	guard   *safefile.Guard
	tree    *safefile.Tree // nil without --output-dir
	stdout  fs.FileInfo    // nil if it cannot be had
	advance func(inputBytes int64)
}

// NewShared prepares a run. Its workers call advance, concurrently, as they get
// through their inputs.
func NewShared(opts *options.Options, guard *safefile.Guard, advance func(inputBytes int64)) *Shared {
	s := &Shared{opts: opts, guard: guard, advance: advance}
	s.stdout, _ = os.Stdout.Stat() // a write will report what is wrong with it
	if opts.OutputDir != "" {
		s.tree = safefile.NewTree(opts.OutputDir, opts.Remove || opts.Sync)
	}
	return s
}

// Worker does jobs one after another, and keeps its memory between them.
type Worker struct {
	*Shared
	converter *stream.Converter
}

// NewWorker returns a Worker that gives each job that many threads.
func (s *Shared) NewWorker(threads int) *Worker {
	return &Worker{s, stream.NewConverter(s.opts, threads)}
}

// Do compresses, restores, tests or repairs the input of j, and leaves the outcome in j.
// Data for standard output goes to stdout.
func (w *Worker) Do(j *plan.Job, stdout io.Writer) {
	do := w.transfer
	if w.opts.Mode == options.Repair {
		do = w.repair
	}
	w.withInput(j, func(in *input, found stream.Format) error { return do(j, in, found, stdout) })
}

// Survey describes the input of j for --list. If it cannot, j says why.
func (w *Worker) Survey(j *plan.Job) (file stream.Contents, ok bool) {
	w.withInput(j, func(*input, stream.Format) (err error) {
		file, err = w.converter.Survey()
		return err
	})
	return file, j.Pending()
}

// withInput opens a pending job's input, checks its format unless it is to be
// compressed, and calls use. So foreign input is refused before an output exists.
func (w *Worker) withInput(j *plan.Job, use func(*input, stream.Format) error) {
	if !j.Pending() {
		return
	}
	in, err := w.openInput(j)
	if err != nil {
		j.Fail(err)
		w.advance(j.Size)
		return
	}
	defer in.close()

	var found stream.Format
	if w.opts.Mode != options.Compress {
		found, err = w.converter.Open(in, w.fallback(j), j.OurSuffix)
	}
	if found == stream.UnixZ {
		in.sectors = nil // No checksum would keep filler out of the output.
	}
	if err == nil {
		err = use(in, found)
	}
	if errors.Is(err, stream.ErrNotCompressed) {
		j.Skip(options.Verbose, err.Error())
	} else if err != nil {
		j.Fail(w.opts.ExplainBase(w.converter.SuggestRepair(err)))
	}
	w.advance(max(j.Size-in.bytesRead.Load(), 0))
}

func (w *Worker) fallback(j *plan.Job) stream.Fallback {
	switch {
	case w.opts.CopiesThrough() && j.Target == options.Standard && !w.opts.UsesParity():
		return stream.CopyThrough // as zcat -f does
	case j.ByContent:
		return stream.PassOver
	}
	return stream.Refuse
}

func (w *Worker) transfer(j *plan.Job, in *input, found stream.Format, stdout io.Writer) error {
	start := time.Now()
	out, err := w.openOutput(j, in, stdout)
	if err != nil {
		return err
	}
	defer out.discard()
	onlySmaller := w.opts.OnlySmaller && w.opts.Mode == options.Compress
	if onlySmaller && (!j.Regular || out.file == nil) {
		return errors.New("--only-smaller needs regular files: what a pipe has carried cannot be taken back")
	}
	toRemove, err := w.sourceToRemove(j, in, out)
	if err != nil {
		return err
	}
	if err := w.convert(j, out, in); err != nil {
		return err
	}
	if onlySmaller && out.bytesWritten >= in.bytesRead.Load() {
		j.Skip(options.Interactive, "it would not shrink")
		if out.replaces {
			j.Say(options.Normal, "it would not shrink, so the older "+j.Target+" was not replaced")
		}
		return nil
	}
	if err := w.commit(j, in, out, toRemove != nil); err != nil {
		return err
	}
	if w.opts.Verbosity == options.Verbose && !j.Failed {
		read := in.offset.Load()
		if w.opts.Range != nil {
			read = in.bytesRead.Load()
		} else if w.opts.UsesParity() {
			read = max(read, min(in.bytesRead.Load(), in.info.Size()))
		}
		line := w.summary(j, found, read, out.bytesWritten, time.Since(start))
		j.Messages = append(j.Messages, plan.Message{Verbosity: options.Verbose, Text: line})
	}
	return w.finishInput(j, in, toRemove)
}

func (w *Worker) convert(j *plan.Job, out *output, in *input) error {
	if w.opts.Mode == options.Compress {
		return w.converter.Compress(out, in)
	}
	if w.opts.Mode == options.Test && !w.opts.Recover {
		damage, err := w.converter.Check()
		out.bytesWritten = damage.Size
		describeUnreadable(j, in)
		describeCheck(j, damage.Report, err == nil)
		w.describeLostMembers(j, damage.Losses)
		j.Failed = j.Failed || j.Damaged
		return err
	}
	restore := w.converter.Restore
	if w.opts.Recover {
		restore = w.converter.Recover
	}
	damage, err := restore(out)
	describeUnreadable(j, in)
	describeDamage(j, damage)
	w.describeLostMembers(j, damage.Losses)
	return err
}
