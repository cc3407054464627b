package stream

import (
	"cmp"
	"io"

	"github.com/plzw/plzw/lzw/internal/basics/memory"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
	"github.com/plzw/plzw/lzw/internal/container/block"
	"github.com/plzw/plzw/lzw/internal/container/frame"
)

// This file is the input side of a Reader: it reads records, and gathers the
// parts of each block into a job.

// decodeJob is a block on its way in.
type decodeJob struct {
	block.Text
	size, length int           // of the parts so far
	pieces       []frame.Piece // with At counted in payloads
	payloads     []byte        // as far as they have been read
	decoded      int           // how many of the pieces are
	source       Source
	passed       int // original bytes that a bypass is to give, in the place of pieces
	handed       int // original bytes that have gone out
	err          error
}

// hasWork reports whether there is a job, and it has a piece to decode.
func (j *decodeJob) hasWork() bool { return j != nil && j.decoded < len(j.pieces) }

// missing returns how many bytes of the next piece's payload are still to be read.
func (j *decodeJob) missing() int { return j.pieces[j.decoded].End() - len(j.payloads) }

// Run decodes all the pieces whose payloads are there.
func (j *decodeJob) Run(d *block.Decoder, stop piece.Stop) {
	for j.err == nil && j.hasWork() && j.missing() <= 0 {
		j.decodeMore(d, piece.MaxSize)
		j.err = cmp.Or(j.err, stop.Err())
	}
}

// decodeMore decodes the pieces whose payloads are there, until it has made size bytes or more.
func (j *decodeJob) decodeMore(d *block.Decoder, size int) {
	j.Reserve(j.size)
	pieces, _ := frame.Prefix(j.pieces[j.decoded:], size)
	count, err := j.Decode(d, pieces, j.payloads)
	j.decoded, j.err = j.decoded+count, err
}

// add lists a part's pieces, and makes room for their payloads.
func (j *decodeJob) add(part *frame.Part) {
	if !j.hasWork() {
		j.pieces, j.payloads = j.pieces[:0], j.payloads[:0]
		j.decoded = 0
	}
	have := len(j.payloads)
	for _, p := range part.Pieces {
		p.At += have - part.HeaderSize
		j.pieces = append(j.pieces, p)
	}
	j.size, j.length = j.size+part.Size, j.length+part.PayloadSize
	if length := have + part.PayloadSize + piece.Slack; length > cap(j.payloads) {
		// Room for any payload spares the later blocks a larger buffer.
		room := max(length, j.Room(part.Size)+piece.Slack, min(2*have, block.MaxPayloads(frame.MaxBlockSize)))
		grown := memory.Reserve[byte](nil, room, length)
		j.payloads = grown[:copy(grown, j.payloads)]
	}
}

// shouldFetch reports whether to read on before anything is decoded or collected.
func (z *Reader) shouldFetch() bool {
	switch {
	case z.fetchErr != nil:
		return false
	case z.jobs.Empty() && !z.open.hasWork():
		return true
	case z.jobs.Threads() == 1 || z.jobs.Full():
		return false
	case z.sequel == frame.End && z.open.hasWork() && z.open.Offset == 0:
		return false // An input of one block needs no goroutine.
	case z.seekable || z.sequel == frame.More:
		return true
	}
	// Reading past a flush or an end could block while finished data waits here.
	// The last block's own payloads are on their way, though.
	return z.sequel == frame.End && z.open.hasWork() && !z.jobs.Empty()
}

// fetch takes one step through the input.
func (z *Reader) fetch() error {
	switch {
	case z.between:
		return z.beginNextStream()
	case z.waiting != nil:
		return z.admit()
	case z.open != nil && (z.sequel != frame.Pause || z.frames.Unread() > 0):
		return z.fetchPayloads()
	}
	z.away()
	part, err := z.frames.Next()
	z.jobs.Back()
	if err == nil {
		err = z.CheckOutput(z.fetched, int64(part.Size))
	}
	if err != nil || !part.Continues {
		z.closeBlock()
	}
	switch {
	case err == io.EOF: //nolint:errorlint // Next returns io.EOF itself.
		z.between, z.sequel = true, frame.End
	case err != nil:
		return err
	default:
		z.waiting = part // for room in the queue, which closeBlock may have filled
	}
	return nil
}

// admit adds the waiting part to the open block, or begins one with it.
func (z *Reader) admit() error {
	part := z.waiting
	if z.bypass.Source != nil {
		z.count(part)
		z.pass()
		return z.fetchErr
	}
	if !part.Continues {
		j := z.jobs.Prepare()
		*j = decodeJob{Text: j.Text, pieces: j.pieces[:0], payloads: j.payloads, source: &z.inOrder}
		if err := j.Begin(part, z.fetched, j.Bytes, &z.Config); err != nil {
			return err
		}
		z.open = j
	}
	// Threads are used only where the worst case fits, so this refuses a block only if there is one.
	size, length := z.open.size+part.Size, z.open.length+part.PayloadSize
	var held int64
	if !z.open.IsOriginal() {
		held = z.inOrder.Memory(part, size)
	}
	if err := z.open.Admit(size, length, held); err != nil {
		z.closeBlock()
		return err
	}
	z.open.add(part)
	z.count(part)
	return nil
}

// count ends the wait of a part.
func (z *Reader) count(part *frame.Part) {
	z.waiting, z.sequel = nil, part.Sequel
	z.fetched += int64(part.Size)
}

// fetchPayloads reads the rest of the current part, and submits the block if it ends there.
func (z *Reader) fetchPayloads() (err error) {
	z.away()
	z.open.payloads, err = z.frames.ReadPayloads(z.open.payloads, z.frames.Unread())
	z.jobs.Back()
	if err != nil || z.sequel != frame.Pause {
		z.closeBlock()
	}
	return err
}

// closeBlock leaves what remains of the open block to the pipeline.
func (z *Reader) closeBlock() {
	if z.open.hasWork() {
		z.jobs.Submit(false)
	} else {
		z.jobs.Drop()
	}
	z.open = nil
}

func (z *Reader) beginNextStream() error {
	begin := z.frames.BeginNext
	if z.SingleStream {
		begin = z.frames.BeginInLayer // A parity layer counts as one stream.
	}
	// The writer may not have begun the stream's first block yet.
	z.sequel = frame.Pause
	z.away()
	err := begin()
	z.jobs.Back()
	if err != nil {
		return err
	}
	z.between = false
	// This stream's blocks may be larger than those that the budget allowed for.
	z.jobs.SetThreads(min(z.jobs.Threads(), z.threads()))
	return z.enterStream()
}
