package transform

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw/internal/basics/bitio"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
	"github.com/plzw/plzw/lzw/internal/transform/finder"
)

const kib = 1 << 10

// copier is a method that writes its text as it is.
type copier struct{}

func (copier) Restart() {}

func (copier) Encode(out *bitio.Writer, h piece.History, _ int) { out.Bytes(h.Padded[1+h.Start:]) }

func (copier) Decode(history []byte, start int, in bitio.Reader) error {
	in.Align()
	copy(history[start:], in.Payload[in.Offset/8:])
	return nil
}

func withSlack(data []byte) []byte { return append(piece.Resize(nil, len(data))[:0], data...) }

// encode encodes a block of pieces, and checks that they decode. It returns their payloads.
func encode(t *testing.T, e *Encoder, pieces ...[]byte) (payloads [][]byte) {
	t.Helper()
	block := withSlack(slices.Concat(pieces...))
	restored, d := piece.Resize(nil, len(block)), Decoder{Method: copier{}, Spans: true}
	e.Method = copier{}
	start := 0
	for _, p := range pieces {
		payload := withSlack(e.Encode(nil, block, start, start+len(p)))
		if err := d.Decode(restored[:start+len(p)], start, payload); err != nil {
			t.Fatal(err)
		}
		payloads, start = append(payloads, payload), start+len(p)
	}
	if !bytes.Equal(restored, block) {
		t.Fatal("other bytes came back")
	}
	return payloads
}

// layouts returns the layouts that a search finds in each piece of a block.
func layouts(t *testing.T, e *Encoder, pieces ...[]byte) (found []string) {
	t.Helper()
	for i, payload := range encode(t, e, pieces...) {
		var words []string
		Describe(payload, len(pieces[i]), func(_ int, layout string) { words = append(words, layout) })
		found = append(found, strings.Join(slices.Compact(words), "; "))
	}
	return found
}

func wantLayouts(t *testing.T, got []string, want ...string) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("found %q, want %q", got, want)
	}
}

const stereo = "2 × int16, little-endian"

func Example() {
	block := withSlack(sample.Sound(1, 64*kib))
	e := Encoder{Method: copier{}, Search: Quick}
	payload := withSlack(e.Encode(nil, block, 0, len(block)))
	Describe(payload, len(block), func(_ int, layout string) { fmt.Println(layout) })

	restored := piece.Resize(nil, len(block))
	d := Decoder{Method: copier{}, Spans: true}
	err := d.Decode(restored, 0, payload)
	fmt.Println(len(payload) < len(block)/2, bytes.Equal(restored, block), err)
	// Output:
	// 2 × int16, little-endian
	// true true <nil>
}

func TestEachStretchGetsItsOwnFinder(t *testing.T) {
	mixed := slices.Concat(sample.Text(1, 20*kib), sample.Sound(1, 100*kib), sample.Table(1, 100*kib))
	for _, search := range []Search{Quick, Thorough} {
		got := layouts(t, &Encoder{Search: search}, mixed, sample.Text(2, 50*kib), sample.Random(1, 50*kib))
		wantLayouts(t, got, stereo+"; table, comma-separated", "", "")
	}
	wantLayouts(t, layouts(t, &Encoder{Search: NoSearch}, mixed), "")
}

func TestASpanMustGainInItsPieceAsAWhole(t *testing.T) {
	sound, text := sample.Sound(1, 7*kib), sample.Text(1, 9*kib)
	wantLayouts(t, layouts(t, &Encoder{Search: Quick}, slices.Concat(sound, text)), stereo)
	// Here the text quotes all of the sound, in bits that are too short to be spans or repeats.
	quoting := slices.Concat(sound, text)
	for bit := range slices.Chunk(sound, 500) {
		quoting = slices.Concat(quoting, sample.Text(uint64(len(quoting)), 2500), bit)
	}
	wantLayouts(t, layouts(t, &Encoder{Search: Quick}, quoting), "")
}

func TestAStraySpanDoesNotSlowALargeBlock(t *testing.T) {
	block := piece.Resize(nil, 8<<20)
	end := copy(block, slices.Concat(sample.Sound(1, 7*kib), sample.Text(1, 9*kib)))
	e := Encoder{Search: Quick}
	if !e.FindsSpans(block[:1<<20], end) || e.FindsSpans(block, end) {
		t.Error("a span of 7 KiB must count in a block of 1 MiB, and not in one of 8")
	}
}

