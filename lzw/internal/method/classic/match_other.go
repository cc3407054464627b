//go:build !amd64 || purego

package classic

func (d *dictionary) match(text []byte, start int) int { return d.matchGo(text, start) }
