//go:build !purego

package tables

import "golang.org/x/sys/cpu"

// useAVX2 is a variable so that tests can compare the assembly with its twin.
var useAVX2 = cpu.X86.HasAVX2 && cpu.X86.HasBMI1

func merge(span []byte, columns []Column, groups *[maxColumns]queue) bool {
	if useAVX2 {
		return mergeAVX2(span, columns, groups)
	}
	return mergeGo(span, columns, groups)
}

//go:noescape
func mergeAVX2(span []byte, columns []Column, groups *[maxColumns]queue) bool
