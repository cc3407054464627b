//go:build !amd64 || purego

package phasein

func (t *treeTable) read(buffer []byte, offset uint64, values []uint32, n uint32, longest int) (int, uint64) {
	return t.readGo(buffer, offset, values, n, longest)
}
