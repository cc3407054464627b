package method

import (
	"errors"
	"fmt"
	"strings"

	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/basics/memory"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
	"github.com/plzw/plzw/lzw/internal/method/prefix"
	"github.com/plzw/plzw/lzw/internal/method/preset"
	"github.com/plzw/plzw/lzw/internal/transform"
	"github.com/plzw/plzw/lzw/internal/transform/filter"
)

// DictionaryUse says what a block of the prefix or context method makes of a preset dictionary.
type DictionaryUse uint8

// The uses.
const (
	NoDictionary DictionaryUse = iota
	// Coded blocks begin with pieces in the dictionary's own codes, which cost nothing to set up. Past
	// preset.MaxText they go on like a Primed block, with those pieces as more of the prelude.
	Coded
	// Primed blocks follow the dictionary's text. That takes time in step with the text.
	Primed
	// Named blocks do without the dictionary, which does not suit them. They still ask for it, so that
	// a reader without it gets none of their stream.
	Named
)

// useFlags are added to the method's scheme byte. A Coded block's is the flag alone.
var useFlags = [...]byte{Coded: 0x20, Primed: 0x20, Named: 0x28}

// parseDictionaryScheme parses a scheme byte that has one of useFlags.
func parseDictionaryScheme(b byte) (Scheme, bool) {
	use := Primed
	switch {
	case b == useFlags[Coded]:
		use, b = Coded, b|table[Prefix].schemeByte
	case b&useFlags[Named] == useFlags[Named]:
		use = Named
	}
	s, err := ParseScheme(b &^ useFlags[use])
	s.Use = use
	return s, err == nil && s.Method.TakesDictionary() && !s.Inflate
}

// TakesDictionary reports whether the method can use a preset dictionary.
func (id ID) TakesDictionary() bool { return id == Prefix || id == Context }

// dictionaryEncoder is the encoder of a block that has a preset dictionary. It chooses the use.
type dictionaryEncoder struct {
	all      *Encoders
	settings Settings
	use      DictionaryUse
	coded    preset.Encoder
	primed   prefix.PrimedEncoder
	method   piece.Encoder // nil until it takes over
	from     int           // where in the block it did
	trial    []byte
}

// A block that the dictionary's codes do not suit tries its method too, if it has leastTrial bytes.
// It is primed for that only if the dictionary is no more than primingRatio times its size.
// These and spansRatio were tuned on slices of logs, tables, prose and programs.
const leastTrial, primingRatio = 128, 16

// dictionaryParsers gives the parser for blocks in a dictionary's codes, by the level's parser.
var dictionaryParsers = [...]preset.Parser{
	prefix.Fast: {Hops: 2},
	prefix.Lazy: {Hops: 4, TriesNext: true},
	prefix.Path: {Hops: 16, Path: true},
}

// spansRatio is how many times the dictionary's size a primed block must have, to be searched for spans.
const spansRatio = 4

// Encode chooses the use by the block's first piece.
func (e *dictionaryEncoder) Encode(dst, text []byte, start, end int) []byte {
	if start == 0 {
		return e.choose(dst, text, end)
	}
	if e.method == nil && end > preset.MaxText {
		e.handOver(Coded, Prefix, text[:start], len(text))
	}
	return e.encode(dst, text, start, end)
}

// choose encodes a block's first piece in the usual way for its size. Where there is a sign that the
// dictionary does harm, it tries the other uses too, and keeps the smallest.
func (e *dictionaryEncoder) choose(dst, text []byte, end int) []byte {
	best, losesSpans := Coded, e.losesSpans(text, end)
	if len(text) > preset.MaxText {
		best = Primed
	}
	payload := e.begin(best, dst, text, end)
	try := func(use DictionaryUse) {
		e.trial = e.begin(use, e.trial[:0], text, end)
		if len(e.trial) < len(payload)-len(dst) {
			best, payload = use, append(payload[:len(dst)], e.trial...)
		}
	}
	unsuited := best == Coded && !e.settings.Flushed && end >= leastTrial &&
		(!e.coded.Suits(text, len(payload)-len(dst)) || isMachineCode(text))
	if unsuited || losesSpans {
		try(Named)
	}
	if unsuited && e.settings.Dictionary.Size() <= primingRatio*end {
		try(Primed)
	}
	switch {
	case best == Coded:
		e.use, e.method = Coded, nil
	case best != e.use: // The method has been begun again since.
		return e.begin(best, payload[:len(dst)], text, end)
	}
	return payload
}

// begin encodes a block's first piece with a use.
func (e *dictionaryEncoder) begin(use DictionaryUse, dst, text []byte, end int) []byte {
	e.use, e.method = use, nil
	if use != Coded {
		e.handOver(use, e.settings.Method, nil, len(text))
	}
	return e.encode(dst, text, 0, end)
}

func (e *dictionaryEncoder) encode(dst, text []byte, start, end int) []byte {
	if e.method != nil {
		return e.method.Encode(dst, text[e.from:], start-e.from, end-e.from)
	}
	e.coded.Dictionary, e.coded.Parser = e.settings.Dictionary, dictionaryParsers[e.settings.Effort.Parser]
	return e.coded.Encode(dst, text, start, end)
}

