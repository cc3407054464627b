package lzw_test

import (
	"bytes"
	"encoding/hex"
	"slices"
	"testing"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw"
)

var first, second, third = []byte("the first block"), []byte("then the second"), []byte("and then a third one")

// The forger and the Writer were written apart, so each checks the other.
func TestWriterFollowsTheSpecification(t *testing.T) {
	t.Parallel()
	data := sample.Random(1, 1026*kib)
	stored := func(blockSize int, parts ...[]byte) []byte {
		return pack(t, lzw.WriterConfig{Method: lzw.MethodStored, BlockSize: blockSize}, parts...).packed
	}
	wantBytes(t, "nothing", stored(kib), nil, newForger(2, 10).end().packed)
	wantBytes(t, "an index", stored(kib, data), nil, newForger(2, 10).fill(data, kib, sequelEnd).end().packed)
	wantBytes(t, "pieces", stored(600*kib, data), nil, newForger(2, 20).fill(data, 600*kib, sequelEnd).end().packed)

	parts := [][]byte{first, data[:126], data[:127], data[:4096], data[:4097], second}
	f := newForger(2, 14).begin(sequelPause, first).brief(parts[1]).brief(parts[2]).brief(parts[3])
	wantBytes(t, "flushes", stored(16*kib, parts...), nil,
		f.extend(sequelPause, parts[4]).extend(sequelEnd, second).end().packed)

	checkSound(t, pack(t, lzw.WriterConfig{Method: lzw.MethodStored}, parts...))

	example := must(hex.DecodeString("894C5A5702163B" + "E6013043D0C179BE69B9FE19358F50" + "C401160A48A59707"))
	got, err := lzw.Compress(nil, []byte("a"), lzw.DefaultCompression)
	wantBytes(t, "the example", got, err, example)
}

// twoBlocks starts a stream in which another block must follow.
func twoBlocks(version byte) *forger {
	return newForger(version, 10).begin(sequelMore, first).begin(sequelMore, second)
}

func threeBlocks(version byte) *forger { return twoBlocks(version).begin(sequelEnd, third) }

// fullGroup starts a stream with 1,024 blocks.
func fullGroup(version, sequel byte) *forger {
	return newForger(version, 10).fill(make([]byte, 1024), 1, sequel)
}

func flushed() *forger { return newForger(2, 10).begin(sequelPause, first) }

func manyParts(count int) *forger {
	f := newForger(2, 24).begin(sequelPause, first[:1])
	for range count - 1 {
		f.brief(first[:1])
	}
	return f
}

func TestForgerWritesSoundFiles(t *testing.T) {
	t.Parallel()
	inBothVersions(t, func(t *testing.T, version byte) {
		for _, f := range []*forger{
			newForger(version, 10), newForger(version, 24).begin(sequelEnd, first[:1]), threeBlocks(version),
			newForger(version, 10).begin(sequelEnd, make([]byte, kib)),
			newForger(version, 10).begin(sequelPause, first).begin(sequelPause, second),
			fullGroup(version, sequelEnd), fullGroup(version, sequelPause).index().begin(sequelEnd, first),
		} {
			checkSound(t, f.end())
		}
		// The end's footer grows to two bytes among these.
		for count := 50; count < 62; count++ {
			for extra := range 2 {
				checkSound(t, newForger(version, 10).begin(sequelMore,
					make([]byte, 1+100*extra)).fill(make([]byte, count), 1, sequelEnd).end())
			}
		}
	})
	checkSound(t, joined(threeBlocks(1).end(), threeBlocks(2).end(), threeBlocks(1).end()))
	checkSound(t, flushed().brief(second).extend(sequelMore, third).begin(sequelPause, first).brief(third).end())
	checkSound(t, flushed().brief(make([]byte, kib-len(first))).end())
	checkSound(t, fullGroup(2, sequelPause).brief(first).index().begin(sequelEnd, first).end())
	checkSound(t, manyParts(1<<16).end())
}

// forgery is a file that breaks one rule. A rule about the order of records is one
// that only a reader from the front can see.
type forgery struct {
	file
	frontOnly bool
}

func refused(f file) forgery        { return forgery{file: f} }
func refusedInOrder(f file) forgery { return forgery{f, true} }

