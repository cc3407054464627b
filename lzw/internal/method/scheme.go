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
	Spans  bool // pieces may have spans
	// Inflate says that pieces may have inflated streams. The caller wraps the coder in those of package inflate.
	Inflate bool
	Use     DictionaryUse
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
	if row.hasSpans {
		return row.editionByte(e.transform.Commit(transform.NoSpans))
	}
	if !row.tunable {
		return row.schemeByte
	}
	return row.schemeByte + 16*byte(e.classic.Code()-classic.Fixed) + byte(s.Bits-classic.MinBits)
}

// OpenSchemeByte is SchemeByte for a block of the prefix or context method, with no dictionary.
// It leaves the rest of the block free to have spans, so that will never want a new one.
func (e *Encoders) OpenSchemeByte(s Settings) byte {
	least := transform.FirstEdition
	if s.Search == transform.NoSearch || !s.Flushed {
		least = transform.NoSpans
	}
	return table[s.Method].editionByte(e.transform.Commit(least))
}

// SpansMayHaveLost reports whether the block that e has encoded may be smaller without its spans.
func (e *Encoders) SpansMayHaveLost(s Settings, block []byte) bool {
	return s.Dictionary == nil && table[s.Method].hasSpans && e.transform.MayHaveLost(block)
}

// editionByte returns the scheme byte for an edition of the spans. The two methods that have them take turns.
func (m *method) editionByte(e transform.Edition) byte { return m.schemeByte + 2*byte(e) }

// InflatedSchemeByte is SchemeByte for a block in which streams were inflated.
func (s Settings) InflatedSchemeByte() byte { return table[s.Method].inflatedByte }

// WantsNewBlock reports whether text[start:], after a flush, would gain from a scheme that its block has not.
func (e *Encoders) WantsNewBlock(s Settings, text []byte, start int) bool {
	if s.Dictionary != nil && e.dictionary.use == Coded {
		return false
	}
	return table[s.Method].hasSpans && e.transform.WantsNewBlock(text, start)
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
		case row.hasSpans && (b == row.editionByte(transform.FirstEdition) ||
			b == row.editionByte(transform.SecondEdition)):
			return Scheme{Method: id, Code: row.code, Spans: true}, nil
		case b == row.inflatedByte && b != 0:
			return Scheme{Method: id, Code: row.code, Spans: true, Inflate: true}, nil
		}
	}
	return Scheme{}, fmt.Errorf("%w: unknown method %#02x: a newer plzw is needed", fault.ErrHeader, b)
}
