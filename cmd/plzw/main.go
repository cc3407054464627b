// Plzw compresses and restores files with LZW in phase-in codes. It also reads
// and writes the .Z files of Unix compress.
//
// Usage:
//
//	plzw [FLAG]... [FILE]...
//
// Under the names unplzw and plzwcat it is plzw -d and plzw -dc.
// plzw --help lists the flags, and docs/cli.md is the reference.
//
// A run has four stages, each a package under internal:
//
//  1. plan turns the command line into jobs, one for each input.
//  2. schedule spreads the jobs over the cores, within the memory limit.
//  3. work does one job: it opens the files, has package stream convert the
//     data, and commits the output.
//  4. messages prints each job's messages, in the order of the plan.
package main

import (
	"bufio"
	"errors"
	"io"
	"io/fs"
	"os"
	"syscall"

	"github.com/plzw/plzw/cmd/internal/files"
	"github.com/plzw/plzw/cmd/internal/safefile"
	"github.com/plzw/plzw/cmd/plzw/internal/listing"
	"github.com/plzw/plzw/cmd/plzw/internal/messages"
	"github.com/plzw/plzw/cmd/plzw/internal/options"
	"github.com/plzw/plzw/cmd/plzw/internal/plan"
	"github.com/plzw/plzw/cmd/plzw/internal/schedule"
	"github.com/plzw/plzw/cmd/plzw/internal/work"
	"github.com/plzw/plzw/internal/version"
)

const (
	exitSuccess = 0
	exitFailure = 1
	exitUsage   = 2
)

func main() { os.Exit(run(append(options.Implied(os.Args[0]), os.Args[1:]...))) }

func run(args []string) int {
	opts, err := options.Parse(args)
	if unreadableList, ok := errors.AsType[*fs.PathError](err); ok {
		messages.New(new(options.Options)).Finish(unreadableList)
		return exitFailure
	} else if err != nil {
		messages.UsageError(err)
		return exitUsage
	}
	reporter := messages.New(opts)
	switch {
	case opts.Help:
		_, err = io.WriteString(files.Stdout, options.Help(opts.LongHelp))
	case opts.Version:
		_, err = io.WriteString(files.Stdout, "plzw "+version.String()+"\n")
	case opts.Mode == options.List:
		err = list(opts, reporter)
	case opts.Mode == options.Train:
		err = train(opts, reporter)
	default:
		err = convert(opts, reporter)
	}
	dieOfBrokenPipe(err)
	if failed := reporter.Finish(err); failed {
		return exitFailure
	}
	return exitSuccess
}

// convert compresses, restores or tests the inputs. The jobs report their own
// errors, so the one returned is from closing standard output.
func convert(opts *options.Options, reporter *messages.Reporter) error {
	jobs, guard := plan.Jobs(opts)
	shared := work.NewShared(opts, guard, reporter.Advance)

	reporter.StartProgress(jobs)
	schedule.Run(opts, jobs, shared, func(j *plan.Job) {
		dieOfBrokenPipe(j.Err)
		reporter.Job(j)
	})

	if plan.AnyWritesStdout(jobs) {
		return files.Stdout.Close()
	}
	return nil
}

// dieOfBrokenPipe ends the process without a message, as SIGPIPE would, if err
// says that the reader of the output has gone.
func dieOfBrokenPipe(err error) {
	if safefile.IsBrokenPipe(err) {
		safefile.Die(syscall.SIGPIPE)
	}
}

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
