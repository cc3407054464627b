//go:build !amd64 || purego

package pattern

func (*packer) packMany([]Packed, []int64) int { return 0 }
