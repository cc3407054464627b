package parity_test

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"io"
	"slices"
	"testing"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw"
	"github.com/plzw/plzw/lzw/internal/container/layer"
	"github.com/plzw/plzw/lzw/parity"
)

// resealed gives each thing that starts like a packet the right check, so that
// a fuzzer's sizes and counts get past it.
func resealed(file []byte) []byte {
	file = bytes.Clone(file)
	for at := 0; at+18 <= len(file); at++ {
		packet := file[at:]
		size := binary.LittleEndian.Uint32(packet[9:])
		if !layer.BeginsRecord(packet) || size > 2*layer.GroupSize || packet[4]&0x7F == 0 ||
			packet[4]&0x7F > layer.MaxPercent {
			continue
		}
		if n := (layer.Group{Percent: int(packet[4] & 0x7F), Size: int(size)}).Shape().PacketSize(); n <= len(packet) {
			binary.LittleEndian.PutUint32(packet[n-4:], crc32.Checksum(packet[:n-4], crc32.MakeTable(crc32.Castagnoli)))
		}
	}
	return file
}

// wantHarmless holds all that reads a file to what it promises for any input.
func wantHarmless(tb testing.TB, file []byte) {
	mended, report := repair(tb, file)
	if len(mended) > 8*len(file) {
		tb.Fatalf("%d bytes became %d", len(file), len(mended))
	}
	if len(report.Mended)+len(report.Unmended) == 0 && !bytes.Equal(mended, file) {
		tb.Fatal("the file changed, and no damage was reported")
	}
	for _, span := range slices.Concat(report.Mended, report.Unmended) {
		if span.Position < 0 || span.Length < 0 || span.Position+span.Length > int64(len(mended)) {
			tb.Fatalf("%+v is outside the %d bytes", span, len(mended))
		}
	}
	if stripped := must(io.ReadAll(parity.Strip(bytes.NewReader(file)))); len(stripped) > len(file) {
		tb.Fatalf("Strip made %d bytes of %d", len(stripped), len(file))
	}
	config := lzw.ReaderConfig{MaxOutput: mib}
	_, _ = config.Recover(io.Discard, bytes.NewReader(file))
	original, err := config.Decompress(nil, file)
	byIndex, indexErr := readAt(config.NewReaderAt(bytes.NewReader(file), int64(len(file))))
	if err == nil && (indexErr != nil || !bytes.Equal(byIndex, original)) {
		tb.Fatalf("Decompress reads what ReaderAt does not: %v", indexErr)
	}
}

func FuzzRepairer(f *testing.F) {
	stream, _ := stored(1, 300)
	small, larger := protect(stream, 5), protect(bytes.Repeat(stream, 8), 50)
	f.Add(small)
	f.Add(slices.Concat(stream, larger[:1000], larger[1100:], small[3:]))
	f.Fuzz(func(t *testing.T, file []byte) {
		wantHarmless(t, file)
		wantHarmless(t, resealed(file))
	})
}

// forgedPackets returns sound packets of a record that has no data, with junk for their bodies.
func forgedPackets(g layer.Group, from, to int) (file []byte) {
	for index := from; index < to; index++ {
		packet := sample.Random(uint64(index), g.Shape().PacketSize())
		layer.Packet{Record: layer.Record{Group: g}, Index: index}.Seal(packet)
		file = append(file, packet...)
	}
	return file
}

// A fuzzer seldom builds the records of large groups, so this test splices parts of them.
func TestForgedRecords(t *testing.T) {
	t.Parallel()
	stream, _ := stored(1, 3000)
	for seed := range rounds(30) {
		d := newDamager(seed)
		percent := []int{1, 2, 5}[d.IntN(3)]
		var file []byte
		for range 1 + d.IntN(6) {
			g := layer.Group{Percent: percent, Number: []int64{0, 1, 2, 1<<32 - 1}[d.IntN(4)], Size: layer.GroupSize}
			if g.Last = d.IntN(2) == 0; g.Last {
				g.Size += 1 + d.IntN(layer.GroupSize)
			}
			first, sound := d.IntN(g.Shape().Packets()), protect(stream, percent)
			parts := [][]byte{forgedPackets(g, first, first+1+d.IntN(g.Shape().Packets()-first)), stream, sound,
				sound[:d.IntN(len(sound))], sound[d.IntN(len(sound)):], d.junk(d.IntN(sector))}
			file = slices.Concat(file, parts[d.IntN(2)*d.IntN(len(parts))], parts[d.IntN(len(parts))])
		}
		wantHarmless(t, file)
	}
}

// mangled returns a file after a few harms of any size: bytes overwritten, dropped, added, repeated or moved.
func (d damager) mangled(file []byte) []byte {
	for range 1 + d.IntN(4) {
		n := 1 + d.IntN(len(file)>>(1+d.IntN(10))+1)
		at, from := d.IntN(len(file)-n+1), d.IntN(len(file)-n+1)
		// The records are a small share of the file, and matter most.
		if next := bytes.Index(file[at:], []byte("\x89LZP")); next >= 0 && d.IntN(2) == 0 {
			at = min(max(at+next-d.IntN(n), 0), len(file)-n)
		}
		switch d.IntN(5) {
		case 0:
			file = d.overwritten(file, n, at)
		case 1:
			file = dropped(file, at, n)
		case 2:
			file = d.added(file, at, n)
		case 3:
			file = slices.Concat(file[:at], file[from:from+n], file[at:])
		default:
			file = slices.Concat(file[:at], file[from:from+n], file[at+n:])
		}
	}
	return file
}

func TestAnyDamageGivesNoWrongByte(t *testing.T) {
	t.Parallel()
	for size, count := range map[int]int{20 * kib: rounds(100), 300 * kib: rounds(30), 26 * mib: rounds(2)} {
		if size > mib && testing.Short() {
			continue
		}
		original := sample.Random(1, size)
		file := protect(inBlocks(original, max(size/100, kib)), 5)
		for seed := range count {
			what, damaged := fmt.Sprintf("%d bytes, seed %d", size, seed), newDamager(seed).mangled(file)
			if size < mib {
				wantHarmless(t, damaged)
			}
			mended, report := repair(t, damaged)
			if _, err := lzw.Decompress(nil, mended); err == nil && len(report.Unmended) == 0 &&
				!bytes.Equal(bytes.TrimRight(mended, "\x00"), file) {
				t.Fatalf("%s passes for mended, with %+v", what, report)
			}
			wantNoWrongByte(t, what, bytes.NewReader(mended), original)
		}
	}
}
