// Package block turns the bytes of one block into its payload and back, by
// one of the three methods. It is the one user of package phasein.
package block

import (
	"fmt"

	"github.com/plzw/plzw/lzw/internal/fault"
)

// Method is a way to cut a block into phrases and grow its dictionary.
type Method uint8

// The methods. Zero is left for callers to mean "not chosen".
const (
	Stored Method = iota + 1
	Classic
	Prefix
	Context
)

// Code is a way to write the classic method's indices.
type Code uint8

// The codes. Auto is for the encoder only, and never stands in a block.
const (
	Auto Code = iota + 1
	Fixed
	Flat
	Tree
	Tiered
)

// The classic dictionary holds 2^bits entries.
const (
	MinBits = 9
	MaxBits = 24
)

// Scheme says how a payload is to be read.
type Scheme struct {
	Method Method
	Code   Code
	Bits   int
}

// A classic scheme's byte is classicScheme + 16*code + bits, both counted from 0.
const classicScheme = 0x80

var plainSchemes = [...]Scheme{{Method: Stored}, {Method: Prefix, Code: Tiered}, {Method: Context, Code: Tiered}}

// Byte returns the scheme as a block's header holds it.
func (s Scheme) Byte() byte {
	for b, plain := range plainSchemes {
		if plain.Method == s.Method {
			return byte(b)
		}
	}
	return classicScheme + 16*byte(s.Code-Fixed) + byte(s.Bits-MinBits)
}

// ParseScheme undoes Scheme.Byte, for a block of the given sizes.
func ParseScheme(b byte, size, payloadSize int) (Scheme, error) {
	var s Scheme
	switch {
	case int(b) < len(plainSchemes):
		s = plainSchemes[b]
	case b&0xC0 == classicScheme:
		s = Scheme{Classic, Fixed + Code(b>>4&3), MinBits + int(b&15)}
	default:
		return s, fmt.Errorf("%w: unknown method %#02x: a newer plzw is needed", fault.ErrHeader, b)
	}
	if (s.Method == Stored) != (payloadSize == size) {
		return s, fault.Corrupt("a block's sizes do not fit its method")
	}
	return s, nil
}
