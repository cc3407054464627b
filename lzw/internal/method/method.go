// Package method lists the compression methods. It is the one place that knows which package
// codes which. Others only ask what a method can do, as by [ID.Compresses].
package method

import (
	"github.com/plzw/plzw/lzw/internal/basics/memory"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
	"github.com/plzw/plzw/lzw/internal/method/classic"
	"github.com/plzw/plzw/lzw/internal/method/prefix"
	v1 "github.com/plzw/plzw/lzw/internal/method/v1"
	"github.com/plzw/plzw/lzw/internal/transform"
)

// ID names a method. Zero is left for callers to mean "not chosen".
type ID uint8

// The methods.
const (
	Stored ID = iota + 1
	Classic
	Prefix
	Context
)

// method is a row of the table.
type method struct {
	name         string
	schemeByte   byte // in a block's header; the first of 64 if the method is tunable
	hasSpans     bool // the method takes transforms, and so has a scheme byte for each edition of the spans
	inflatedByte byte // likewise, if the pieces may also have inflated streams
	tunable      bool // a block chooses its code and its dictionary's size
	code         classic.Code

	encoder       func(*Encoders, Settings) piece.Encoder
	decoder       func(*Decoders, Scheme) piece.Decoder
	version1      func(d *Decoders, s Scheme, text, payload []byte) error
	encoderMemory func(s Settings, blockSize int) int64
	decoderMemory func(s Scheme, blockSize, version int) Memory
}

// table has a row for each ID. The container copies stored bytes by itself, so
// that row has no coders.
var table = [...]method{
	Stored: {name: "stored", schemeByte: 0x00},
	Classic: {
		name: "classic", schemeByte: 0x80, tunable: true,
		encoder: func(e *Encoders, s Settings) piece.Encoder {
			made(&e.classic).Configure(s.Code, s.Bits)
			return e.classic
		},
		decoder: func(d *Decoders, s Scheme) piece.Decoder {
			made(&d.classic).Configure(s.Code, s.Bits)
			return d.classic
		},
		version1: func(d *Decoders, s Scheme, text, payload []byte) error {
			made(&d.classic).Configure(s.Code, s.Bits)
			return d.classic.DecodeVersion1(text, payload)
		},
		encoderMemory: func(s Settings, blockSize int) int64 { return classic.EncoderMemory(blockSize, s.Bits) },
		decoderMemory: func(_ Scheme, blockSize, _ int) Memory {
			return Memory{Fixed: classic.DecoderMemory(blockSize)}
		},
	},
	Prefix:  prefixMethod("prefix", 0x01, false),
	Context: prefixMethod("context", 0x02, true),
}

// prefixMethod returns the row of the prefix method, with or without contexts.
func prefixMethod(name string, schemeByte byte, contexts bool) method {
	return method{
		inflatedByte: schemeByte + 6,
		name:         name, schemeByte: schemeByte, hasSpans: true, code: classic.Tiered,
		encoder: func(e *Encoders, s Settings) piece.Encoder {
			made(&e.prefix).Configure(s.Effort, contexts)
			e.prefix.Flushed = s.Flushed
			e.transform.Method = e.prefix
			e.transform.Search, e.transform.Flushed = s.Search, s.Flushed
			e.transform.BeginBlock()
			return &e.transform
		},
		decoder: func(d *Decoders, s Scheme) piece.Decoder {
			made(&d.prefix).Configure(contexts)
			d.transform.Method, d.transform.Spans = d.prefix, s.Spans
			return &d.transform
		},
		version1: func(d *Decoders, _ Scheme, text, payload []byte) error {
			return made(&d.v1).Decode(text, payload, contexts)
		},
		encoderMemory: func(s Settings, blockSize int) int64 {
			return transform.EncoderMemory(blockSize, s.Search) + s.Effort.Memory(blockSize)
		},
		decoderMemory: func(s Scheme, blockSize, version int) Memory {
			if version == 1 {
				return Memory{Fixed: v1.Memory(blockSize)}
			}
			return Memory{transform.DecoderMemory(blockSize, s.Spans) + prefix.DecoderMemory(blockSize),
				prefix.ListMemory(blockSize)}
		},
	}
}

