package method

import (
	"fmt"

	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/method/classic"
	"github.com/plzw/plzw/lzw/internal/method/prefix"
	"github.com/plzw/plzw/lzw/internal/method/preset"
	"github.com/plzw/plzw/lzw/internal/transform"
)

// Scheme says how a block's payloads are to be read.
type Scheme struct {
	Method ID
	Code   classic.Code
	Bits   int  // zero unless the method is tunable
	Spans  bool // pieces may have spans of records and tables
	Use    DictionaryUse
	// Dictionary is nil for none. ParseScheme leaves it to the caller.
	Dictionary *preset.Dictionary
}

// Settings tells an encoder what to do. Its Code may be classic.Auto.
type Settings struct {
	Scheme
	Effort  *prefix.Effort
	Search  transform.Search
	Flushed bool // the block's first part is not its last
}

// A tunable method's byte is its schemeByte + 16*code + bits, both counted from their least.
const tuningBits = 0x3F

// SchemeByte returns the byte for the header of the block that e is encoding, and binds the rest of the block to it.
func (e *Encoders) SchemeByte(s Settings) byte {
	if s.Dictionary != nil {
		return e.dictionary.schemeByte()
	}
	row := &table[s.Method]
	if row.spansByte != 0 && e.transform.Commit() {
		return row.spansByte
	}
	if !row.tunable {
		return row.schemeByte
	}
	return row.schemeByte + 16*byte(e.classic.Code()-classic.Fixed) + byte(s.Bits-classic.MinBits)
}

// OpenSchemeByte is SchemeByte for a block of the prefix or context method, with no dictionary. It binds
// the rest of the block to nothing, so that will never want a new one.
func (s Settings) OpenSchemeByte() byte {
	if s.Search != transform.NoSearch {
		return table[s.Method].spansByte
	}
	return table[s.Method].schemeByte
}

// WantsNewBlock reports whether text[start:], after a flush, would gain from a scheme that its block has not.
func (e *Encoders) WantsNewBlock(s Settings, text []byte, start int) bool {
	if s.Dictionary != nil && e.dictionary.use == Coded {
		return false
	}
	return table[s.Method].spansByte != 0 && e.transform.WantsNewBlock(text, start)
}

// ParseScheme undoes SchemeByte.
func ParseScheme(b byte) (Scheme, error) {
	if b&0xE0 == useFlags[Primed] {
		if s, ok := parseDictionaryScheme(b); ok {
			return s, nil
		}
	}
	for id := Stored; int(id) < len(table); id++ {
		switch row := &table[id]; {
		case row.tunable && b&^tuningBits == row.schemeByte:
			return Scheme{Method: id, Code: classic.Fixed + classic.Code(b>>4&3),
				Bits: classic.MinBits + int(b&15)}, nil
		case b == row.schemeByte:
			return Scheme{Method: id, Code: row.code}, nil
		case b == row.spansByte && b != 0:
			return Scheme{Method: id, Code: row.code, Spans: true}, nil
		}
	}
	return Scheme{}, fmt.Errorf("%w: unknown method %#02x: a newer plzw is needed", fault.ErrHeader, b)
}
