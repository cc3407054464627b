//go:build !purego

package slots

import "golang.org/x/sys/cpu"

// useAVX2 is a variable so that tests can compare the assembly with its twin.
var useAVX2 = cpu.X86.HasAVX2 && cpu.X86.HasBMI1

// fillMany does the work of fill from a place in the span and one in the skeleton, as far as that is quick.
func (d *Decoder) fillMany(span, skeleton []byte, at, from int) (nextAt, nextFrom int) {
	if useAVX2 {
		return fillAVX2(d, span, skeleton, at, from)
	}
	return at, from
}

//go:noescape
func fillAVX2(d *Decoder, span, skeleton []byte, at, from int) (nextAt, nextFrom int)
