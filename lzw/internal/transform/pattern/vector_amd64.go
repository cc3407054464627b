//go:build !purego

package pattern

import "golang.org/x/sys/cpu"

// useAVX2 is a variable so that tests can compare the assembly with its twin.
var useAVX2 = cpu.X86.HasAVX2

// packMany is like pack, but stops where it is no longer quick, and returns how far it has come.
func (k *packer) packMany(cells []Packed, numbers []int64) int {
	if useAVX2 {
		return packAVX2(k, cells, numbers)
	}
	return 0
}

//go:noescape
func packAVX2(k *packer, cells []Packed, numbers []int64) (done int)
