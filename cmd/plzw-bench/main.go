// Command plzw-bench compares plzw with standard LZW and other compressors, on
// public corpora or your own files. Run it with --help, or see docs/benchmarks.md.
package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/plzw/plzw/bench"
	"github.com/plzw/plzw/corpus"
	"github.com/plzw/plzw/internal/printable"
	"github.com/plzw/plzw/internal/version"
)

const (
	exitFailure = 1
	exitUsage   = 2
)

// command holds the streams and corpora, which tests replace.
type command struct {
	stdout, stderr io.Writer
	terminal       bool            // whether stderr is one
	corpora        []corpus.Corpus // what fetch may download
}

// usageError is a mistake on the command line.
type usageError struct{ error }

func main() {
	// The first signal stops at the next step and removes temporary files; a second kills.
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	context.AfterFunc(ctx, stop)
	os.Exit(command{os.Stdout, os.Stderr, term.IsTerminal(int(os.Stderr.Fd())), corpus.All()}.main(ctx, os.Args[1:]))
}

// main runs the command and returns its exit code.
func (c command) main(ctx context.Context, args []string) int {
	err := c.run(ctx, args)
	if err == nil {
		return 0
	}
	if ctx.Err() != nil {
		err = errors.New("interrupted")
	}
	_, _ = fmt.Fprintln(c.stderr, "plzw-bench:", printable.String(err.Error()))
	if errors.As(err, new(usageError)) || errors.Is(err, bench.ErrUnknownCodec) {
		_, _ = fmt.Fprintln(c.stderr, "Try 'plzw-bench --help'.")
		return exitUsage
	}
	return exitFailure
}

func (c command) run(ctx context.Context, args []string) error {
	o, err := parse(args)
	switch {
	case err != nil:
		return usageError{err}
	case o.help:
		_, err = io.WriteString(c.stdout, help())
		return err
	case o.version:
		_, err = fmt.Fprintln(c.stdout, "plzw-bench", version.String())
		return err
	case o.fetch:
		return c.fetch(ctx, o.operands)
	case o.records:
		report, err := bench.Config{Runs: o.runs}.RunRecords(ctx, o.operands...)
		if err != nil {
			return err
		}
		return c.print(report, o)
	}
	return c.measure(ctx, o)
}

func (c command) measure(ctx context.Context, o options) error {
	progress, erase := c.newBar("measuring", false)
	report, err := bench.Config{Codecs: o.codecs, Runs: o.runs, Progress: progress}.Run(ctx, o.operands...)
	erase()
	if err != nil {
		return err
	}
	// Plots go first, because a pipe that closes early ends the program. If they
	// fail, the tables are still printed.
	if o.plots != "" {
		err = report.WritePlots(o.plots)
	}
	return cmp.Or(c.print(report, o), err)
}

// newBar shows progress on a terminal, and nothing elsewhere. It draws only when told of progress, so never while
// a codec is being timed. Failing to draw is no reason to stop.
func (c command) newBar(description string, showRate bool) (progress func(done, total int64), erase func()) {
	if !c.terminal {
		return func(_, _ int64) {}, func() {}
	}
	bar := progressbar.NewOptions64(1,
		progressbar.OptionSetWriter(c.stderr), progressbar.OptionSetDescription(description),
		progressbar.OptionShowBytes(showRate), progressbar.OptionSetWidth(20),
		progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionSetSpinnerChangeInterval(0),
		progressbar.OptionSetRenderBlankState(true), progressbar.OptionClearOnFinish())
	return func(done, total int64) {
		bar.ChangeMax64(total)
		_ = bar.Set64(done)
	}, func() { _ = bar.Clear() }
}

// tables is a report of either kind.
type tables interface {
	WriteText(io.Writer) error
	WriteMarkdown(io.Writer) error
	WriteCSV(io.Writer) error
	WriteJSON(io.Writer) error
}

func (c command) print(report tables, o options) error {
	switch {
	case o.markdown:
		return report.WriteMarkdown(c.stdout)
	case o.csv:
		return report.WriteCSV(c.stdout)
	case o.json:
		return report.WriteJSON(c.stdout)
	}
	return report.WriteText(c.stdout)
}
