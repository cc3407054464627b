package lzw

import (
	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/container/far"
	"github.com/plzw/plzw/lzw/internal/method"
)

// Errors for errors.Is; the error returned wraps one of them with the cause.
// A stream that is cut short gives io.ErrUnexpectedEOF.
var (
	// ErrHeader means that the input, or what follows a stream in it, is not
	// a plzw stream, or needs a newer version of this package.
	ErrHeader = fault.ErrHeader
	// ErrChecksum means that a block decoded to the wrong bytes.
	ErrChecksum = fault.ErrChecksum
	// ErrCorrupt means that a stream breaks a rule of the format.
	ErrCorrupt = fault.ErrCorrupt
	// ErrDictionary means that a stream needs another [Dictionary] than the one given, if
	// any. The error names the ID of the one wanted, and is an ErrHeader too.
	ErrDictionary = method.ErrDictionary
	// ErrMaxOutput means that the output would exceed [ReaderConfig.MaxOutput].
	ErrMaxOutput = fault.ErrMaxOutput
	// ErrMaxMemory means that decoding would exceed [ReaderConfig.MaxMemory].
	ErrMaxMemory = fault.ErrMaxMemory
	// ErrBase means that a stream is a patch, and [ReaderConfig.Base] is nil or not the one it was made from.
	ErrBase = far.ErrBase
)

// DamageError is for errors.As, with a pointer to it. It wraps every [ErrCorrupt] and [ErrChecksum],
// and an [ErrHeader] for what follows a stream. Its fields are:
//
//	Position int64 // in the file: the start of the header, trailer or payload that failed
//	Offset   int64 // in the original: the first byte that is not vouched for, or -1 if that is unknown
//	Err      error // the cause
//
// Both count over joined streams. A cut is a plain io.ErrUnexpectedEOF, as callers compare with that.
type DamageError = fault.DamageError