// Encoders holds an encoder of each method that it has been asked for. The zero value is ready.
type Encoders struct {
	classic    *classic.Encoder
	prefix     *prefix.Encoder
	transform  transform.Encoder
	dictionary *dictionaryEncoder
}

// Decoders holds a decoder of each method that it has been asked for. The zero value is ready.
type Decoders struct {
	classic    *classic.Decoder
	prefix     *prefix.Decoder
	transform  transform.Decoder
	dictionary dictionaryDecoder
	limit      memory.Limit
	v1         *v1.Decoder
}

// made returns *coder, which it allocates on first use.
func made[T any](coder **T) *T {
	if *coder == nil {
		*coder = new(T)
	}
	return *coder
}

// Names returns the methods' names by their IDs.
func Names() []string {
	names := make([]string, len(table))
	for id := range table {
		names[id] = table[id].name
	}
	return names
}

// Compresses reports whether the method has coders.
func (id ID) Compresses() bool { return table[id].encoder != nil }

// Inflates reports whether the method can code the text of deflate streams.
func (id ID) Inflates() bool { return table[id].inflatedByte != 0 }

// Tunable reports whether the method takes a code and a dictionary size.
func (id ID) Tunable() bool { return table[id].tunable }

// Begin returns the encoder for a new block, of a method that Compresses.
func (e *Encoders) Begin(s Settings) piece.Encoder {
	if s.Dictionary == nil {
		return table[s.Method].encoder(e, s)
	}
	coder := made(&e.dictionary)
	coder.all, coder.settings = e, s
	return coder
}

// Begin returns the decoder for a new block, of a method that Compresses.
func (d *Decoders) Begin(s Scheme) piece.Decoder {
	if s.Use == NoDictionary || s.Use == Named {
		return table[s.Method].decoder(d, s)
	}
	coder := &d.dictionary
	coder.all, coder.scheme = d, s
	coder.method = nil
	return coder
}

// DecodeVersion1 fills text from the payload of a whole block of format version 1.
func (d *Decoders) DecodeVersion1(s Scheme, text, payload []byte) error {
	return table[s.Method].version1(d, s, text, payload)
}

// EncoderMemory returns the most bytes that Encoders holds for blocks of blockSize.
func (s Settings) EncoderMemory(blockSize int) int64 {
	if !s.Method.Compresses() {
		return 0
	}
	if d := s.Dictionary; d != nil {
		return table[s.Method].encoderMemory(s, d.Size()+blockSize) + dictionaryEncoderMemory(blockSize, d)
	}
	return table[s.Method].encoderMemory(s, blockSize)
}

// Memory is what a decoder holds.
type Memory struct {
	Fixed   int64 // at most, whatever the payloads
	Growing int64 // at most; it is taken as the payloads need it, within the Limit
}

// DecoderMemory returns what the method's decoder holds for a block of a format version.
func (s Scheme) DecoderMemory(blockSize, version int) Memory {
	if !s.Method.Compresses() {
		return Memory{}
	}
	m := table[s.Method].decoderMemory(s, blockSize, version)
	if version == 1 {
		m.Fixed += 2 * int64(blockSize) // The caller's copy of a payload is a whole block's.
	}
	return m
}

// mostDecoderMemory returns the most bytes that any one method's decoder holds for blocks of blockSize.
func mostDecoderMemory(blockSize int) (most int64) {
	for id := range ID(len(table)) {
		s := Scheme{Method: id, Spans: true}
		old, current := s.DecoderMemory(blockSize, 1), s.DecoderMemory(blockSize, 2)
		most = max(most, old.Fixed, current.Fixed+current.Growing)
	}
	return most
}

// Limit bounds the growing memory of the decoder that Begin has returned.
func (d *Decoders) Limit(limit memory.Limit) {
	d.limit = limit
	if d.prefix != nil {
		d.prefix.Limit(limit)
	}
}
