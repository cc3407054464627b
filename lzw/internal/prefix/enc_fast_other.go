//go:build !amd64 || purego

package prefix

func (p *fastParser) find(at, stop uint32) (count int, next uint32) { return p.findGo(at, stop) }
