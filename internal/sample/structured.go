package sample

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"slices"
)

// Letters returns size random letters of an alphabet.
func Letters(seed uint64, alphabet string, size int) []byte {
	rng := rand.New(rand.NewPCG(seed, 3))
	data := make([]byte, size)
	for i := range data {
		data[i] = alphabet[rng.IntN(len(alphabet))]
	}
	return data
}

// Records returns size bytes of JSON lines, in which a few fields vary.
func Records(seed uint64, size int) []byte {
	rng, words := rand.New(rand.NewPCG(seed, 4)), bytes.Fields(Text(seed, 4000))
	var data []byte
	for id := 1000; len(data) < size; id += rng.IntN(3) {
		data = fmt.Appendf(data, `{"id":%d,"user":%q,"status":%d,"path":"/api/%s/%s","millis":%d}`+"\n", id,
			words[rng.IntN(len(words))], 200+rng.IntN(20)/19*204, words[rng.IntN(9)], words[rng.IntN(len(words))],
			rng.IntN(900))
	}
	return data[:size]
}

// X86 returns size bytes that look like x86-64 code: a few dozen instructions
// in random order, among calls and loads that have a few hundred targets.
func X86(seed uint64, size int) []byte {
	rng, others := rand.New(rand.NewPCG(seed, 5)), slices.Collect(slices.Chunk(Random(seed, 120), 3))
	var code []byte
	for len(code) < size {
		switch rng.IntN(8) {
		case 0:
			code = append(code, 0xE8)
		case 1:
			code = append(code, 0x48, 0x8B, 0x05)
		default:
			code = append(code, others[rng.IntN(len(others))]...)
			continue
		}
		code = binary.LittleEndian.AppendUint32(code, uint32(1021*rng.IntN(200)-len(code)-4))
	}
	return code[:size]
}

// ARM64 is like X86, with BL and ADRP instructions.
func ARM64(seed uint64, size int) []byte {
	rng := rand.New(rand.NewPCG(seed, 6))
	var code []byte
	for len(code) < size {
		word := 0xF9400000 + uint32(rng.IntN(40))*0x421
		target := 256 * rng.IntN(200)
		switch rng.IntN(8) {
		case 0, 1:
			word = 0x94000000 | uint32(target-len(code)/4)%(1<<26)
		case 2:
			pages := uint32(target/64-len(code)/4096) % (1 << 21)
			word = 0x90000000 | pages%4<<29 | pages/4<<5
		}
		code = binary.LittleEndian.AppendUint32(code, word)
	}
	return code[:size]
}
