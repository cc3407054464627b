// Plzw-tar makes, lists, extracts and compares archives: a POSIX tar inside plzw, with a catalog.
//
// Usage:
//
//	plzw-tar -c|-t|-x|-d [FLAG]... [-f ARCHIVE] [NAME]...
//
// plzw-tar --help lists the flags, and docs/tar.md is the reference.
package main

import (
	"cmp"
	"errors"
	"io"
	"io/fs"
	"os"
	"syscall"

	"github.com/plzw/plzw/cmd/internal/files"
	"github.com/plzw/plzw/cmd/internal/flags"
	"github.com/plzw/plzw/cmd/internal/report"
	"github.com/plzw/plzw/cmd/internal/safefile"
	"github.com/plzw/plzw/cmd/plzw-tar/internal/messages"
	"github.com/plzw/plzw/cmd/plzw-tar/internal/options"
	"github.com/plzw/plzw/internal/version"
)

const (
	exitSuccess = 0
	exitFailure = 1
	exitUsage   = 2
)

func main() { os.Exit(run(os.Args[1:])) }

func run(args []string) int {
	log := new(messages.Log)
	opts, err := options.Parse(args)
	if _, unreadable := errors.AsType[*fs.PathError](err); err != nil && !unreadable {
		log.Note(err.Error())
		if _, advised := errors.AsType[flags.Refusal](err); !advised {
			log.Print("Try 'plzw-tar --help'.")
		}
		return exitUsage
	} else if err == nil {
		err = do(opts, log)
	}
	log.StopProgress()
	if safefile.IsBrokenPipe(err) {
		safefile.Die(syscall.SIGPIPE)
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		log.Fail(pathErr.Path, err)
	} else if err != nil {
		log.Fail(label(opts), err)
	}
	if log.Failed() {
		return exitFailure
	}
	return exitSuccess
}

// do returns the error that has ended the work early, if any. The others are in the log.
func do(opts *options.Options, log *messages.Log) (err error) {
	switch {
	case opts.Help:
		_, err = io.WriteString(files.Stdout, options.Help(opts.LongHelp))
		return err
	case opts.Version:
		_, err = io.WriteString(files.Stdout, "plzw-tar "+version.String()+"\n")
		return err
	}
	limitMemory(opts)
	if notice := opts.Notice(); notice != "" {
		log.Note(notice)
	}
	if opts.Verbose && opts.Mode != options.List {
		log.Names = os.Stdout
		if writesData(opts) {
			log.Names = os.Stderr
		}
	}
	if opts.Mode == options.Create {
		return create(opts, log)
	}
	return read(opts, log)
}

// label returns what messages call the archive.
func label(opts *options.Options) string {
	switch {
	case opts.Archive != options.Standard:
		return opts.Archive
	case opts.Mode == options.Create:
		return files.Stdout.Label
	}
	return files.Stdin.Label
}

// writesData reports whether standard output carries more than text.
func writesData(opts *options.Options) bool {
	return opts.ToStdout || opts.Mode == options.Create && opts.Archive == options.Standard
}

// startProgress follows work on total bytes, which is 0 if that is unknown. By default, the bar
// appears only on a terminal to which nothing else is printed.
func startProgress(opts *options.Options, log *messages.Log, total int64) {
	show := opts.Progress
	prints := opts.Verbose || opts.ToStdout || opts.Mode == options.List || opts.Mode == options.Compare
	if show == report.ProgressOnTerminal && (prints || !files.IsTerminal(os.Stderr)) {
		show = report.ProgressNever
	}
	log.StartProgress(label(opts), cmp.Or(total, report.UnknownTotal), show)
}
