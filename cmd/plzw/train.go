package main

import (
	"errors"

	"github.com/plzw/plzw/cmd/internal/files"
	"github.com/plzw/plzw/cmd/plzw/internal/messages"
	"github.com/plzw/plzw/cmd/plzw/internal/options"
	"github.com/plzw/plzw/cmd/plzw/internal/plan"
	"github.com/plzw/plzw/cmd/plzw/internal/work"
)

// train makes one dictionary of all the inputs. The error returned is from closing standard output.
func train(opts *options.Options, reporter *messages.Reporter) error {
	jobs, guard := plan.Jobs(opts)
	trainer := work.NewShared(opts, guard, reporter.Advance).NewTrainer(len(jobs))
	output := &plan.Job{Name: opts.Output, Target: opts.Output}
	if opts.Output == options.Standard {
		output.Name = files.Stdout.Label
	}
	complete := true
	for _, j := range jobs {
		if j.Pending() {
			trainer.Read(j)
		}
		complete = complete && !j.Failed
		reporter.Job(j)
	}
	if complete {
		trainer.Write(output)
	} else {
		output.Fail(errors.New("not written, since some samples are missing"))
	}
	dieOfBrokenPipe(output.Err)
	reporter.Job(output)
	if opts.Output == options.Standard {
		return files.Stdout.Close()
	}
	return nil
}
