package frame

import (
	"bytes"
	"errors"
	"io"
	"strings"

	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/container/layer"
)

// certainAfter is how many bytes follow a payload, at least, without a wait for
// the writer: a block and an end, nothing, or an end.
var certainAfter = [...]int{More: 32, Pause: 0, End: minTrailerSize}

// Reader walks the records of streams from the front, and checks all but the
// payloads. It reads no byte beyond the stream that it is in.
type Reader struct {
	// OnNote, if it is not nil, is given each note that the Reader passes.
	OnNote NoteFunc

	input
	Header
	ledger    Ledger
	block     Tally
	part      Part
	unread    int   // bytes of the part's payloads
	passed    int64 // original bytes of all the parts so far
	expected  []byte
	isCompact bool
}

// Parts yields the parts of all the streams, and then any error. The caller passes each one's payloads.
//
//nolint:errorlint // The Reader returns io.EOF itself.
func (r *Reader) Parts(yield func(*Part, error) bool) {
	err := r.Begin()
	if err == io.EOF {
		err = io.ErrUnexpectedEOF
	}
	for err == nil {
		var part *Part
		if part, err = r.Next(); err == io.EOF {
			err = r.BeginNext()
		} else if err == nil && !yield(part, nil) {
			return
		}
	}
	if err != io.EOF {
		yield(nil, err)
	}
}

// Reset makes r read from source, and keeps its memory.
func (r *Reader) Reset(source io.Reader) {
	r.input = input{source: layer.NewSource(source), buffer: r.buffer}
	r.unread, r.passed = 0, 0
}

// Reads reports whether source is the one that r was last Reset to.
func (r *Reader) Reads(source io.Reader) bool { return r.source.Is(source) }

// Consumed returns how many compressed bytes r has passed, but for the records among a parity layer's data.
func (r *Reader) Consumed() int64 { return r.consumed }

// Seekable reports whether the source can seek. Such a source has all its
// bytes at hand, so reading ahead in it never waits on a writer.
func (r *Reader) Seekable() bool { return r.source.Skip(0) }

// Begin reads a stream's header, after any notes. It returns io.EOF if the input has no stream.
func (r *Reader) Begin() error {
	return r.pastNotes(r.begin(), func() error { return r.beginNext(HeaderSize) })
}

// begin reads a stream's header, unless it finds a note.
func (r *Reader) begin() error {
	err := r.fill(HeaderSize, HeaderSize)
	if err != nil && r.source.Ended() {
		switch start := string(r.ahead[:min(len(r.ahead), len(Magic))]); {
		case start == "":
			return io.EOF
		case !strings.HasPrefix(Magic, start):
			return errNoMagic
		}
	}
	if err != nil {
		return err
	}
	if r.enterLayer() {
		return unexpectedEOF(r.begin())
	}
	if bytes.HasPrefix(r.ahead, []byte(NotePrefix)) {
		return errAtNote
	}
	r.ledger.Reset()
	r.block = Tally{Sequel: Pause}
	r.isCompact = isCompact(r.ahead)
	if r.isCompact {
		r.Header = compactHeader
		return nil
	}
	r.Header, err = ParseHeader(r.ahead)
	r.consume(HeaderSize)
	return err
}

// BeginNext passes any zero padding and notes after a stream, and reads the next
// one's header. It returns io.EOF if there is none.
func (r *Reader) BeginNext() error {
	next := func() error { return r.beginNext(paddingChunk) }
	return r.pastNotes(next(), next)
}

// beginNext is like begin after any zeros, of which it reads up to step at a time.
func (r *Reader) beginNext(step int) error {
	if err := r.beginInLayer(); err != io.EOF { //nolint:errorlint // It returns io.EOF itself.
		return err
	}
	end := r.here()
	if err := r.skipZeros(step); err != nil {
		return err
	}
	start := r.here()
	err := r.begin()
	if errors.Is(err, errNoMagic) {
		return end.Damage(refusal("trailing bytes after the end of the stream"))
	} else if errors.Is(err, fault.ErrHeader) {
		return start.Damage(err)
	}
	return err
}

// BeginAfterPadding is like Begin after any zeros. Unlike BeginNext, it never reads beyond the header.
func (r *Reader) BeginAfterPadding() error {
	if err := r.skipZeros(HeaderSize); err != nil {
		return err
	}
	return r.Begin()
}

