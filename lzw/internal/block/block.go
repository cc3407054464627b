package block

import (
	"github.com/plzw/plzw/lzw/internal/fault"
	"github.com/plzw/plzw/lzw/internal/memory"
)

// Slack is the spare capacity after a buffer's bytes that lets the coders move
// whole words near its end.
const Slack = 64

// literals is the number of single bytes, with which every dictionary begins.
const literals = 256

var (
	errCut      = fault.Corrupt("the payload ends too soon")
	errLeftOver = fault.Corrupt("the payload goes on after its last phrase")
	errTooShort = fault.Corrupt("the phrases are shorter than the block")
	errPrefixes = fault.Corrupt("the tiers' prefix lengths are not a complete code")
	errTooLong  = fault.Corrupt("the phrases are longer than the block")
	errIndex    = fault.Corrupt("an index is outside its alphabet")
)

// Resize returns a buffer of size bytes and Slack, reusing buffer's memory if
// it can. The contents are undefined.
func Resize(buffer []byte, size int) []byte { return memory.Sized(buffer, size+Slack)[:size] }

// Options tells an Encoder what to do.
type Options struct {
	Scheme
	// TableLog limits the prefix and context methods to 2^TableLog entries at
	// hand. A smaller table forgets more, but misses the cache less.
	TableLog int
	// Lookahead is how many shorter phrases are weighed against the longest.
	Lookahead int
}

// Encoder keeps the tables that encoding needs. The zero value is ready.
type Encoder struct {
	classic classicEncoder
	prefix  prefixEncoder
	trial   []byte
}

// Encode returns the smallest payload that any of the options gives for data,
// in buffer's memory, and its scheme. If that is Stored, data is its own
// payload. data must have Slack.
func (e *Encoder) Encode(buffer, data []byte, candidates ...Options) ([]byte, Scheme) {
	best, bestSize := Scheme{Method: Stored}, len(data)
	for _, options := range candidates {
		if options.Method == Stored || len(data) <= countSize+1 || options.Method == Classic && incompressible(data) {
			continue
		}
		target := &buffer
		if best.Method != Stored {
			target = &e.trial
		}
		*target = memory.Roomy(*target, len(data)+len(data)/2, len(data)/2)[:0]
		if options.Method == Classic {
			*target, options.Code = e.classic.encode(*target, data, options.Scheme)
		} else {
			*target, options.Code = e.prefix.encode(*target, data, options), Tiered
		}
		if len(*target) < bestSize {
			buffer, best, bestSize = append(buffer[:0], *target...), options.Scheme, len(*target)
		}
	}
	return buffer, best
}

// Decoder keeps the tables that decoding needs. The zero value is ready.
type Decoder struct {
	classic classicDecoder
	prefix  prefixDecoder
	context contextDecoder
}

// Output is the memory that a block is decoded into.
type Output struct {
	// text is the 256 single bytes and then the block, so that a phrase of one
	// byte is copied like any other.
	text []byte
}

// Decode returns the size bytes that a payload stands for, in out's memory.
func (d *Decoder) Decode(out *Output, payload []byte, size int, scheme Scheme) ([]byte, error) {
	out.text = Resize(out.text, literals+size)
	for i := range literals {
		out.text[i] = byte(i)
	}
	var err error
	switch scheme.Method {
	case Classic:
		err = d.classic.decode(out.text, payload, scheme)
	case Prefix:
		err = d.prefix.decode(out.text, payload)
	default:
		err = d.context.decode(out.text, payload)
	}
	return out.text[literals:], err
}

// must stops an encoder that has broken its own invariants, before it can
// write a block that does not decode. No input leads here.
func must(err error) {
	if err != nil {
		panic("lzw: internal error: " + err.Error())
	}
}
