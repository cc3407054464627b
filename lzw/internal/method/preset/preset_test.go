package preset

import (
	"bytes"
	"encoding/binary"
	"slices"
	"testing"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
)

var parsers = []Parser{{Hops: 1}, {Hops: 4, TriesNext: true}, {Hops: 16, Path: true}}

// smallModel has two states, and entries that begin with one another.
func smallModel() Model {
	m := Plain(sample.Records(1, 600))
	m.States = append(m.States, [Uses]Code{AfterPhrase: Fit(&Counts{0: 5, 135: 9, Escape: 1})})
	for i := range 120 {
		m.Entries = append(m.Entries, Entry{uint32(i / 3 * 11), uint16(1 + i%3*5), []uint8{0, 1, KeepState}[i%3]})
	}
	return m
}

// roundTrip codes a text in pieces of a size. Guard pages catch any reach beyond the Slack.
func roundTrip(t *testing.T, d *Dictionary, parser Parser, original []byte, pieceSize int) {
	text, restored := sample.GuardedCopy(t, original, piece.Slack), sample.Guarded[byte](t, len(original)+piece.Slack)
	e, decoder := &Encoder{Dictionary: d, Parser: parser}, Decoder{Dictionary: d}
	for start := 0; start < len(text); start += pieceSize {
		end := min(start+pieceSize, len(text))
		payload := e.Encode(nil, text, start, end)
		err := decoder.Decode(restored[:end], start, append(payload, make([]byte, piece.Slack)...)[:len(payload)])
		if err != nil || !bytes.Equal(restored[:end], text[:end]) || len(payload) > end-start {
			t.Fatalf("%+v, bytes %d to %d: a payload of %d gives other bytes, or %v", parser, start, end, len(payload),
				err)
		}
	}
}

func TestLongestRunsAndPhrases(t *testing.T) {
	noise := sample.Letters(1, "0123456789abcdefghijklmnopqrstuv", MaxText)
	for _, text := range [][]byte{{0}, make([]byte, MaxText), noise} {
		for _, parser := range parsers {
			roundTrip(t, New(Plain(text)), parser, noise, MaxText)
			roundTrip(t, New(Plain(text)), parser, make([]byte, MaxText), MaxText)
		}
	}
}

func TestPayloadsDependOnlyOnTheirBlock(t *testing.T) {
	d, text := New(smallModel()), sample.Records(2, 3000)
	for _, parser := range parsers {
		want := (&Encoder{Dictionary: d, Parser: parser}).Encode(nil, append(text[:999:999], make([]byte, 64)...), 0,
			999)
		used := &Encoder{Dictionary: d, Parser: parser}
		used.base = -3 * MaxText & (1<<32 - 1) // about to wrap
		for range 5 {
			used.Encode(nil, text, 0, 2000)
			if !bytes.Equal(used.Encode(nil, text, 0, 999), want) {
				t.Fatalf("%+v: an earlier block, or the bytes after this one, changed the payload", parser)
			}
		}
	}
}

func TestAPlainDictionaryIsTheEndOfALargeFile(t *testing.T) {
	file := sample.Repeat([]byte("abcdefg"), MaxSize+3)
	whole, _ := Load(file)
	end, _ := Load(file[3:])
	if whole.ID != end.ID || !bytes.Equal(whole.Text, file[3:]) {
		t.Errorf("IDs %04x and %04x, and %d bytes of text", whole.ID, end.ID, whole.Size())
	}
}

// FuzzFile makes the checksum right, so as to reach the tables. Any file that loads must code and decode.
func FuzzFile(f *testing.F) {
	m := smallModel()
	f.Add(m.File(), sample.Records(2, 300), uint8(0))
	f.Add([]byte("any plain text"), []byte("a plain text, a plain text"), uint8(11))
	f.Fuzz(func(t *testing.T, file, text []byte, choice uint8) {
		if end := len(file) - checkSize; end > 0 {
			file = binary.LittleEndian.AppendUint32(slices.Clone(file[:end]), checksum(file[:end]))
		}
		d, err := Load(file)
		if err != nil {
			return
		}
		if isTrained(file) && !bytes.Equal(d.File(), file) {
			t.Fatal("two files have one model")
		}
		roundTrip(t, d, parsers[choice%3], text[:min(len(text), MaxText)], 1+int(choice)*int(choice))
	})
}

// checkTwins holds the assembly, if there is any, to the verdict of plain Go. They get different bytes in
// the Slack, which must never matter, and guard pages after it.
func checkTwins(t *testing.T, d *Dictionary, payload []byte, size int) (sound bool) {
	var texts [2][]byte
	var decoders [2]Decoder
	for i, read := range []func(*Decoder, []byte, int, []byte) error{(*Decoder).readSteps, (*Decoder).readStepsGo} {
		padded := sample.GuardedCopy(t, payload, piece.Slack)
		text := sample.Guarded[byte](t, size+piece.Slack)[:size]
		copy(padded[len(padded):cap(padded)], bytes.Repeat([]byte{byte(-i)}, piece.Slack))
		decoders[i] = Decoder{d, firstContext}
		if read(&decoders[i], text, 0, padded) == nil {
			texts[i] = text
		}
	}
	if !bytes.Equal(texts[0], texts[1]) || texts[0] != nil && decoders[0] != decoders[1] {
		t.Fatalf("the twins differ on %x, for %d bytes", payload, size)
	}
	return texts[0] != nil
}

func TestTwinsAgreeOnDamagedPayloads(t *testing.T) {
	d, sound := New(smallModel()), 0
	text := slices.Concat(sample.Records(2, 200), make([]byte, 50), sample.Repeat(sample.Random(1, 33), 120), d.Text)
	payload := (&Encoder{Dictionary: d, Parser: parsers[1]}).Encode(nil, text, 0, 500)
	for bit := range 8 * len(payload) {
		damaged := slices.Clone(payload)
		damaged[bit/8] ^= 1 << (bit % 8)
		if checkTwins(t, d, damaged, 500) {
			sound++
		}
		checkTwins(t, d, damaged[:1+bit/8], 1+bit)
	}
	if sound == 0 || sound == 8*len(payload) {
		t.Errorf("%d of the damaged payloads decode, so one verdict is never tried", sound)
	}
}

func FuzzDecode(f *testing.F) {
	d, text := New(smallModel()), sample.Records(2, 364)
	for _, parser := range parsers {
		f.Add((&Encoder{Dictionary: d, Parser: parser}).Encode(nil, text, 0, 300), uint16(299))
	}
	f.Fuzz(func(t *testing.T, payload []byte, size uint16) { checkTwins(t, d, payload, 1+int(size)) })
}
