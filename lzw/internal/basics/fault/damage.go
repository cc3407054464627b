package fault

import "fmt"

// UnknownOffset is the Offset of damage that was found from a file's end.
const UnknownOffset = -1

// ErrLost is the cause of an error for bytes that no block has.
var ErrLost = Corrupt("the bytes are lost")

// DamageError says where damage is. Package lzw documents it.
type DamageError struct {
	Position int64
	Offset   int64
	Err      error
}

func (e *DamageError) Error() string {
	if e.Offset == UnknownOffset {
		return fmt.Sprintf("%v, at byte %d", e.Err, e.Position)
	}
	return fmt.Sprintf("%v, at byte %d (offset %d in the original)", e.Err, e.Position, e.Offset)
}

func (e *DamageError) Unwrap() error { return e.Err }
