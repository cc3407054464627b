package parity

import (
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/klauspost/reedsolomon"

	"github.com/plzw/plzw/lzw/internal/basics/memory"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
	"github.com/plzw/plzw/lzw/internal/container/frame"
	"github.com/plzw/plzw/lzw/internal/container/layer"
)

// code is the Reed-Solomon code of the format, for the numbers of shards that it was last asked for.
type code struct {
	reedsolomon.Encoder
	data, parity int
}

func (c *code) sized(data, parity int) reedsolomon.Encoder {
	if c.data != data || c.parity != parity {
		encoder, err := reedsolomon.New(data, parity,
			reedsolomon.WithCauchyMatrix(), reedsolomon.WithMaxGoroutines(1), reedsolomon.WithInversionCache(false))
		must(err)
		*c = code{encoder, data, parity}
	}
	return c.Encoder
}

// must is for the library's errors, which are all of counts and sizes that a layer.Shape rules out.
func must(err error) {
	if err != nil {
		panic(fmt.Sprintf("parity: a group's shape is invalid: %v", err))
	}
}

// coder computes records from slices, and slices from records.
type coder struct {
	stripeCode, tableCode code
	shards                [][]byte
	table                 []byte
	padded                []byte // the last slice, if it is short, and then a slice of zeros
}

// cut returns a group's data in slices.
func cut(data []byte, s layer.Shape) [][]byte { return slices.Collect(slices.Chunk(data, s.SliceSize)) }

func digestOf(slices [][]byte) (digest uint32) {
	for _, slice := range slices {
		digest = piece.ExtendChecksum(digest, slice)
	}
	return digest
}

// sliceChecksum has another polynomial than a digest, so that each can vouch for what the other has found.
func sliceChecksum(slice []byte) uint32 { return frame.Locator(slice) }

// encode returns the bytes of a record, in buffer's memory if they fit.
func (c *coder) encode(buffer []byte, r layer.Record, slices [][]byte) []byte {
	s := r.Shape()
	record := memory.Sized(buffer, r.RecordSize())
	packet := func(index int) []byte { return record[index*s.PacketSize():][:s.PacketSize()] }

	for stripe := range s.Stripes {
		shards := c.dataShards(s, stripe, slices)
		for row := range s.ParityRows {
			_, parity := s.Body(packet(s.PacketOf(stripe, row)))
			shards = append(shards, parity)
		}
		c.shards = shards
		must(c.stripeCode.sized(s.DataRows, s.ParityRows).Encode(shards))
	}

	c.table = memory.Sized(c.table, s.SharesNeeded*s.ShareSize)
	table := c.table
	clear(table)
	for i, slice := range slices {
		binary.LittleEndian.PutUint32(table[layer.ChecksumSize*i:], sliceChecksum(slice))
	}
	shares := c.shards[:0]
	for index := range s.Packets() {
		share, _ := s.Body(packet(index))
		table = table[copy(share, table):]
		shares = append(shares, share)
	}
	c.shards = shares
	must(c.tableCode.sized(s.SharesNeeded, s.Packets()-s.SharesNeeded).Encode(shares))

	for index := range s.Packets() {
		layer.Packet{Record: r, Index: index}.Seal(packet(index))
	}
	if r.Last {
		r.Layer().AppendFooter(record[:len(record)-layer.FooterSize])
	}
	return record
}

// dataShards returns a stripe's slices, padded with zeros to one size and number. A lost one stays nil.
func (c *coder) dataShards(s layer.Shape, stripe int, slices [][]byte) [][]byte {
	c.padded = memory.Sized(c.padded, 2*s.SliceSize)
	clear(c.padded)
	short, zeros := c.padded[:s.SliceSize], c.padded[s.SliceSize:]
	shards := c.shards[:0]
	for row := range s.DataRows {
		switch i := row*s.Stripes + stripe; {
		case i >= len(slices):
			shards = append(shards, zeros)
		case slices[i] != nil && len(slices[i]) < s.SliceSize:
			copy(short, slices[i])
			shards = append(shards, short)
		default:
			shards = append(shards, slices[i])
		}
	}
	return shards
}

// decodeTable returns the table of the slices' checksums, or nil if too few packets are
// left. A lost packet is nil. The table is valid until the next call, or encode.
func (c *coder) decodeTable(s layer.Shape, packets [][]byte) []byte {
	c.table = memory.Sized(c.table, s.SharesNeeded*s.ShareSize)
	shares, have := c.shards[:0], 0
	for index, packet := range packets {
		var share []byte
		if packet != nil {
			share, _ = s.Body(packet)
			have++
		}
		if index < s.SharesNeeded {
			share = append(c.table[index*s.ShareSize:][:0], share...)
		}
		shares = append(shares, share)
	}
	c.shards = shares
	if have < s.SharesNeeded {
		return nil
	}
	rebuild(shares, s.SharesNeeded, s.ShareSize)
	return c.table
}

// decodeStripe returns all of a stripe's slices, padded. It must have lost no more than it has packets.
func (c *coder) decodeStripe(s layer.Shape, stripe int, slices, packets [][]byte) [][]byte {
	shards := c.dataShards(s, stripe, slices)
	for row, shard := range shards {
		if shard == nil {
			shards[row] = make([]byte, 0, s.SliceSize)
		}
	}
	for row := range s.ParityRows {
		var parity []byte
		if packet := packets[s.PacketOf(stripe, row)]; packet != nil {
			_, parity = s.Body(packet)
		}
		shards = append(shards, parity)
	}
	c.shards = shards
	rebuild(shards, s.DataRows, s.SliceSize)
	return shards[:s.DataRows]
}
