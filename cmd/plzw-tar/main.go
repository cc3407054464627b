// Plzw-tar makes, lists, extracts and compares archives: a POSIX tar inside plzw, with a catalog.
//
// Usage:
//
//	plzw-tar -c|-t|-x|-d [FLAG]... [-f ARCHIVE] [NAME]...
//
// plzw-tar --help lists the flags, and docs/tar.md is the reference.
package main

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"runtime"
	"runtime/debug"
	"syscall"

	"github.com/plzw/plzw/cmd/internal/codec"
	"github.com/plzw/plzw/cmd/internal/files"
	"github.com/plzw/plzw/cmd/internal/flags"
	"github.com/plzw/plzw/cmd/internal/safefile"
	"github.com/plzw/plzw/cmd/plzw-tar/internal/options"
	"github.com/plzw/plzw/internal/catalog"
	"github.com/plzw/plzw/internal/version"
	"github.com/plzw/plzw/lzw"
)

const exitFailure, exitUsage = 1, 2

// command is one run. Its methods return the errors that end it early, and report the others.
type command struct {
	*options.Options
	messages
}

func main() {
	opts, err := options.Parse(os.Args[1:])
	c := &command{Options: opts}
	if _, unreadable := errors.AsType[*fs.PathError](err); err != nil && !unreadable {
		c.note(err.Error())
		if _, advised := errors.AsType[flags.Refusal](err); !advised {
			c.Print("Try 'plzw-tar --help'.")
		}
		os.Exit(exitUsage)
	} else if err == nil {
		err = opts.ExplainBase(c.run())
	}
	c.StopProgress()
	if safefile.IsBrokenPipe(err) {
		safefile.Die(syscall.SIGPIPE)
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		c.fail(pathErr.Path, err)
	} else if err != nil {
		c.fail(c.label(), err)
	}
	if c.failed.Load() {
		os.Exit(exitFailure)
	}
}

func (c *command) run() (err error) {
	switch {
	case c.Help:
		_, err = io.WriteString(files.Stdout, options.Help())
		return err
	case c.Version:
		_, err = io.WriteString(files.Stdout, "plzw-tar "+version.String()+"\n")
		return err
	}
	c.limitMemory()
	if notice := c.Notice(); notice != "" {
		c.note(notice)
	}
	if c.Mode == options.Create {
		return c.create()
	}
	return c.read()
}

// gcPercent keeps the garbage that each member leaves from doubling the memory. Most of
// the heap is buffers without pointers, so a collection costs little.
const gcPercent = 25

// limitMemory applies the limits on memory, and takes no more window or threads than fit in them.
func (c *command) limitMemory() {
	debug.SetGCPercent(gcPercent)
	c.ApplyMemoryLimits()
	budget := codec.UsableMemory(codec.MemoryLimit()) - catalog.Memory
	c.FitWindow(budget)
	if c.Threads == lzw.AllCores {
		c.Threads, budget = runtime.GOMAXPROCS(0), min(budget, codec.DefaultBudget)
	}
	for c.Threads > 1 && c.memoryNeeded() > budget {
		c.Threads--
	}
}

func (c *command) memoryNeeded() int64 {
	if c.Mode != options.Create {
		const usualBlockSize = 4 << 20 // For larger blocks, the library itself keeps to --max-memory.
		return c.ReaderConfig(c.Threads, 0).Memory(usualBlockSize) + c.BaseMemory()
	}
	writer, _ := c.WriterConfig(c.Threads).Memory(c.Level) // The options were checked.
	return writer + c.NewParityMemory() + c.BaseMemory()
}
