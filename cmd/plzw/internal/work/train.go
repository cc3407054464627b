package work

import (
	"bufio"
	"io/fs"
	"os"

	"github.com/plzw/plzw/cmd/internal/files"
	"github.com/plzw/plzw/cmd/plzw/internal/options"
	"github.com/plzw/plzw/cmd/plzw/internal/plan"
	"github.com/plzw/plzw/cmd/plzw/internal/training"
	"github.com/plzw/plzw/lzw"
)

// Trainer does the work of --train, in which all the inputs have one output.
type Trainer struct {
	*Shared
	samples *training.Samples
	old     fs.FileInfo // what is at the output now, or nil
	private bool        // some input is not for all to read
}

// NewTrainer returns a Trainer for so many inputs.
func (s *Shared) NewTrainer(inputs int) *Trainer {
	t := &Trainer{Shared: s, samples: training.NewSamples(s.opts, inputs), old: s.stdout}
	if s.opts.Output != options.Standard {
		t.old, _ = os.Stat(s.opts.Output) // opening it will report what is wrong with it
	}
	return t
}

// Read takes the samples of a pending job's input.
func (t *Trainer) Read(j *plan.Job) {
	in, err := t.openInput(j)
	if err != nil {
		j.Fail(err)
		return
	}
	defer in.close()
	if files.IsRegular(in.info) && os.SameFile(t.old, in.info) {
		// Training again in the same directory meets the last dictionary, and a shell's > an empty file.
		kind, _ := lzw.Identify(bufio.NewReader(in)) // What cannot be read is no dictionary.
		if in.info.Size() == 0 || kind == lzw.KindDictionary {
			j.Skip(options.Interactive, "it is the dictionary")
		} else {
			j.Fail(errSameFile)
		}
		return
	}
	t.private = t.private || in.namedFile && in.info.Mode()&0o004 == 0
	if err := t.samples.Add(in); err != nil {
		j.Fail(err)
	}
}

// Write trains the dictionary and writes it to the target of j, which stands for the output.
func (t *Trainer) Write(j *plan.Job) {
	// A dictionary holds parts of its samples, so it stays private if one of them is.
	out, err := t.openOutput(j, &input{namedFile: t.private}, files.Stdout)
	if err != nil {
		j.Fail(err)
		return
	}
	defer out.discard()
	result, err := t.samples.Train()
	if err == nil {
		_, err = out.Write(result.File)
	}
	if err == nil {
		err = t.commit(j, new(input), out, false)
	}
	if err != nil {
		j.Fail(err)
		return
	}
	for _, line := range append(result.Summary, result.Warnings...) {
		j.Say(options.Normal, line)
	}
}
