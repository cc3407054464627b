package parity

import "github.com/klauspost/reedsolomon"

// rebuild fills in lost data shards from the others. The first data shards are the data. A
// lost shard is empty, and if it is data, has room for size bytes. Enough shards must be left.
//
// The library would invert the whole matrix, which takes longer than the rest of a repair
// and leaves garbage. For a Cauchy matrix there is a formula. Let lost be the numbers of the
// lost data shards, and used those of as many parity shards, and let
//
//	weight(i) = Π (i + lost) / Π (i + used)
//
// without any factor of zero. Then lost shard e is the sum, over the other data shards
// and the used ones, of shard i times weight(i) / (weight(e) × (e + i)).
func rebuild(shards [][]byte, data, size int) {
	var weights [256]byte
	for i := range shards {
		weights[i] = 1
	}
	lost, end := make([]int, 0, 256), data
	for e := range data {
		if len(shards[e]) > 0 {
			continue
		}
		for len(shards[end]) == 0 {
			end++
		}
		for i := range shards {
			weights[i] = product(weights[i], product(max(byte(i^e), 1), reedsolomon.Inv(max(byte(i^end), 1))))
		}
		lost, end = append(lost, e), end+1
	}
	var vectors reedsolomon.LowLevel
	for _, e := range lost {
		clear(shards[e][:size])
	}
	for i, shard := range shards[:end] {
		for _, e := range lost {
			if len(shard) > 0 {
				factor := product(weights[i], reedsolomon.Inv(product(weights[e], byte(e^i))))
				vectors.GalMulSliceXor(factor, shard, shards[e][:size])
			}
		}
	}
	for _, e := range lost {
		shards[e] = shards[e][:size]
	}
}

// product multiplies in the format's field.
func product(a, b byte) (sum byte) {
	const polynomial = 0x1D // without its x^8
	for ; b != 0; b >>= 1 {
		sum ^= a & -(b & 1)
		a = a<<1 ^ polynomial&-(a>>7)
	}
	return sum
}