// shuffled returns a few bits of a sound in random order. They look like sound, but the dictionary does better.
func shuffled(sound []byte) (data []byte) {
	const bits, size = 16, 64
	for _, b := range sample.Random(1, 1000) {
		data = append(data, sound[int(b)%bits*size:][:size]...)
	}
	return data
}

func TestALayoutIsDroppedWhenItStopsGaining(t *testing.T) {
	sound := sample.Sound(1, 256*kib)
	got := layouts(t, &Encoder{Search: Quick}, sound[:128*kib], sound[128*kib:], shuffled(sound[255*kib:]))
	wantLayouts(t, got, stereo, stereo, "")
}

func TestTheBudgetIsSpentAndEarned(t *testing.T) {
	sound := sample.Sound(1, 64*kib)
	block := withSlack(slices.Concat(sound, sample.Text(1, 64*kib), sample.Sound(2, 64*kib)))
	var s searcher
	s.beginBlock(len(block), Quick)
	s.scene.Budget = -2 * 64 * s.budget.perKiB
	if s.split(block[:64*kib], 0) || s.split(block[:128*kib], 64*kib) {
		t.Error("the search went on in debt")
	}
	if !s.split(block, 128*kib) {
		t.Error("the search did not go on once the debt was paid")
	}
	// A trial that fails is paid for.
	s.beginBlock(len(block), Quick)
	if s.split(withSlack(shuffled(sound[kib:])), 0) || s.scene.Budget > s.budget.opening-finder.MinSpan {
		t.Errorf("shuffled bits were taken apart, or left a budget of %d", s.scene.Budget)
	}
}

func TestASecondCopyOfASpanIsARepeat(t *testing.T) {
	sound := sample.Sound(1, 64*kib)
	payloads := encode(t, &Encoder{Search: Quick}, sound, sound)
	if len(payloads[1]) > 16 {
		t.Errorf("the copy takes %d bytes", len(payloads[1]))
	}
	// Without the first piece, it repeats what is not there.
	d := Decoder{Method: copier{}, Spans: true}
	if err := d.Decode(piece.Resize(nil, len(sound)), 0, payloads[1]); !errors.Is(err, errSpans) {
		t.Errorf("got %v", err)
	}
}

func TestPiecesKeepToTheEditionThatIsCommitted(t *testing.T) {
	track := sample.Track(1, 64*kib)
	for edition, wantSlots := range map[Edition]bool{NoSpans: false, FirstEdition: false, SecondEdition: true} {
		e := Encoder{Search: Quick}
		e.Commit(edition)
		got := layouts(t, &e, track, sample.Sound(1, 64*kib))
		if strings.Contains(got[0], "slots") != wantSlots || (got[1] == "") != (edition == NoSpans) {
			t.Errorf("edition %d has %q", edition, got)
		}
	}
}

// clairvoyant is a method that codes one text in a single byte, as no estimate could foresee.
type clairvoyant struct {
	copier
	known []byte
}

func (c clairvoyant) Encode(out *bitio.Writer, h piece.History, limit int) {
	if bytes.Equal(h.Padded[1+h.Start:], c.known) {
		out.Bytes([]byte{0})
	} else {
		c.copier.Encode(out, h, limit)
	}
}

func TestTheMethodHasTheLastWordOnAFirstPiece(t *testing.T) {
	sound := withSlack(sample.Sound(1, 64*kib))
	e := Encoder{Method: clairvoyant{known: sound}, Search: Quick}
	if payload := e.Encode(nil, sound, 0, len(sound)); len(payload) > 2 || e.Commit(NoSpans) != NoSpans {
		t.Errorf("a payload of %d bytes, or one that claims spans", len(payload))
	}
}

func TestProseWithNumbersLeavesBudgetForWhatFollows(t *testing.T) {
	// Each label is new, so no key has enough values for a column.
	var prose []byte
	for i, word := range bytes.Fields(sample.Text(1, 600*kib)) {
		prose = append(append(prose, word...), ' ')
		if i%8 == 0 {
			prose = fmt.Appendf(prose, "%c%c%c %d ", 'a'+i/8%26, 'a'+i/208%26, 'a'+i/5408%26, i*i%97)
		}
	}
	got := layouts(t, &Encoder{Search: Quick}, prose[:piece.MaxSize], prose[piece.MaxSize:2*piece.MaxSize],
		sample.Sound(1, 64*kib))
	wantLayouts(t, got, "", "", stereo)
}
