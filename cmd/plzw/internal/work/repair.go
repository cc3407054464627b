package work

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"

	"github.com/plzw/plzw/cmd/internal/safefile"
	"github.com/plzw/plzw/cmd/plzw/internal/options"
	"github.com/plzw/plzw/cmd/plzw/internal/plan"
	"github.com/plzw/plzw/cmd/plzw/internal/stream"
)

// repair writes a mended copy of the input. Unless the job has a target, that then takes the input's place.
func (w *Worker) repair(j *plan.Job, in *input, found stream.Format, stdout io.Writer) error {
	inPlace := j.Target == ""
	if found == stream.UnixZ && j.Walked {
		j.Skip(options.Interactive, stream.ErrNoChecksum.Error())
		return nil
	}
	source, watchErr := safefile.Watch(in.file, in.info)
	// A sound file needs no output, and may lie where none can be made.
	out := &lateOutput{output: new(output), open: func() (*output, error) {
		if inPlace && watchErr != nil {
			return nil, watchErr
		}
		return w.openMended(j, in, stdout)
	}}
	defer func() { out.discard() }()
	if !inPlace {
		if err := out.ready(); err != nil {
			return err
		}
	}
	damage, err := w.converter.Repair(out, inPlace && !w.opts.ChangesParity())
	describeUndecoded(j, damage.Report)
	if err == nil && out.open != nil {
		describeUnreadable(j, in)
		j.Say(options.Interactive, "no damage found")
		return nil
	}
	if err == nil && inPlace {
		err = w.replace(j, in, source, out.file)
	} else if err == nil {
		err = w.commit(j, in, out.output, false)
	}
	describeUnreadable(j, in)
	if err != nil {
		describeFailure(j, damage.Report)
		if inPlace {
			j.Say(options.Quiet, "left as it was")
		}
		return err
	}
	describeDamage(j, damage)
	if w.opts.ChangesParity() {
		j.Say(options.Verbose, fmt.Sprintf("has %d%% of parity now", w.opts.Parity))
	}
	return nil
}

// lateOutput is opened when it is first written to.
type lateOutput struct {
	*output
	open func() (*output, error) // nil once it has succeeded
}

func (l *lateOutput) ready() error {
	if l.open == nil {
		return nil
	}
	out, err := l.open()
	if err != nil {
		return err
	}
	if out.replaces {
		out.file.ExpectSync()
	}
	l.output, l.open = out, nil
	return nil
}

func (l *lateOutput) Write(p []byte) (int, error) {
	if err := l.ready(); err != nil {
		return 0, err
	}
	return l.output.Write(p)
}

func (w *Worker) openMended(j *plan.Job, in *input, stdout io.Writer) (*output, error) {
	if j.Target != "" {
		return w.openOutput(j, in, stdout)
	}
	if !in.namedFile {
		return nil, errors.New("stands for an open file; use -c or -o")
	}
	target := j.Name
	if j.Link { // It is the file that is damaged, so the link stays.
		var err error
		if target, err = filepath.EvalSymlinks(j.Name); err != nil {
			return nil, err
		}
	}
	return w.createFile(target, 0o600, true)
}

// replace puts the mended file in the input's place. Only -f lets that cost anything.
func (w *Worker) replace(j *plan.Job, in *input, source *safefile.Source, mended *safefile.File) error {
	const advice = "; use -f to replace it all the same, or -o for a mended copy"
	err := mended.KeepAttributes(in.file, in.info)
	switch {
	case w.opts.Force && err != nil:
		j.Say(options.Normal, "some of its attributes did not carry over: "+plan.Cause(err))
	case w.opts.Force:
	case err != nil:
		return errors.New("some of its attributes would not carry over: " + plan.Cause(err) + advice)
	case !mended.HasOwnerOf(in.info):
		return errors.New("it would get another owner or group" + advice)
	case source.HasOtherNames():
		return errors.New("its other hard links would keep the old bytes" + advice)
	}
	if err := source.Replace(mended); err != nil {
		return err
	}
	if err := mended.SyncName(); err != nil && w.opts.Sync {
		j.Fail(err) // It is not returned, as the file has been replaced.
	}
	return nil
}
