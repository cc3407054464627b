// Package classic is Welch's LZW, with its indices written in phase-in codes as
// Acharya and JáJá proposed.
//
// # LZW
//
// The dictionary starts with the 256 single bytes. The encoder cuts the text
// into phrases, each the longest entry that matches, and writes their indices.
// After each phrase it adds one entry: the phrase and the byte that follows it.
// The decoder can build the same entries from the phrases, so the dictionary is
// never sent. When the dictionary is full, both start again.
//
// # Phase-in codes
//
// Both sides know that phrase j has an index below N = 256 + j. Standard LZW
// writes it in ceil(lg N) bits, and so reserves bit patterns for entries that do
// not exist yet: at N = 257, nearly half of them. A phase-in code is a complete
// code for exactly N values, and phases longer codes in as N grows.
//
// Acharya and JáJá's is the tree code. Write N as a sum of powers of two, largest
// first, and give each power that many indices: a complete subtree. An index is
// coded as a 1 for each subtree before its own, a 0 unless its own is the last,
// and then its place in the subtree. For N = 262 = 256 + 4 + 2:
//
//	indices     code
//	0 to 255    0xxxxxxxx
//	256 to 259  10xx
//	260, 261    11x
//
// Adding an entry adds 1 to N, and the carries merge equal subtrees, so the tree
// is never stored: it is N in binary. The newest entries sit in the smallest
// subtrees and get the shortest codes, which suits text that repeats itself soon.
//
// # An example
//
// The text "abababaab" takes 24 bits, where standard LZW takes 44:
//
//	phrase  index  N    subtrees  code       new entry
//	a       97     256  256       01100001   256 ab
//	b       98     257  256+1     001100010  257 ba
//	ab      256    258  256+2     10         258 aba
//	aba     258    259  256+2+1   11         259 abaa
//	ab      256    260  256+4     100
//
// Entry 258 is used in the very step that completes it. The decoder knows it as
// "ab" and the first byte of the next phrase, and as that phrase is the entry
// itself, the byte is its own first.
//
// # The package
//
// This file has the scheme from end to end. The steps that it calls are tuned:
//
//	Encode:  text -> parse (dictionary.go) -> indices -> pack (pack.go) -> payload
//	Decode:  payload -> unpack (unpack.go) -> indices -> expand (expand.go) -> text
//
// reference_test.go has the same scheme without the tuning, package phasein has
// the codes, and docs/format/classic.md has the exact rules.
package classic

import (
	"github.com/plzw/plzw/lzw/internal/basics/noise"
	"github.com/plzw/plzw/lzw/internal/basics/phrase"
)

// literals is the number of single bytes, with which every dictionary begins.
const literals = 256

// A full dictionary holds 2^bits entries.
const (
	MinBits = 9
	MaxBits = 24
)

// lifetime returns the number of phrases between resets of the dictionary. The
// first has an alphabet of 256, and the last one of 2^bits.
func lifetime(bits int) int { return 1<<bits - literals + 1 }

// Encoder is a [piece.Encoder]. The zero value is ready for Configure.
type Encoder struct {
	wanted     Code
	dictionary dictionary
	packer     packer
	sieve      noise.Sieve // LZW makes random bytes larger, and is at its slowest on them.
	trial      []byte      // a payload that is only measured
}

// Configure sets the code and the dictionary's size for the blocks that follow.
func (e *Encoder) Configure(code Code, bits int) {
	e.wanted, e.dictionary.lifetime = code, lifetime(bits)
}

// Code returns the code of the current block, which is never Auto.
func (e *Encoder) Code() Code { return e.packer.code }

// Encode appends the payload of the piece text[start:end] to dst. The dictionary
// carries on from the piece before. A piece that LZW would lengthen is written
// plain: its bytes as they are, after a phrase count of 0.
func (e *Encoder) Encode(dst, text []byte, start, end int) []byte {
	if start == 0 {
		e.packer.begin(e.chooseCode(text))
		e.dictionary.reset(0)
	}
	size, before := end-start, e.dictionary.phrases()
	if !e.sieve.Passes(text[start:end]) {
		indices := e.dictionary.parse(text, start, end)
		packed, ok := e.packer.pack(dst, size, indices, before, e.dictionary.lifetime)
		if ok {
			return packed
		}
		dst = packed[:len(dst)]
	}
	e.dictionary.passOver(text, start, end, before)
	return appendPlain(dst, text[start:end])
}

// Decoder is a [piece.Decoder]. The zero value is ready for Configure.
type Decoder struct {
	unpacker unpacker
	expander expander
}

// Configure sets the code, which must not be Auto, and the dictionary's size
// for the blocks that follow.
func (d *Decoder) Configure(code Code, bits int) {
	d.unpacker.code, d.expander.lifetime = code, lifetime(bits)
}

// Decode fills text[start:] from a piece's payload.
func (d *Decoder) Decode(text []byte, start int, payload []byte) error {
	if start == 0 {
		d.unpacker.begin()
		d.expander.reset(0)
	}
	count, err := d.unpacker.open(payload, len(text)-start)
	if err != nil {
		return err
	}
	if count == 0 {
		d.expander.passOver(start, len(text))
		return d.unpacker.readPlain(text[start:])
	}
	return d.decodePhrases(text, count)
}

// DecodeVersion1 fills text, which must have [piece.Slack], from the payload of
// a whole block of format version 1.
func (d *Decoder) DecodeVersion1(text, payload []byte) error {
	count, err := d.unpacker.openVersion1(payload, len(text))
	if err != nil {
		return err
	}
	d.expander.reset(0)
	return d.decodePhrases(text, count)
}

// decodePhrases fills the rest of text with count phrases, a batch at a time.
func (d *Decoder) decodePhrases(text []byte, count int) error {
	for count > 0 {
		room := d.expander.makeRoom(cap(text))
		indices, err := d.unpacker.unpack(min(count, room), d.expander.phrases())
		if err != nil {
			return err
		}
		if err := d.expander.expand(text, indices); err != nil {
			return err
		}
		count -= len(indices)
	}
	if d.expander.end() < len(text) {
		return phrase.ErrTooShort
	}
	return d.unpacker.close()
}