// losesSpans reports whether a block's first piece has spans, which would not be looked for with the dictionary.
func (e *dictionaryEncoder) losesSpans(text []byte, end int) bool {
	e.all.transform.Search, e.all.transform.Flushed = e.settings.Search, e.settings.Flushed
	return (len(text) <= preset.MaxText || !e.dwarfsDictionary(len(text))) && e.all.transform.FindsSpans(text, end)
}

// isMachineCode reports whether a filter would gain on a text. The dictionary's codes take none.
func isMachineCode(text []byte) bool { return filter.Choose(text, 0) != filter.None }

func (e *dictionaryEncoder) dwarfsDictionary(blockSize int) bool {
	return blockSize >= spansRatio*e.settings.Dictionary.Size()
}

// handOver begins a method, after the block's earlier bytes.
func (e *dictionaryEncoder) handOver(use DictionaryUse, id ID, earlier []byte, blockSize int) {
	// Records and tables, once taken apart, no longer match the dictionary. Only a far larger block gains.
	settings := e.settings
	if use == Coded || use == Primed && !e.dwarfsDictionary(blockSize) {
		settings.Search = transform.NoSearch
	}
	e.method, e.from = table[id].encoder(e.all, settings), len(earlier)
	if use != Named {
		e.primed.Begin(e.all.prefix, e.settings.Dictionary.Text, earlier)
		e.all.transform.Method = &e.primed
	}
}

func (e *dictionaryEncoder) schemeByte() byte {
	if e.use == Coded {
		return useFlags[Coded]
	}
	alone := e.settings
	alone.Dictionary = nil
	return useFlags[e.use] | e.all.SchemeByte(alone)
}

// dictionaryDecoder is the decoder of a Coded or Primed block.
type dictionaryDecoder struct {
	all    *Decoders
	scheme Scheme
	coded  preset.Decoder
	primed prefix.PrimedDecoder
	method piece.Decoder // nil until it takes over
	from   int           // where in the block it did
}

func (d *dictionaryDecoder) Decode(text []byte, start int, payload []byte) error {
	if d.method == nil && d.scheme.Use == Coded && len(text) <= preset.MaxText {
		d.coded.Dictionary = d.scheme.Dictionary
		return d.coded.Decode(text, start, payload)
	}
	if d.method == nil {
		d.method, d.from = table[d.scheme.Method].decoder(d.all, d.scheme), start
		d.primed.Begin(d.all.prefix, d.scheme.Dictionary.Text, text[:start])
		d.all.transform.Method = &d.primed
		d.all.Limit(d.all.limit)
	}
	return d.method.Decode(text[d.from:], start-d.from, payload)
}

// preludeMemory returns what it takes to hold a block behind a dictionary's text.
func preludeMemory(blockSize, textSize int) int64 {
	return memory.Rounded(int64(textSize+blockSize), 1)
}

// dictionaryEncoderMemory returns what a dictionaryEncoder holds beside its method's encoder.
func dictionaryEncoderMemory(blockSize int, d *preset.Dictionary) int64 {
	return preludeMemory(blockSize, d.Size()) + preset.EncoderMemory(blockSize)
}

// DecoderMemory returns the most bytes that any one method's decoder holds for blocks of blockSize.
func (all Dictionaries) DecoderMemory(blockSize int) int64 {
	if len(all) == 0 {
		return mostDecoderMemory(blockSize)
	}
	return mostDecoderMemory(all.MaxSize()+blockSize) + preludeMemory(blockSize, all.MaxSize())
}

// BlockMemory is DecoderMemory for a block of size bytes in a buffer of a capacity, with what its dictionary takes.
func (s Scheme) BlockMemory(size, capacity, version int) Memory {
	switch {
	case s.Use == Coded && size <= preset.MaxText:
		return Memory{}
	case s.Use == Coded || s.Use == Primed:
		m := s.DecoderMemory(s.Dictionary.Size()+capacity, version)
		m.Fixed += preludeMemory(capacity, s.Dictionary.Size())
		return m
	}
	return s.DecoderMemory(capacity, version)
}

// ErrDictionary is documented by package lzw.
var ErrDictionary = errors.New("lzw: missing or wrong dictionary")

// Dictionaries are the preset dictionaries that a reader was given. No two have the same ID.
type Dictionaries []*preset.Dictionary

// Find returns the one with an ID, or nil.
func (all Dictionaries) Find(id uint16) *preset.Dictionary {
	for _, d := range all {
		if d.ID == id {
			return d
		}
	}
	return nil
}

// Missing returns the error for an ID that Find does not find.
func (all Dictionaries) Missing(id uint16) error { return &missingError{id, all} }

// MaxSize returns the size of the largest one's text, or 0.
func (all Dictionaries) MaxSize() (size int) {
	for _, d := range all {
		size = max(size, d.Size())
	}
	return size
}

// missingError is an ErrDictionary. It is an ErrHeader too, as it was to releases without dictionaries.
type missingError struct {
	wanted uint16
	given  Dictionaries
}

func (e *missingError) Error() string {
	needs := fmt.Sprintf("lzw: the data needs dictionary %04x", e.wanted)
	var ids []string
	for _, d := range e.given {
		ids = append(ids, fmt.Sprintf("%04x", d.ID))
	}
	switch len(ids) {
	case 0:
		return needs + ", and none was given"
	case 1:
		return needs + ", but the one given is " + ids[0]
	}
	return needs + ", but those given are " + strings.Join(ids, ", ")
}

func (*missingError) Unwrap() []error { return []error{ErrDictionary, fault.ErrHeader} }
