package transform

import (
	"github.com/plzw/plzw/lzw/internal/basics/bitio"
	"github.com/plzw/plzw/lzw/internal/transform/filter"
)

// opening is a payload's first field, in unary.
type opening int

const (
	unchanged opening = iota
	filteredX86
	filteredARM64 // two bits follow, for the instructions' alignment
	restart       // the plain bytes follow, and the dictionary starts again after them
)

func (o opening) write(out *bitio.Writer) { out.Unary(int(o), int(restart)) }

func readOpening(in *bitio.Reader) opening { return opening(in.Unary(int(restart))) }

// Plain is the [piece.Encoder] that gives each piece as its plain bytes. It
// serves noise in a block that cannot be stored, for any method that takes transforms.
type Plain struct{}

// Encode appends the payload of the piece text[start:end] to dst.
func (Plain) Encode(dst, text []byte, start, end int) []byte {
	out := bitio.Writer{Payload: dst, Offset: 8 * uint64(len(dst))}
	restart.write(&out)
	out.Bytes(text[start:end])
	return out.Payload
}

func writeFilter(out *bitio.Writer, f filter.Filter) {
	switch f {
	case filter.None:
		unchanged.write(out)
	case filter.X86:
		filteredX86.write(out)
	default:
		filteredARM64.write(out)
		out.Bits(int(f-filter.ARM64), 2)
	}
}

// readFilter reads the rest of an opening other than restart.
func readFilter(in *bitio.Reader, o opening) filter.Filter {
	switch o {
	case unchanged:
		return filter.None
	case filteredX86:
		return filter.X86
	}
	return filter.ARM64 + filter.Filter(in.Bits(2))
}
