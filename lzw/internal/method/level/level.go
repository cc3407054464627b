// Package level is the table of levels: all that a level's number stands for.
package level

import (
	"cmp"

	"github.com/plzw/plzw/lzw/internal/method"
	"github.com/plzw/plzw/lzw/internal/method/classic"
	"github.com/plzw/plzw/lzw/internal/method/prefix"
	"github.com/plzw/plzw/lzw/internal/transform"
)

// Default is the level of a caller who names none.
const Default = 6

// Records and tables are looked for from the one level up, and thoroughly from the other.
const searchFrom, thoroughFrom = 3, 8

// Level is a row of the table. It has settings for every method, since a caller
// may choose another than the level's own.
type Level struct {
	Method method.ID
	// IfTuned, unless it is zero, replaces Method for a caller who sets Code or Bits.
	IfTuned   method.ID
	BlockSize int
	// For the classic method:
	Code classic.Code
	Bits int
	// For the prefix and context methods:
	Effort prefix.Effort
}

const kiB, miB = 1 << 10, 1 << 20

// shortEffort is the default level's for a short text, on which the lazy parser would often lose to gzip.
// Below 8 KiB of source code it would save about 1 %, in twice the time.
var shortEffort = prefix.Effort{
	Parser: prefix.Path, Keys: []prefix.Key{{Bytes: 3, Below: 5, SlotsLog: 13},
		{Bytes: 6, SlotsLog: 15}},
	ProvenLog: 14, Beam: prefix.Beam{Bits: 1, Slope: 5, Near: 8, ProvenLengths: 6},
}

// Table has a row for each level. The efforts were tuned on Silesia, source code in five languages, and programs.
var Table = [...]Level{
	0: {Method: method.Stored, BlockSize: 1 * miB, Code: classic.Flat, Bits: 16, Effort: prefix.Effort{
		Parser: prefix.Fast, Keys: []prefix.Key{{Bytes: 6, SlotsLog: 15}},
	}},
	1: {Method: method.Classic, BlockSize: 4 * miB, Code: classic.Tree, Bits: 18, Effort: prefix.Effort{
		Parser: prefix.Fast, Keys: []prefix.Key{{Bytes: 6, SlotsLog: 15}},
	}},
	2: {Method: method.Prefix, IfTuned: method.Classic, BlockSize: 2 * miB, Code: classic.Tree, Bits: 19,
		Effort: prefix.Effort{Parser: prefix.Fast, Keys: []prefix.Key{{Bytes: 6, SlotsLog: 16}}},
	},
	3: {Method: method.Prefix, IfTuned: method.Classic, BlockSize: 2 * miB, Code: classic.Tree, Bits: 20,
		Effort: prefix.Effort{
			Parser: prefix.Lazy, Keys: []prefix.Key{
				{Bytes: 4, Below: 6, SlotsLog: 14}, {Bytes: 6, Below: 9, SlotsLog: 15}, {Bytes: 10, SlotsLog: 15},
			},
			ProvenLog: 14,
		},
	},
	4: {Method: method.Prefix, BlockSize: 2 * miB, Code: classic.Auto, Bits: 20, Effort: prefix.Effort{
		Parser: prefix.Lazy, Keys: []prefix.Key{
			{Bytes: 4, Below: 6, SlotsLog: 15}, {Bytes: 6, Below: 9, SlotsLog: 16}, {Bytes: 10, SlotsLog: 16},
		},
		ProvenLog: 16, TriesNext: true, Cuts: 1,
	}},
	5: {Method: method.Prefix, BlockSize: 4 * miB, Code: classic.Auto, Bits: 20, Effort: prefix.Effort{
		Parser: prefix.Lazy, Keys: []prefix.Key{
			{Bytes: 4, Below: 6, SlotsLog: 15}, {Bytes: 6, Below: 9, SlotsLog: 16}, {Bytes: 10, SlotsLog: 17},
		},
		ProvenLog: 17, TriesNext: true, Cuts: 2,
	}},
	6: {Method: method.Prefix, BlockSize: 4 * miB, Code: classic.Auto, Bits: 20, Effort: prefix.Effort{
		Parser: prefix.Lazy, Keys: []prefix.Key{
			{Bytes: 4, Below: 7, SlotsLog: 17}, {Bytes: 6, Below: 9, SlotsLog: 17}, {Bytes: 9, SlotsLog: 17},
		},
		ProvenLog: 17, TriesNext: true, Cuts: 4, Short: &shortEffort, ShortFrom: 8 * kiB, ShortUpTo: 32 * kiB,
	}},
	7: {Method: method.Prefix, BlockSize: 4 * miB, Code: classic.Auto, Bits: 20, Effort: prefix.Effort{
		Parser: prefix.Path, Keys: []prefix.Key{
			{Bytes: 4, Below: 8, SlotsLog: 17}, {Bytes: 8, SlotsLog: 18},
		},
		ProvenLog: 17, Beam: prefix.Beam{Bits: 0, Slope: 8, Near: 8, ProvenLengths: 6},
	}},
	8: {Method: method.Prefix, BlockSize: 8 * miB, Code: classic.Auto, Bits: 21, Effort: prefix.Effort{
		Parser: prefix.Path, Keys: []prefix.Key{
			{Bytes: 3, Below: 5, SlotsLog: 16}, {Bytes: 5, Below: 8, SlotsLog: 19},
			{Bytes: 8, Below: 16, SlotsLog: 20}, {Bytes: 16, SlotsLog: 19},
		},
		ProvenLog: 18, Beam: prefix.Beam{Bits: 4, Slope: 3, Near: 5, Cuts: 4, ProvenLengths: 16},
	}},
	9: {Method: method.Context, BlockSize: 16 * miB, Code: classic.Auto, Bits: 22, Effort: prefix.Effort{
		Parser: prefix.Path, Keys: []prefix.Key{
			{Bytes: 2, Below: 3, SlotsLog: 18}, {Bytes: 3, Below: 5, SlotsLog: 19},
			{Bytes: 5, Below: 8, SlotsLog: 20}, {Bytes: 8, Below: 16, SlotsLog: 20},
			{Bytes: 16, SlotsLog: 20},
		},
		ProvenLog: 20, Beam: prefix.Beam{Bits: 4, Slope: 4, Near: 4, Cuts: 5, ProvenLengths: 10, ProvenBeyond: 2},
	}},
}

// Settings fills the zero fields of what a caller chose from a level's row.
func Settings(level int, chosen method.Scheme) method.Settings {
	row := &Table[level]
	if chosen.Code != 0 || chosen.Bits != 0 {
		chosen.Method = cmp.Or(chosen.Method, row.IfTuned)
	}
	s := method.Settings{Scheme: method.Scheme{Method: cmp.Or(chosen.Method, row.Method)}}
	if s.Method.Tunable() {
		s.Code, s.Bits = cmp.Or(chosen.Code, row.Code), cmp.Or(chosen.Bits, row.Bits)
	}
	if level >= thoroughFrom {
		s.Search = transform.Thorough
	} else if level >= searchFrom {
		s.Search = transform.Quick
	}
	for s.Method == method.Context && !Table[level].Effort.KnowsContexts() {
		level++
	}
	s.Effort = &Table[level].Effort
	return s
}
