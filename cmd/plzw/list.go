package main

import (
	"bufio"

	"github.com/plzw/plzw/cmd/internal/files"
	"github.com/plzw/plzw/cmd/plzw/internal/listing"
	"github.com/plzw/plzw/cmd/plzw/internal/messages"
	"github.com/plzw/plzw/cmd/plzw/internal/options"
	"github.com/plzw/plzw/cmd/plzw/internal/plan"
	"github.com/plzw/plzw/cmd/plzw/internal/work"
)

// list prints what --list asks for. It decodes nothing, so one worker is enough.
// The error returned is from writing to standard output.
func list(opts *options.Options, reporter *messages.Reporter) error {
	jobs, guard := plan.Jobs(opts)
	worker := work.NewShared(opts, guard, reporter.Advance).NewWorker(1)

	out := bufio.NewWriter(files.Stdout)
	printer := listing.NewTable(out)
	if opts.JSON {
		printer = listing.NewJSON(out)
	}
	for _, j := range jobs {
		if file, ok := worker.Survey(j); ok {
			printer.Print(j.Name, file)
		}
		if out.Flush() != nil {
			break
		}
		if !opts.JSON {
			reporter.Job(j)
		}
	}
	printer.End()
	err := out.Flush()
	// On a terminal, an earlier message would land in the middle of the array.
	if opts.JSON {
		for _, j := range jobs {
			reporter.Job(j)
		}
	}
	return err
}