func forgeries(v byte) map[string]forgery {
	third := func(field string, value ...byte) forgery {
		return refused(twoBlocks(v).with(field, value...).begin(sequelEnd, third).end())
	}
	end := func(field string, value ...byte) forgery { return refused(threeBlocks(v).with(field, value...).end()) }
	shortEnd := func(data []byte, field string, value ...byte) forgery {
		return refused(newForger(v, 10).fill(data, kib, sequelEnd).with(field, value...).end())
	}
	index := func(field string, value ...byte) file {
		return fullGroup(v, sequelMore).with(field, value...).index().begin(sequelEnd, first).end()
	}
	footer := func(footer ...byte) forgery {
		f := threeBlocks(v).end()
		return refused(file{append(f.packed[:len(f.packed)-1], footer...), f.original})
	}
	offset, position, group := len(first)+len(second), len(twoBlocks(v).packed), threeBlocks(v).group
	footerLength := threeBlocks(v).end().packed[len(threeBlocks(v).end().packed)-1]
	placedFirst, unplaced, otherVersion := newForger(v, 10), newForger(v, 10).begin(sequelMore, first), twoBlocks(v)
	placedFirst.blocks, placedFirst.tag, unplaced.blocks, otherVersion.version = 1, crc(first), 0, 3-v
	placedFirst.begin(sequelEnd, first).blocks = 1
	unplaced.begin(sequelEnd, first).blocks = 2
	mislabelled := newForger(v, 10)
	mislabelled.version = 3 - v
	indexed := fullGroup(v, sequelMore).group
	unknownSequel := map[byte]byte{1: 0xB7, 2: 0xEF}[v]

	return map[string]forgery{
		"a block of no bytes":            refused(twoBlocks(v).begin(sequelEnd, nil).end()),
		"a block above the limit":        refused(twoBlocks(v).begin(sequelEnd, make([]byte, kib+1)).end()),
		"an unknown sequel":              third("marker", unknownSequel),
		"a marker of zero":               third("marker", 0),
		"a marker just below":            third("marker", map[byte]byte{1: 0xAF, 2: 0xCE}[v]),
		"a size in a long form":          third("size", 0x80|20, 0),
		"a size of 2^32 more":            third("size", varint(int64(1<<32+20))...),
		"an offset too large":            third("offset", varint(offset+1)...),
		"an offset too small":            third("offset", varint(offset-1)...),
		"an offset of 2^62":              third("offset", varint(int64(1<<62))...),
		"an offset of ten bytes":         third("offset", append(bytes.Repeat([]byte{0x80}, 9), 1)...),
		"a wrong position":               third("position", varint(position-1)...),
		"a wrong tag":                    third("tag", u32(crc(first)+1)...),
		"a placed block at offset 0":     refused(placedFirst.end()),
		"a second block without a place": refused(unplaced.end()),
		"a block of the other version":   refused(otherVersion.begin(sequelEnd, first).end()),
		"a header of the other version":  refused(mislabelled.begin(sequelEnd, first).end()),
		"a block after the last":         refusedInOrder(threeBlocks(v).begin(sequelEnd, first).end()),
		"an end where more must follow":  refusedInOrder(twoBlocks(v).end()),

		"an end's wrong offset":   end("offset", varint(offset+21)...),
		"an end's huge offset":    end("offset", varint(int64(1<<62-1))...),
		"an end's wrong position": end("position", varint(len(threeBlocks(v).packed)-1)...),
		"an end before the file":  end("position", varint(int64(1<<62-1))...),
		"an end at position 0":    end("position", 0),
		"an end's wrong tag":      end("tag", u32(crc(second))...),
		"an end's wrong digest":   refusedInOrder(end("digest", 1, 2, 3, 4).file),
		"an end without listings": refused(threeBlocks(v).with("count", 0).with("list").end()),
		"a listing too few": refused(threeBlocks(v).with("count", 2).with("list",
			listOf(group[1:]...)...).end()),
		"an empty listing": refused(threeBlocks(v).with("count", 4).with("list",
			append(listOf(group...), 0, 0)...).end()),
		"listings out of order": end("list", listOf(group[0], group[2], group[1])...),
		"a listing beyond the file": end("list",
			listOf(group[0], [2]int{lzw.MaxBlockSize, lzw.MaxBlockSize}, group[2])...),
		"a listing beyond 2^32": end("list",
			slices.Concat(listOf(group[:2]...), varint(int64(1<<32+20)), varint(group[2][1]))...),
		"a length beyond 2^32": end("list",
			slices.Concat(listOf(group[:2]...), varint(20), varint(1<<32+int64(group[2][1])))...),
		"sizes moved in the list": end("list",
			listOf(group[0], [2]int{group[1][0] + 1, group[1][1]}, [2]int{group[2][0] - 1, group[2][1]})...),
		"a wrong footer":          footer(footerLength + 1),
		"an unknown trailer":      end("marker", 0xC3),
		"a footer in a long form": footer(0, 0x80|footerLength),

		"a short end after three blocks": refused(threeBlocks(v).trailer(0xC4).file),
		"a full end after one block":     refused(newForger(v, 10).begin(sequelEnd, first).trailer(0xC2).file),
		"a full end after no block":      refused(newForger(v, 10).trailer(0xC2).file),
		"a short end's wrong offset":     shortEnd(first, "offset", 16),
		"a short end's offset of 0":      shortEnd(first, "offset", 0),
		"a short end of 2^32 more":       shortEnd(first, "offset", varint(int64(1<<32+15))...),
		"a varint that does not end":     shortEnd(nil, "offset", bytes.Repeat([]byte{0x80}, 9)...),
		"a short end without its block":  shortEnd(nil, "offset", 1),
		"a short end's wrong position":   shortEnd(first, "position", 7),

		"an index in place of the end": refused(fullGroup(v, sequelEnd).index().file),
		"an early index":               refused(twoBlocks(v).index().begin(sequelEnd, first).end()),
		"a missing index":              refused(fullGroup(v, sequelMore).begin(sequelEnd, first).end()),
		"an index before the end":      refused(fullGroup(v, sequelPause).index().end()),
		"an index after the last":      refusedInOrder(fullGroup(v, sequelEnd).index().begin(sequelEnd, first).end()),
		"an end in place of an index":  refused(index("marker", 0xC2)),
		"an index's wrong tag":         refused(index("tag", 1, 2, 3, 4)),
		"an index's wrong offset":      refused(index("offset", varint(1025)...)),
		"an index's wrong listing": refused(index("list",
			listOf(slices.Concat([][2]int{{2, indexed[0][1]}}, indexed[1:])...)...)),
		"an index of one byte more": refused(fullGroup(v, sequelMore).with("offset", varint(1025)...).
			with("list", listOf(append(indexed[:1023:1023],
				[2]int{2, indexed[1023][1]})...)...).index().begin(sequelPause, first).end()),
		"an index's wrong position": refused(index("position", varint(len(fullGroup(v, sequelMore).packed)-1)...)),
		"an index's wrong digest":   refusedInOrder(index("digest", 1, 2, 3, 4)),
	}
}

