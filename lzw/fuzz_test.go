package lzw_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"slices"
	"testing"

	"github.com/plzw/plzw/lzw"
)

// fuzzLimit keeps a forged size from slowing the fuzzer down.
const fuzzLimit = 256 * kib

// fuzzFiles runs check on mutated files, as they come and with the checksums
// of their records made right again.
func fuzzFiles(f *testing.F, check func(t *testing.T, packed []byte, forged bool)) {
	for _, s := range specimens(f) {
		if !bytes.Equal(resealed(s.packed), s.packed) {
			f.Fatal("resealing changes a sound file")
		}
		for _, reseal := range []bool{false, true} {
			f.Add(s.packed, reseal)
			f.Add(joined(s.file, padding(2), s.file).packed, reseal)
		}
	}
	f.Add(manyBlocks(1025).packed, true)
	f.Fuzz(func(t *testing.T, packed []byte, reseal bool) {
		if reseal {
			packed = resealed(packed)
		}
		check(t, packed, reseal)
	})
}

// resealed recomputes the checksum of all that looks like a record, whatever
// the values in it.
func resealed(packed []byte) []byte {
	packed = slices.Clone(packed)
	for at := 0; at < len(packed); {
		at += resealRecord(packed[at:])
	}
	return packed
}

// resealRecord returns how many bytes to pass.
func resealRecord(record []byte) int {
	end, after := 1, 0
	varint := func() int {
		value, size := binary.Uvarint(record[min(end, len(record)):])
		end += max(size, 1)
		return int(min(value, 1<<24))
	}
	switch marker := record[0]; {
	case bytes.HasPrefix(record, []byte(lzw.Magic)) && len(record) >= streamHeaderSize:
		record[6] = byte(crc(record[:6]))
		return streamHeaderSize
	case marker >= 0xB0 && marker <= 0xB5: // a block's header in version 1
		end++
		size := varint()
		after = max(size-varint(), 0)
		if marker&1 != 0 {
			varint()
			varint()
			end += 4
		}
		end += 4
	case marker > 0 && marker < 0x80: // a brief header, which has no check
		after = int(marker)
		if marker == 0x7F {
			after = varint()
		}
		varint()
		return end + 4 + after
	case marker >= 0xE0: // a full header
		role, stored := marker>>3&3, marker&4 != 0
		if !stored && role != 2 {
			end++
		}
		size := varint()
		after = size
		if !stored {
			after = varint()
		}
		if role == 1 {
			varint()
			varint()
			end += 4
		}
		for ; size > 0; size -= pieceSize {
			if !stored && size > pieceSize {
				varint()
			}
			end += 8
		}
	case marker == 0xC1 || marker == 0xC2 || marker == 0xC4: // a trailer
		varint()
		varint()
		if marker != 0xC4 {
			end += 8
			for range 2 * min(varint(), 1025) {
				varint()
			}
		}
		after = len(binary.AppendUvarint(nil, uint64(end+4)))
	default:
		return 1
	}
	if end+4 > len(record) {
		return 1
	}
	binary.LittleEndian.PutUint32(record[end:], crc(record[:end]))
	return end + 4 + after
}

func TestResealingGetsPastTheChecksums(t *testing.T) {
	t.Parallel()
	f := textFile(t, 1, 2)
	_, trailer := bounds(f.blocks(t)[1])
	damaged := slices.Clone(f.packed)
	for _, position := range []int{streamHeaderSize - 1, len(damaged) - 2} {
		damaged[position]++
	}
	wantBytes(t, "the stream", resealed(damaged), nil, f.packed)
	damaged[trailer+1]++
	if got := resealed(damaged); got[trailer+1] == f.packed[trailer+1] || bytes.HasSuffix(got, f.packed[len(got)-5:]) {
		t.Error("a changed field did not get a new checksum")
	}
}

func checkFuzzError(t *testing.T, err error) {
	t.Helper()
	if err != nil && !isDamage(err) && !errors.Is(err, lzw.ErrMaxOutput) && !errors.Is(err, lzw.ErrBase) {
		t.Fatalf("undocumented error %v", err)
	}
}

