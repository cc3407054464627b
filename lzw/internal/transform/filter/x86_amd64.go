//go:build !purego

package filter

import "golang.org/x/sys/cpu"

var useAVX2 = cpu.X86.HasAVX2 && cpu.X86.HasPOPCNT && cpu.X86.HasBMI1

func (p *opcodePlaces) list(code []byte, lines int) int {
	if !useAVX2 {
		return p.listGo(code, lines)
	}
	return listOpcodesAVX2(p, code[:lines*lineSize+1])
}

//go:noescape
func listOpcodesAVX2(p *opcodePlaces, code []byte) int
