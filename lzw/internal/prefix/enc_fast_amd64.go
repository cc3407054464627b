//go:build !purego

package prefix

import "golang.org/x/sys/cpu"

func (p *fastParser) find(at, stop uint32) (count int, next uint32) {
	if !useAVX2 || !cpu.X86.HasBMI1 || !cpu.X86.HasBMI2 {
		return p.findGo(at, stop)
	}
	return findAVX2(p.parser, &p.batch, at, stop)
}

// findAVX2 is findGo with all its state in registers.
//
//go:noescape
func findAVX2(p *parser, batch *[fastBatch]foundPhrase, at, stop uint32) (count int, next uint32)
