package block

import "github.com/plzw/plzw/lzw/internal/fault"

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
func Resize(buffer []byte, size int) []byte {
	if size+Slack > cap(buffer) {
		// Growing by a quarter spares a run of ever larger blocks an allocation each.
		return make([]byte, size, max(size+Slack, cap(buffer)+cap(buffer)/4))
	}
	return buffer[:size]
}

// sized returns a table of n elements with undefined contents, reusing table's
// memory if it can.
func sized[T any](table []T, n int) []T {
	if n > cap(table) {
		return make([]T, n, max(n, cap(table)+cap(table)/2))
	}
	return table[:n]
}

// Options tells an Encoder what to do.
type Options struct {
	Scheme
	// Lookahead is how many shorter phrases are weighed against the longest.
	Lookahead int
}

// Encoder keeps the tables that encoding needs. The zero value is ready.
type Encoder struct {
	classic classicEncoder
	prefix  prefixEncoder
}

// Encode returns the payload for data, in buffer's memory, and its scheme. If
// that is Stored, data is its own payload. data must have Slack.
func (e *Encoder) Encode(buffer, data []byte, options Options) ([]byte, Scheme) {
	scheme := options.Scheme
	switch {
	case scheme.Method == Stored || len(data) <= countSize+1 || scheme.Method == Classic && incompressible(data):
		return buffer, Scheme{Method: Stored}
	case scheme.Method == Classic:
		buffer, scheme.Code = e.classic.encode(buffer[:0], data, scheme)
	default:
		buffer = e.prefix.encode(buffer[:0], data, options)
	}
	if len(buffer) >= len(data) {
		return buffer, Scheme{Method: Stored}
	}
	return buffer, scheme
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
