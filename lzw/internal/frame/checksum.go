package frame

import (
	"hash/crc32"
	"sync"
	"sync/atomic"
)

// Checksum returns the CRC-32C of data.
func Checksum(data []byte) uint32 { return ExtendChecksum(0, data) }

// ExtendChecksum returns the Checksum of the bytes that gave sum, followed by data.
//
// Setting up package crc32's fast CRC-32C takes a quarter of a millisecond, which
// is much of a run on one small file. So the process's first bytes go through a plain table.
func ExtendChecksum(sum uint32, data []byte) uint32 {
	if summed.Load() < worthSetUp && summed.Add(int64(len(data))) < worthSetUp {
		return crc32.Update(sum, byteTable(), data)
	}
	return crc32.Update(sum, crc32.MakeTable(crc32.Castagnoli), data)
}

// worthSetUp is about how many bytes the plain table does in the time of the set-up.
const worthSetUp = 64 << 10

// summed counts the bytes that this process has checksummed, until they reach worthSetUp.
var summed atomic.Int64

// byteTable returns CRC-32C's table for one byte at a time. Asking crc32.MakeTable
// for it would start the set-up.
var byteTable = sync.OnceValue(func() *crc32.Table {
	var table crc32.Table
	for i := range table {
		remainder := uint32(i)
		for range 8 {
			remainder = remainder>>1 ^ crc32.Castagnoli&-(remainder&1)
		}
		table[i] = remainder
	}
	return &table
})
