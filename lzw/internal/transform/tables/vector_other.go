//go:build !amd64 || purego

package tables

func merge(span []byte, columns []Column, groups *[maxColumns]queue) bool {
	return mergeGo(span, columns, groups)
}
