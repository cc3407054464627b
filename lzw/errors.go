package lzw

import "github.com/plzw/plzw/lzw/internal/fault"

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
	// ErrMaxOutput means that the output would exceed [ReaderConfig.MaxOutput].
	ErrMaxOutput = fault.ErrMaxOutput
)
