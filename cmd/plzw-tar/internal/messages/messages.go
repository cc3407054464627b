// Package messages tells the user how a run of plzw-tar goes.
package messages

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"sync"
	"sync/atomic"

	"github.com/plzw/plzw/cmd/internal/codec"
	"github.com/plzw/plzw/cmd/internal/report"
	"github.com/plzw/plzw/internal/printable"
)

// Log prints messages and the progress bar. It is safe for concurrent use, and its zero value is ready.
type Log struct {
	report.Console
	// Names is where -v prints the members' names, or nil.
	Names io.Writer

	failed atomic.Bool
	said   sync.Map // the notes of Once
}

// Note prints a message that is no failure.
func (l *Log) Note(text string) { l.Print("plzw-tar: " + text) }

// Once is Note for a message that is worth one line in a run.
func (l *Log) Once(text string) {
	if _, said := l.said.LoadOrStore(text, nil); !said {
		l.Note(text)
	}
}

// Fail reports what went wrong with a file or member, unless err is nil.
func (l *Log) Fail(name string, err error) {
	if err != nil {
		l.MarkFailed()
		l.Note(name + ": " + codec.SuggestFlag(Cause(err)).Error())
	}
}

// MarkFailed makes the run fail, without a message.
func (l *Log) MarkFailed() { l.failed.Store(true) }

// Failed reports whether anything has failed.
func (l *Log) Failed() bool { return l.failed.Load() }

// Member prints a name for -v.
func (l *Log) Member(name string) {
	if l.Names != nil {
		_, _ = fmt.Fprintln(l.Names, printable.String(name)) // The work matters more.
	}
}

// Cause drops the names and the system call from an error of package os, since the message has its own name.
func Cause(err error) error {
	if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		return Cause(linkErr.Err)
	} else if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return Cause(pathErr.Err)
	}
	return err
}
