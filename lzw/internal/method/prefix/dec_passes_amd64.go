//go:build !purego

package prefix

import "golang.org/x/sys/cpu"

// useAVX2 is a variable so that tests can compare the assembly with its twins.
var useAVX2 = cpu.X86.HasAVX2 && cpu.X86.HasPOPCNT && cpu.X86.HasBMI1 && cpu.X86.HasBMI2 && cpu.X86.HasLZCNT

// vector is how many steps the assembly takes at once.
const vector = 8

func (d *batchDecoder) measure(r *payloadReader, symbols []byte) {
	done := 0
	if useAVX2 {
		done = len(symbols) &^ (vector - 1)
		measureAVX2(d, r, symbols[:done])
	}
	if done < len(symbols) && !r.overdrawn() {
		d.measureGo(r, symbols[done:], done)
	}
}

func (d *batchDecoder) resolve(count int, end uint32) bool {
	if !useAVX2 {
		return d.resolveGo(count, end)
	}
	ok := resolveAVX2(d, count, end)
	d.resolved = d.measured
	return ok
}

func (d *batchDecoder) copy(count int, text []byte, at uint32, literals []byte) {
	if useAVX2 {
		copyAVX2(d, count, text, at, literals)
	} else {
		d.copyGo(count, text, at, literals)
	}
}

//go:noescape
func measureAVX2(d *batchDecoder, r *payloadReader, symbols []byte)

//go:noescape
func resolveAVX2(d *batchDecoder, count int, end uint32) bool

//go:noescape
func copyAVX2(d *batchDecoder, count int, text []byte, at uint32, literals []byte)
