package plan

import (
	"errors"
	"io"
	"io/fs"
	"slices"
	"strings"

	"github.com/plzw/plzw/cmd/internal/files"
	"github.com/plzw/plzw/cmd/internal/safefile"
	"github.com/plzw/plzw/cmd/plzw/internal/options"
)

// Job is one input, where its output goes, and how it turned out.
type Job struct {
	Name string // a path, or options.Standard
	// Target is the output's path, or options.Standard. It is empty if the mode
	// has no output or works in place, or if the input's suffix gives no name for it.
	Target string
	// Dirs holds the directories from --output-dir down to Target, outermost
	// first. It leaves out --output-dir itself.
	Dirs []safefile.Dir

	Regular   bool  // Name leads to a regular file
	Size      int64 // of a regular file, when the job was planned
	Link      bool  // Name is a symbolic link
	Walked    bool  // found by -r, and not named on the command line
	OurSuffix bool  // Name ends as a compressed file's does
	// ByContent marks a walked file with an unknown suffix. It is skipped if it
	// turns out not to be compressed.
	ByContent bool

	Failed   bool
	Err      error // the last that Fail was given
	Skipped  bool
	Damaged  bool // the input has damage that cost no data
	LostData bool // --recover could not restore everything
	Messages []Message
}

// Message is a line for standard error.
type Message struct {
	Verbosity options.Verbosity // the least at which it is shown
	Text      string
}

// Pending reports whether the job has neither failed nor been skipped.
func (j *Job) Pending() bool { return !j.Failed && !j.Skipped }

// WritesFile reports whether the job is pending and has a named output.
func (j *Job) WritesFile() bool {
	return j.Pending() && j.Target != "" && j.Target != options.Standard
}

// AnyWritesStdout reports whether any job's target is standard output.
func AnyWritesStdout(jobs []*Job) bool {
	return slices.ContainsFunc(jobs, func(j *Job) bool { return j.Target == options.Standard })
}

// Label returns the input's name for a message.
func (j *Job) Label() string {
	if j.Name == options.Standard {
		return files.Stdin.Label
	}
	return j.Name
}

// Say adds a message about the input.
func (j *Job) Say(verbosity options.Verbosity, text string) {
	j.Messages = append(j.Messages, Message{verbosity, "plzw: " + j.Label() + ": " + text})
}

// Skip ends the job without a failure.
func (j *Job) Skip(verbosity options.Verbosity, reason string) {
	j.Skipped = true
	j.Say(verbosity, "skipped: "+reason)
}

// Fail marks the job as failed. The message names the input, unless err is an
// *fs.PathError, which names its own file.
func (j *Job) Fail(err error) {
	j.Failed, j.Err = true, err
	name := j.Label()
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		name = pathErr.Path
	}
	j.Messages = append(j.Messages, Message{options.Quiet, "plzw: " + name + ": " + Cause(err)})
}

// Cause words err for the user, with the operation that failed but without the
// file's name.
func Cause(err error) string {
	pathErr, ok := errors.AsType[*fs.PathError](err)
	switch {
	case ok && pathErr.Op != "":
		return pathErr.Err.Error() + " (" + pathErr.Op + " failed)"
	case ok:
		return pathErr.Err.Error()
	}
	text := strings.TrimPrefix(err.Error(), "lzw: ")
	return strings.Replace(text, io.ErrUnexpectedEOF.Error(), "unexpected end of file", 1)
}