func forgeriesOfVersion1() map[string]forgery {
	claim := func(payload int, scheme byte, saving int) forgery {
		f := newForger(1, 10)
		f.changedPayloads = make([]byte, payload)
		return refused(f.with("scheme", scheme).with("saving", varint(saving)...).begin(sequelEnd, first).end())
	}
	continued := newForger(1, 10).begin(sequelPause, first)
	return map[string]forgery{
		"a stored block that saves":       claim(len(first)-1, 0, 1),
		"a method that saves nothing":     claim(len(first), 1, 0),
		"a block without a payload":       claim(0, 1, len(first)),
		"a saving above the block's size": claim(0, 1, len(first)+1),
		"a brief part":                    refused(continued.brief(second).end()),
	}
}

func forgeriesOfVersion2() map[string]forgery {
	// compressed claims a method for the first block, and lengths for its pieces.
	compressed := func(size int, lengths ...int) *forger {
		f, total, pieces := newForger(2, 24), 0, []byte{}
		for i, length := range lengths {
			total += length
			if i < len(lengths)-1 {
				pieces = append(pieces, varint(length)...)
			}
			pieces = append(pieces, make([]byte, 8)...)
		}
		f.changedPayloads = make([]byte, total)
		f.with("marker", 0xE0+sequelPause).with("scheme", 1).with("length", varint(total)...).with("pieces", pieces...)
		return f.begin(sequelPause, make([]byte, size))
	}
	unflushed, orphan, afterIndex := newForger(2, 10).begin(sequelMore, first), newForger(2, 10),
		fullGroup(2, sequelPause).index()
	orphan.group, afterIndex.group = [][2]int{{}}, [][2]int{{}}
	trailing := flushed().brief(second)
	trailing.packed, trailing.group[0][1] = append(trailing.packed, 0xAA), trailing.group[0][1]+1
	padded := flushed()
	padded.changedPayloads = append(masked(second, crc(slices.Concat(first, second))), 0)
	return map[string]forgery{
		"a reserved role": refused(flushed().with("marker", 0xFE).extend(sequelEnd, second).end()),
		"a reserved role at the start": refused(newForger(2, 10).with("marker", 0xFE).begin(sequelEnd,
			first).end()),
		"a byte after a block's parts": refusedInOrder(trailing.end()),
		"a method of zero": refused(newForger(2, 10).with("marker", 0xE2).with("scheme",
			0).with("length", 15).begin(sequelEnd, first).end()),
		"a payload of no bytes":          refused(compressed(100, 0).end()),
		"a first payload of no bytes":    refused(compressed(pieceSize+1, 0, 5).end()),
		"a last payload below zero":      refused(compressed(pieceSize+1, 9, -1).end()),
		"a payload too long":             refused(compressed(8192, 8192+1+16+1).end()),
		"a first payload too long":       refused(compressed(2*pieceSize, pieceSize+32+16+1, 1).end()),
		"a stored part in a coded block": refused(compressed(100, 10).extend(sequelEnd, second).end()),
		"a coded part in a stored block": refused(flushed().with("marker", 0xF2).with("length", 15).extend(sequelEnd,
			second).end()),
		"a stored part that grows": refused(padded.with("marker", 16).brief(second).end()),
		"a brief part of no bytes": refused(compressed(100, 10).with("size", 0).brief(second).end()),
		"a brief part above a piece": refused(compressed(100, 10).with("size",
			varint(pieceSize+1)...).brief(second).end()),
		"a brief payload too long":      refused(compressed(100, 10).with("size", 1).brief(make([]byte, 18)).end()),
		"a brief length in a long form": refused(flushed().with("marker", 0x7F, 126).brief(make([]byte, 126)).end()),
		"a brief length above its limit": refused(newForger(2, 14).begin(sequelPause,
			first).brief(make([]byte, 4097)).end()),
		"a part above the block's limit":   refused(flushed().brief(make([]byte, kib+1-len(first))).end()),
		"a part without a block":           refused(orphan.brief(first).end()),
		"a part without a flush before it": refused(unflushed.extend(sequelEnd, second).end()),
		"a part after the last":            refused(flushed().extend(sequelEnd, second).brief(third).end()),
		"a part after an index":            refused(afterIndex.extend(sequelEnd, first).end()),
		"a part too many":                  refused(manyParts(1<<16 + 1).end()),
	}
}