// FuzzStream checks that threads change nothing, and that what a Reader
// accepts, every other way of reading accepts too.
func FuzzStream(f *testing.F) {
	fuzzFiles(f, func(t *testing.T, packed []byte, _ bool) {
		if len(packed) == 0 {
			return
		}
		got, err := readStream(lzw.ReaderConfig{MaxOutput: fuzzLimit}, plainReader{bytes.NewReader(packed)})
		checkFuzzError(t, err)
		threaded, threadedErr := readStream(lzw.ReaderConfig{MaxOutput: fuzzLimit, Threads: 2}, bytes.NewReader(packed))
		wantBytes(t, "with threads", threaded, nil, got)
		if (err == nil) != (threadedErr == nil) || err != nil && err.Error() != threadedErr.Error() {
			t.Fatalf("error %v, but with threads %v", err, threadedErr)
		}
		_, listErr := listBlocks(bytes.NewReader(packed))
		checkFuzzError(t, listErr)
		if err == nil {
			checkReadable(t, file{packed, got})
		}
	})
}

// FuzzIndex checks that a ReaderAt and a Reader never disagree on a byte.
func FuzzIndex(f *testing.F) {
	fuzzFiles(f, func(t *testing.T, packed []byte, _ bool) {
		z, err := openAt(packed)
		checkFuzzError(t, err)
		if err != nil {
			return
		}
		if z.Size() < 0 {
			t.Fatalf("size %d", z.Size())
		}
		indexed, err := io.ReadAll(io.NewSectionReader(z, 0, min(z.Size(), fuzzLimit)))
		checkFuzzError(t, err)
		streamed, _ := readStream(lzw.ReaderConfig{MaxOutput: fuzzLimit}, bytes.NewReader(packed))
		common := min(len(indexed), len(streamed))
		wantBytes(t, "ReaderAt", indexed[:common], nil, streamed[:common])
		if z.Size() > 0 {
			_, err = z.ReadAt(make([]byte, 1), z.Size()-1)
			checkFuzzError(t, err)
		}
	})
}

// FuzzRepair changes any one byte of any data's stream, and wants the data back.
func FuzzRepair(f *testing.F) {
	for level := range uint8(lzw.BestCompression + 1) {
		f.Add(refrain(1, 300*int(level)), level, 3*uint16(level), byte(0x80))
	}
	f.Fuzz(func(t *testing.T, data []byte, level uint8, position uint16, flip byte) {
		var packed bytes.Buffer
		config := lzw.WriterConfig{BlockSize: kib, Rsyncable: level > 127}
		succeed(t, writeParts(must(config.NewWriterLevel(&packed, int(level%10))), data))
		packed.Bytes()[int(position)%packed.Len()] ^= flip
		got, report, err := reported(packed.Bytes())
		wantBytes(t, "Recover", got, err, data)
		if len(report.Losses) > 0 || findings(report) != int(min(flip, 1)) {
			t.Fatalf("%+v", report)
		}
	})
}

// FuzzRecover checks that Recover restores at least what a Reader does, and
// that its losses describe its output.
func FuzzRecover(f *testing.F) {
	fuzzFiles(f, func(t *testing.T, packed []byte, forged bool) {
		config := lzw.ReaderConfig{MaxOutput: fuzzLimit}
		var output bytes.Buffer
		losses, err := config.Recover(&output, bytes.NewReader(packed))
		if err != nil && !errors.Is(err, lzw.ErrHeader) && !errors.Is(err, lzw.ErrMaxOutput) {
			t.Fatalf("undocumented error %v", err)
		}
		streamed, _ := readStream(config, bytes.NewReader(packed))
		if forged && len(losses) > 0 && losses[0].Offset < int64(len(streamed)) {
			// Forged records may make a stream's sound start look like a stray.
			streamed = streamed[:losses[0].Offset]
		}
		if got := output.Bytes(); len(got) > fuzzLimit || !bytes.HasPrefix(got, streamed) {
			t.Fatalf("%d bytes, which do not begin with the Reader's %d", len(got), len(streamed))
		}
		end := int64(len(streamed))
		for _, loss := range losses {
			if loss.Offset < end || loss.Length <= 0 && loss.Length != lzw.UnknownLength {
				t.Fatalf("losses %v after %d sound bytes", losses, len(streamed))
			}
			end = loss.Offset + max(loss.Length, 0)
		}
		if end > int64(output.Len()) {
			t.Fatalf("losses %v in %d bytes", losses, output.Len())
		}
		scanned, err := config.ScanReaderAt(bytes.NewReader(packed), int64(len(packed)))
		checkFuzzError(t, err)
		if err == nil {
			got, err := io.ReadAll(io.NewSectionReader(scanned, 0, scanned.Size()+1))
			checkFuzzError(t, err)
			common := min(len(got), len(streamed))
			wantBytes(t, "a scan", got[:common], nil, streamed[:common])
		}
		wantBytes(t, "the filling", output.Bytes(), nil, zeroed(output.Bytes(), losses...))
	})
}
