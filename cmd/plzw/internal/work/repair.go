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
	"github.com/plzw/plzw/lzw"
)

var errParityLost = errors.New("its data is whole, but its parity is beyond repair; " +
	"plzw --repair --parity=N% makes it anew")

// repair writes a mended copy of the input. Unless the job has a target, that then takes the input's place.
func (w *Worker) repair(j *plan.Job, in *input, found stream.Format, stdout io.Writer) error {
	inPlace := j.Target == ""
	if found == stream.UnixZ && j.Walked {
		j.Skip(options.Interactive, stream.ErrNoChecksum.Error())
		return nil
	}
	if inPlace && !w.opts.ChangesParity() && w.converter.IsSound() && len(in.unreadable()) == 0 {
		j.Say(options.Interactive, "no damage found")
		return nil
	}
	source, err := safefile.Watch(in.file, in.info)
	if err != nil && inPlace {
		return err
	}
	out, damage, err := w.mend(j, in, stdout)
	defer out.discard()
	if err == nil && len(damage.Parity.Unmended) > 0 && !w.opts.ChangesParity() {
		err = errParityLost
	}
	if err == nil && inPlace {
		err = w.replace(j, in, source, out.file)
	} else if err == nil {
		err = w.commit(j, in, out, false)
	}
	describeUnreadable(j, in)
	if err != nil {
		describeUnmended(j, damage.Parity, options.Quiet)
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

// mend tries the parity alone, and then with the single bytes that recovery can locate.
func (w *Worker) mend(j *plan.Job, in *input, stdout io.Writer) (*output, stream.Damage, error) {
	var fixes stream.Fixes
	for {
		out, err := w.openMended(j, in, stdout)
		if err != nil {
			return new(output), stream.Damage{}, err
		}
		if out.replaces {
			out.file.ExpectSync()
		}
		damage, err := w.converter.Mend(out, fixes)
		// What a pipe has carried cannot be taken back.
		if err == nil || fixes != nil || out.file == nil {
			return out, damage, err
		}
		var losses []lzw.Loss
		if fixes, losses = w.converter.FindFixes(); len(losses) > 0 {
			// The first error may be about a byte that could be repaired.
			err = fmt.Errorf("the data at offset %d in the original is beyond repair; "+
				"plzw -d --recover restores what is left", losses[0].Offset)
		}
		if fixes == nil {
			return out, damage, err
		}
		out.discard()
	}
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
