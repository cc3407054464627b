package main

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/plzw/plzw/cmd/internal/codec"
	"github.com/plzw/plzw/cmd/internal/files"
	"github.com/plzw/plzw/cmd/internal/report"
	"github.com/plzw/plzw/cmd/plzw-tar/internal/options"
	"github.com/plzw/plzw/internal/printable"
)

// messages tells the user how a run goes. It is safe for concurrent use.
type messages struct {
	report.Console
	failed atomic.Bool
	said   sync.Map // the notes of noteOnce
}

func (m *messages) note(text string) { m.Print("plzw-tar: " + text) }

func (m *messages) noteOnce(text string) {
	if _, said := m.said.LoadOrStore(text, nil); !said {
		m.note(text)
	}
}

// fail reports what went wrong with a file or member, unless err is nil.
func (m *messages) fail(name string, err error) {
	if err != nil {
		m.failed.Store(true)
		m.note(name + ": " + strings.TrimPrefix(codec.SuggestFlag(cause(err)).Error(), "lzw: "))
	}
}

// cause drops the names and the system call from an error of package os, since the message has its own name.
func cause(err error) error {
	if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		return cause(linkErr.Err)
	} else if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return cause(pathErr.Err)
	}
	return err
}

// label returns what messages call the archive.
func (c *command) label() string {
	switch {
	case c.Archive != options.Standard:
		return c.Archive
	case c.Mode == options.Create:
		return files.Stdout.Label
	}
	return files.Stdin.Label
}

// announce prints a member's name for -v, where it does not get into data.
func (c *command) announce(name string) {
	if c.Verbose && (c.ToStdout || c.Mode == options.Create && c.Archive == options.Standard) {
		c.Print(name)
	} else if c.Verbose {
		_, _ = fmt.Println(printable.String(name)) // The work matters more.
	}
}

// startProgress follows work on total bytes, which is 0 if that is unknown. By default, the bar
// appears only on a terminal to which nothing else is printed.
func (c *command) startProgress(total int64) {
	show := c.Progress
	prints := c.Verbose || c.ToStdout || c.Mode == options.List || c.Mode == options.Compare
	if show == report.ProgressOnTerminal && (prints || !files.IsTerminal(os.Stderr)) {
		show = report.ProgressNever
	}
	c.StartProgress(c.label(), cmp.Or(total, report.UnknownTotal), show)
}
