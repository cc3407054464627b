package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"
	"syscall"

	"github.com/plzw/plzw/cmd/plzw/internal/options"
	"github.com/plzw/plzw/cmd/plzw/internal/safefile"
)

// job is one input, what is to become of it, and what there is to say about it.
type job struct {
	name string
	// target is a name or options.Standard. It is empty if the mode has no
	// output, or if no name can be made for it.
	target  string
	size    int64 // when it was planned, if it is regular
	regular bool
	link    bool // name is a symbolic link
	walked  bool // found by -r, not named

	settled  bool // failed or skipped: only the messages are left
	failed   bool
	messages []message
}

// message is a line for standard error, and the least verbosity that shows it.
type message struct {
	shownAt options.Verbosity
	text    string
}

func (j *job) label() string {
	if j.name == options.Standard {
		return "standard input"
	}
	return j.name
}

func (j *job) say(shownAt options.Verbosity, text string) {
	j.messages = append(j.messages, message{shownAt, "plzw: " + j.label() + ": " + text})
}

func (j *job) skip(shownAt options.Verbosity, reason string) {
	j.settled = true
	j.say(shownAt, "skipped: "+reason)
}

// fail reports err under the name of the file that it is about: the input,
// unless it is an fs.PathError of another.
func (j *job) fail(err error) {
	if safefile.IsClosedPipe(err) {
		safefile.Die(syscall.SIGPIPE)
	}
	j.settled, j.failed = true, true
	if inPath, ok := errors.AsType[*fs.PathError](err); ok {
		j.messages = append(j.messages, message{options.Quiet, fmt.Sprintf("plzw: %s: %v", inPath.Path, inPath.Err)})
		return
	}
	j.say(options.Quiet, cause(err))
}

// cause words an error of the library for the command's user.
func cause(err error) string {
	text := strings.TrimPrefix(err.Error(), "lzw: ")
	return strings.Replace(text, io.ErrUnexpectedEOF.Error(), "unexpected end of file", 1)
}

// about returns err as an error about the named file.
func about(name string, err error) error {
	if inPath, ok := errors.AsType[*fs.PathError](err); ok {
		err = inPath.Err
	}
	if err == nil {
		return nil
	}
	return &fs.PathError{Path: name, Err: err}
}

// report prints a finished job's messages.
func (c *command) report(j *job) {
	for _, m := range j.messages {
		if c.Verbosity >= m.shownAt {
			c.console.Print(m.text)
		}
	}
	c.failed = c.failed || j.failed
}
