package lzw

import (
	"github.com/plzw/plzw/lzw/internal/frame"
	"github.com/plzw/plzw/lzw/internal/memory"
	"github.com/plzw/plzw/lzw/internal/method"
	"github.com/plzw/plzw/lzw/internal/piece"
)

// blockEncoder is what a thread needs to encode a block.
type blockEncoder struct {
	methods method.Encoders
	current piece.Encoder
}

// encodeJob is a block on its way out. Each run turns the text that has come
// since the last into a part.
type encodeJob struct {
	settings method.Settings
	text     []byte // the block so far, with piece.Slack: buffer, or a caller's slice
	buffer   []byte
	done     int // how much of text is in earlier parts
	parts    int
	sequel   frame.Sequel
	final    bool // no part will follow this one

	part     frame.Part
	payloads []byte // of part, masked
}

func (j *encodeJob) begin(settings method.Settings) {
	j.settings, j.text, j.done, j.parts, j.part.Checksum = settings, j.buffer[:0], 0, 0, 0
}

func (j *encodeJob) run(e *blockEncoder) {
	p, size := &j.part, len(j.text)-j.done
	*p = frame.Part{
		Continues: j.done > 0, Stored: !j.settings.Method.Compresses(), Sequel: j.sequel,
		Size: size, Checksum: p.Checksum, Pieces: p.Pieces[:0],
	}
	// Room for payloads of any length spares a copy, and costs memory only as far as it is used.
	j.payloads = memory.Reserve(j.payloads, payloadRoom(size), size/3)[:0]
	if !p.Stored && !p.Continues {
		e.current = e.methods.Begin(j.settings)
	}
	for start := j.done; start < len(j.text); start += piece.MaxSize {
		end := min(start+piece.MaxSize, len(j.text))
		p.Checksum = frame.ExtendChecksum(p.Checksum, j.text[start:end])
		p.Pieces = append(p.Pieces, frame.Piece{Size: end - start, Checksum: p.Checksum})
		if !p.Stored {
			at := len(j.payloads)
			j.payloads = e.current.Encode(j.payloads, j.text, start, end)
			seal(&p.Pieces[len(p.Pieces)-1], j.payloads[at:], j.payloads[at:])
		}
	}
	p.PayloadSize = len(j.payloads)
	// A block that may go on keeps its method, for the dictionary can still pay off.
	if p.Stored || !p.Continues && j.final && !p.Saves() {
		j.store()
	} else if !p.Continues {
		p.Scheme = e.methods.SchemeByte(j.settings)
	}
	j.done, j.parts = len(j.text), j.parts+1
}

// payloadRoom returns the capacity in which an encoder can work on the payloads of size bytes.
func payloadRoom(size int) int { return piece.MaxPayload(size) + size/8 + piece.Slack }

// store makes the part's original bytes its payloads.
func (j *encodeJob) store() {
	p := &j.part
	p.Stored, p.PayloadSize, j.payloads = true, p.Size, j.payloads[:p.Size]
	for i := range p.Pieces {
		at, size := i*piece.MaxSize, p.Pieces[i].Size
		seal(&p.Pieces[i], j.payloads[at:at+size], j.text[j.done+at:][:size])
	}
}

// seal masks a piece's payload into dst, and describes it while it is in the cache.
func seal(p *frame.Piece, dst, payload []byte) {
	frame.Mask(dst, payload, p.Checksum)
	p.PayloadSize, p.Locator = len(dst), frame.Locator(dst)
}
