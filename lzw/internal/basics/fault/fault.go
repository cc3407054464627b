// Package fault holds the errors that lzw and unixz both export, so that one errors.Is serves
// either format. Its checked reads and writes make errors of whatever a caller's reader or writer does wrong.
package fault

import (
	"errors"
	"fmt"
)

// The public packages document these.
var (
	ErrHeader    = errors.New("lzw: invalid header")
	ErrChecksum  = errors.New("lzw: checksum mismatch")
	ErrCorrupt   = errors.New("lzw: corrupt data")
	ErrMaxOutput = errors.New("lzw: output limit exceeded")
	ErrMaxMemory = errors.New("lzw: memory limit exceeded")
	ErrClosed    = errors.New("lzw: use after Close")
)

// Because returns an error of one of those kinds that gives its cause. It formats
// nothing until asked, so that package variables made with it cost no time at start-up.
func Because(kind error, cause string) error { return &caused{kind, cause} }

type caused struct {
	kind  error
	cause string
}

func (e *caused) Error() string { return e.kind.Error() + ": " + e.cause }
func (e *caused) Unwrap() error { return e.kind }

// Corrupt returns an ErrCorrupt that gives its cause.
func Corrupt(cause string) error { return Because(ErrCorrupt, cause) }

// MaxOutput returns an ErrMaxOutput that names the limit.
func MaxOutput(limit int64) error {
	return fmt.Errorf("%w: more than the maximum output of %d bytes", ErrMaxOutput, limit)
}

// MaxMemory returns an ErrMaxMemory that tells what needs how much, at least.
func MaxMemory(what string, bytes int64) error { return &MemoryError{What: what, Bytes: bytes} }

// MemoryError is an ErrMaxMemory. A caller that holds memory of its own can restate it.
type MemoryError struct {
	What  string
	Bytes int64
	// IsEnough says that Bytes is the most that it may need, and not the least.
	IsEnough bool
}

func (e *MemoryError) Error() string {
	bound := "or more"
	if e.IsEnough {
		bound = "at worst"
	}
	return fmt.Sprintf("%v: %s needs %d MiB %s", ErrMaxMemory, e.What, (e.Bytes+1<<20-1)>>20, bound)
}

func (*MemoryError) Unwrap() error { return ErrMaxMemory }