func TestEveryRuleIsEnforced(t *testing.T) {
	t.Parallel()
	inBothVersions(t, func(t *testing.T, version byte) {
		own := forgeriesOfVersion1
		if version == 2 {
			own = forgeriesOfVersion2
		}
		for _, set := range []map[string]forgery{forgeries(version), own()} {
			for name, f := range set {
				t.Run(name, func(t *testing.T) { checkRefused(t, f) })
			}
		}
	})
}

func checkRefused(t *testing.T, f forgery) {
	t.Helper()
	// Blocks decodes nothing, so it is the container that refuses.
	_, err := listBlocks(bytes.NewReader(f.packed))
	wantError(t, "Blocks", err, lzw.ErrCorrupt)
	for reader, read := range readers {
		got, err := read(f.packed)
		if !bytes.HasPrefix(f.original, got) || !isDamage(err) && (reader != "ReaderAt" || !f.frontOnly) {
			t.Errorf("%s gave %d bytes and error %v", reader, len(got), err)
		}
	}
	if _, report, err := reported(f.packed); err != nil && !isDamage(err) || err == nil && findings(report) == 0 {
		t.Errorf("Recover gave %+v and error %v", report, err)
	}
}

func TestTheLongestPayloadIsAllowed(t *testing.T) {
	t.Parallel()
	const size, longest = 8192, 8192 + 1 + 16
	f := newForger(2, 14).with("marker", 0xE2).with("scheme", 1).with("length", varint(longest)...)
	f.changedPayloads = make([]byte, longest)
	if blocks := f.begin(sequelEnd, make([]byte, size)).end().blocks(t); len(blocks) != 1 {
		t.Errorf("the blocks are %+v", blocks)
	}
}

// A read would have to fetch all that the end claims.
func TestAShortEndCannotClaimAnyLength(t *testing.T) {
	t.Parallel()
	f := newForger(2, 24).begin(sequelPause, first)
	f.packed = append(f.packed, make([]byte, 21*mib)...)
	_, err := openAt(f.end().packed)
	wantError(t, "NewReaderAt", err, lzw.ErrCorrupt)
}

func TestAChecksumCoversItsBlockSoFar(t *testing.T) {
	t.Parallel()
	unchained := flushed()
	unchained.checksum = 0
	packed := unchained.brief(second).end().packed
	for reader, read := range readers {
		_, err := read(packed)
		wantError(t, reader, err, lzw.ErrChecksum)
	}
}
