package method

import (
	"fmt"

	"github.com/plzw/plzw/lzw/internal/classic"
	"github.com/plzw/plzw/lzw/internal/fault"
	"github.com/plzw/plzw/lzw/internal/prefix"
)

// Scheme says how a block's payloads are to be read.
type Scheme struct {
	Method ID
	Code   classic.Code
	Bits   int // zero unless the method is tunable
}

// Settings tells an encoder what to do. Its Code may be classic.Auto.
type Settings struct {
	Scheme
	Effort  *prefix.Effort
	Flushed bool // the block's first part is not its last
}

// A tunable method's byte is its schemeByte + 16*code + bits, both counted from their least.
const tuningBits = 0x3F

// SchemeByte returns the byte for the header of the block that e is encoding.
func (e *Encoders) SchemeByte(s Settings) byte {
	row := &table[s.Method]
	if !row.tunable {
		return row.schemeByte
	}
	return row.schemeByte + 16*byte(e.classic.Code()-classic.Fixed) + byte(s.Bits-classic.MinBits)
}

// ParseScheme undoes SchemeByte.
func ParseScheme(b byte) (Scheme, error) {
	for id := Stored; int(id) < len(table); id++ {
		switch row := &table[id]; {
		case row.tunable && b&^tuningBits == row.schemeByte:
			return Scheme{id, classic.Fixed + classic.Code(b>>4&3), classic.MinBits + int(b&15)}, nil
		case b == row.schemeByte:
			return Scheme{Method: id, Code: row.code}, nil
		}
	}
	return Scheme{}, fmt.Errorf("%w: unknown method %#02x: a newer plzw is needed", fault.ErrHeader, b)
}
