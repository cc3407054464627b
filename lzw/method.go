package lzw

import (
	"fmt"
	"slices"
	"strings"

	"github.com/plzw/plzw/lzw/internal/method"
	"github.com/plzw/plzw/lzw/internal/method/classic"
)

// Method is a way to cut a block into phrases and grow its dictionary. The
// zero Method lets the level choose.
type Method uint8

// The methods.
const (
	MethodStored  = Method(method.Stored)  // no compression
	MethodClassic = Method(method.Classic) // Welch's LZW
	MethodPrefix  = Method(method.Prefix)  // an earlier phrase, and any number of the bytes that followed it
	MethodContext = Method(method.Context) // MethodPrefix, with a dictionary for each preceding byte
)

// Code is a way to write the classic method's indices. The zero Code lets the
// level choose. The other methods always use the tiered code.
type Code uint8

// The codes, which package phasein describes.
const (
	CodeAuto   = Code(classic.Auto) // the smallest of the four, for each block
	CodeFixed  = Code(classic.Fixed)
	CodeFlat   = Code(classic.Flat)
	CodeTree   = Code(classic.Tree)
	CodeTiered = Code(classic.Tiered)
)

var (
	methodNames = names{"method", method.Names()}
	codeNames   = names{"code", []string{
		CodeAuto: "auto", CodeFixed: "fixed", CodeFlat: "flat", CodeTree: "tree", CodeTiered: "tiered",
	}}
)

// String returns the method's name, such as "classic", or "" for the zero Method.
func (m Method) String() string { return methodNames.of(uint8(m)) }

// MarshalText returns the method's name.
func (m Method) MarshalText() ([]byte, error) { return []byte(m.String()), methodNames.check(uint8(m)) }

// UnmarshalText sets the method from its name.
func (m *Method) UnmarshalText(name []byte) error { return methodNames.parse((*uint8)(m), name) }

// String returns the code's name, such as "flat", or "" for the zero Code.
func (c Code) String() string { return codeNames.of(uint8(c)) }

// MarshalText returns the code's name.
func (c Code) MarshalText() ([]byte, error) { return []byte(c.String()), codeNames.check(uint8(c)) }

// UnmarshalText sets the code from its name.
func (c *Code) UnmarshalText(name []byte) error { return codeNames.parse((*uint8)(c), name) }

// names spells the values of an enumeration.
type names struct {
	kind    string
	byValue []string
}

func (n names) check(value uint8) error {
	if int(value) >= len(n.byValue) {
		return fmt.Errorf("lzw: unknown %s %d", n.kind, value)
	}
	return nil
}

func (n names) of(value uint8) string {
	if n.check(value) != nil {
		return fmt.Sprintf("%s(%d)", n.kind, value)
	}
	return n.byValue[value]
}

func (n names) parse(value *uint8, name []byte) error {
	found := slices.Index(n.byValue, string(name))
	if found < 0 {
		return fmt.Errorf("lzw: unknown %s %q: choose from %s", n.kind, name, strings.Join(n.byValue[1:], ", "))
	}
	*value = uint8(found)
	return nil
}