// Next returns the header of the stream's next part, which is valid until the
// next call, or io.EOF after the stream's end. The caller then takes all its
// payloads with ReadPayloads or SkipPayloads.
func (r *Reader) Next() (*Part, error) {
	if r.isCompact {
		return r.nextCompact()
	}
	for {
		if err := r.fill(1, max(minBriefLength, certainAfter[r.block.Sequel])); err != nil {
			return nil, err
		}
		switch marker := r.ahead[0]; {
		case marker == indexMarker && r.ledger.IndexDue() && r.block.Sequel != End:
			if err := r.expect(r.ledger.AppendIndex(r.expected[:0])); err != nil {
				return nil, err
			}
			r.block.Sequel = More // An index stands only between two blocks.
		case IsTrailerMarker(marker) && r.block.Sequel != More:
			if err := r.expect(r.ledger.AppendEnd(r.expected[:0])); err != nil {
				return nil, err
			}
			return nil, io.EOF
		case IsTrailerMarker(marker):
			return nil, r.corrupt("a block is missing before the trailer")
		default:
			return &r.part, r.readPart()
		}
	}
}

func (r *Reader) readPart() error {
	p := &r.part
	for {
		f := fields{record: r.ahead}
		f.part(p)
		if f.err == nil {
			break
		} else if f.needed == 0 {
			return r.corrupt("a block's header is damaged, or exceeds the block size limit")
		}
		if err := r.fill(f.needed, f.certain); err != nil {
			return err
		}
	}
	switch {
	case p.Size > r.SizeLimit():
		return r.corrupt("a block exceeds the stream's block size limit")
	case p.Version != r.Version || !p.Continues && !r.Fits(p):
		return r.corrupt("a block's header is damaged, or is of another format version")
	case p.Continues && !r.block.Admits(p, r.SizeLimit()):
		return r.corrupt("a block's header is damaged, or continues a block that it cannot")
	case !p.Continues && !r.expectsBlock(p):
		return r.corrupt("a block is missing, repeated or out of order")
	case !p.Continues && r.CheckNeeds(p) != nil:
		return r.here().Damage(r.CheckNeeds(p))
	}
	r.passHeader(p)
	return nil
}

// passHeader consumes a part's header, which has been checked.
func (r *Reader) passHeader(p *Part) {
	for i := range p.Pieces {
		p.Pieces[i].Position = r.FilePosition(r.consumed + int64(p.Pieces[i].At))
	}
	p.Stream = r.Header
	r.consume(p.HeaderSize)
	r.passed += int64(p.Size)
	r.ledger.Add(p)
	r.block.Add(p)
	r.unread = p.PayloadSize
}

func (r *Reader) expectsBlock(first *Part) bool {
	return first.Place == r.ledger.Place && (first.Offset == 0 || first.Tag == r.ledger.Tag) &&
		r.block.Sequel != End && !r.ledger.IndexDue()
}

// expect reads a trailer, which must equal want.
func (r *Reader) expect(want []byte) error {
	r.expected = want
	err := r.fill(len(want), len(want))
	got := r.ahead[:min(len(r.ahead), len(want))]
	if !bytes.HasPrefix(want, got) {
		return r.corrupt("the trailer is damaged or does not match the blocks before it")
	}
	r.consume(len(got))
	return err
}

// Unread returns how many bytes of the current part's payloads are still to be read.
func (r *Reader) Unread() int { return r.unread }

// ReadPayloads appends the next bytes of the current part's payloads, still
// masked, to dst, which must have room for all of them and piece.Slack. It waits
// for needed bytes, and takes as many more as come with them.
func (r *Reader) ReadPayloads(dst []byte, needed int) ([]byte, error) {
	after := certainAfter[r.block.Sequel]
	if r.isCompact {
		after = 0
	}
	n, err := r.read(dst[len(dst):len(dst)+r.unread], needed, after)
	r.unread -= n
	return dst[:len(dst)+n], err
}

// ReadSome fills dst with the next bytes of the current part's payloads, still masked.
func (r *Reader) ReadSome(dst []byte) error {
	n, err := r.read(dst, len(dst), 0)
	r.unread -= n
	return err
}

// SkipSome passes the next n bytes of the current part's payloads.
func (r *Reader) SkipSome(n int) error {
	r.unread -= n
	return r.skip(n)
}

// SkipPayloads passes the current part's payloads.
func (r *Reader) SkipPayloads() error { return r.SkipSome(r.unread) }

func (r *Reader) corrupt(cause string) error { return corruptAt(r.here(), cause) }

// here returns the place in the file that r has come to.
func (r *Reader) here() Place { return Place{r.passed, r.FilePosition(r.consumed)} }

func corruptAt(place Place, cause string) error { return place.Damage(fault.Corrupt(cause)) }

// Damage returns err with this place in the file.
func (p Place) Damage(err error) error {
	return &fault.DamageError{Position: p.Position, Offset: p.Offset, Err: err}
}
