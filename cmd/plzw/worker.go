package main

import (
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/plzw/plzw/cmd/plzw/internal/format"
	"github.com/plzw/plzw/cmd/plzw/internal/listing"
	"github.com/plzw/plzw/cmd/plzw/internal/options"
	"github.com/plzw/plzw/cmd/plzw/internal/safefile"
)

// worker takes one job at a time from its input to its output.
type worker struct {
	*command
	codec codec
}

func newWorker(c *command, threads int) *worker {
	return &worker{command: c, codec: codec{Options: c.Options, threads: threads}}
}

// do leaves the outcome in j, to be reported in its turn.
func (w *worker) do(j *job, stdout io.Writer) {
	if j.settled {
		return
	}
	var read int64
	in, err := w.openInput(j)
	if err == nil {
		err = w.transfer(j, in, stdout)
		read = in.count
		in.close()
	}
	if err != nil {
		j.fail(err)
	}
	w.console.Advance(max(j.size-read, 0))
}

func (w *worker) transfer(j *job, in *input, stdout io.Writer) error {
	start := time.Now()
	fill, found, err := w.prepare(j, in)
	if err != nil {
		return err
	}
	out, err := w.openOutput(j, in, stdout)
	if err != nil {
		return err
	}
	defer out.discard()
	source, err := w.sourceToRemove(j, in, out)
	if err != nil {
		return err
	}
	if err := fill(out); err != nil {
		return err
	}
	if err := w.finishOutput(j, in, out, source != nil); err != nil {
		return err
	}
	if w.Verbosity == options.Verbose && !j.failed {
		line := w.summary(j, found, in.count, out.count, time.Since(start))
		j.messages = append(j.messages, message{options.Verbose, line})
	}

	resized := w.Mode == options.Compress && j.name != options.Standard && in.isRegular() &&
		in.count != in.info.Size()
	switch {
	case resized && source != nil:
		return safefile.ErrChanged
	case resized && in.info.Size() > 0: // the files of /proc claim to be empty
		j.say(options.Normal, "its size changed while it was read")
	case source != nil:
		return removalError(source.Remove(j.target))
	}
	return nil
}

func removalError(err error) error {
	if err == nil || errors.Is(err, safefile.ErrChanged) {
		return err
	}
	return errors.New("not removed: " + err.Error())
}

// prepare returns the function that writes the output. Input in a foreign
// format is refused here, before an output exists.
func (w *worker) prepare(j *job, in *input) (fill func(*output) error, found format.Format, err error) {
	if w.Mode == options.Compress {
		return func(out *output) error { return w.codec.compress(out, in) }, format.Foreign, nil
	}
	var section *io.SectionReader
	if w.Range != nil {
		section = in.section()
	}
	switch found, err = w.codec.detect(in); {
	case err != nil:
	case w.Recover:
		fill = func(out *output) error { return w.codec.recover(j, out, found) }
	case found == format.Foreign:
		err = format.Refusal(w.codec.source.Reader)
	case w.Range != nil:
		fill = func(out *output) error { return w.codec.extract(out, section, found) }
	default:
		fill = func(out *output) error { return w.codec.decompress(out, found) }
	}
	return fill, found, err
}

// sourceToRemove returns nil, and a notice of why, if --rm must leave the input.
func (w *worker) sourceToRemove(j *job, in *input, out *output) (*safefile.Source, error) {
	if !w.Remove || j.name == options.Standard {
		return nil, nil
	}
	source, err := safefile.Watch(in.file, in.info)
	var reason string
	switch {
	case err != nil:
		return nil, err
	case w.Recover:
		reason = "--recover always keeps its input"
	case out.file == nil:
		reason = "the output is not a file of its own"
	case !j.regular:
		reason = "it is " + kind(in.info.Mode())
	case namesDescriptor(j.name):
		reason = "it stands for an open file"
	case j.link && !w.Force:
		reason = "it is a symbolic link; use -f to remove the link"
	case source.HasOtherNames() && !w.Force:
		reason = "it has other hard links; use -f to remove this one"
	default:
		return source, nil
	}
	j.say(options.Normal, "not removed: "+reason)
	return nil, nil
}

// summary is the line of -v.
func (w *worker) summary(j *job, found format.Format, read, written int64, took time.Duration) string {
	original, compressed := written, read
	if w.Mode == options.Compress {
		original, compressed = read, written
	}
	line := j.label() + ": "
	if w.Mode == options.Test {
		line += "OK, "
	}
	line += fmt.Sprintf("%s -> %s, ", humanize.Bytes(uint64(read)), humanize.Bytes(uint64(written)))
	if w.Range == nil {
		line += fmt.Sprintf("ratio %.2f, ", listing.Ratio(original, compressed))
	}
	line += humanize.Bytes(uint64(float64(original)/max(took, time.Microsecond).Seconds())) + "/s"
	if w.Mode == options.Test && found == format.UnixZ {
		line += " (.Z has no checksum: a cut or damaged file may pass)"
	}
	return line
}
