//go:build !amd64 || purego

package filter

func (p *opcodePlaces) list(code []byte, lines int) int { return p.listGo(code, lines) }
