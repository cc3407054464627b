//go:build !amd64 || purego

package pattern

func (*shortPattern) numbers(*Batch, []int64) int { return 0 }

func (*longPattern) packMany([]Packed, []int64) int { return 0 }
