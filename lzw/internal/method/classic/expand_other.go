//go:build !amd64 || purego

package classic

func (x *expander) write(text []byte, indices []uint32) bool { return x.writeGo(text, indices) }
