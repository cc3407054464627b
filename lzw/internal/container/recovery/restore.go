package recovery

import (
	"cmp"
	"io"
	"slices"

	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
	"github.com/plzw/plzw/lzw/internal/container/block"
	"github.com/plzw/plzw/lzw/internal/container/frame"
	"github.com/plzw/plzw/lzw/internal/container/layer"
)

// Loss is original bytes that are gone. Its Length may be UnknownLength.
type Loss struct{ Offset, Length int64 }

// Report tells of all the damage in a file. Package lzw documents its fields.
type Report struct {
	Losses            []Loss
	Repairs, Harmless []int64
	RightBytes        []byte // for each of Repairs
}

// Restore writes to dst all of src that a checksum vouches for, and zeros for each loss of known length.
func Restore(dst io.Writer, src io.Reader, config *block.Config, onNote frame.NoteFunc) (Report, error) {
	r := restorer{Limits: config.Limits, to: dst, onNote: onNote, mender: mender{config: config}}
	streams := layer.NewStripper(src, config.MaxMemory)
	err := salvageInto(&r, streams, config)
	slices.SortFunc(r.repairs, func(a, b repair) int { return cmp.Compare(a.at, b.at) })
	for _, repair := range r.repairs {
		r.Repairs = append(r.Repairs, streams.Map.FilePosition(repair.at))
		r.RightBytes = append(r.RightBytes, repair.right)
	}
	for i, position := range r.Harmless {
		r.Harmless[i] = streams.Map.FilePosition(position)
	}
	if len(streams.Damaged) > 0 {
		r.Harmless = append(r.Harmless, streams.Damaged...)
		slices.Sort(r.Harmless)
	}
	return r.Report, err
}

// restorer is the receiver behind Restore.
type restorer struct {
	Report
	block.Limits
	to      io.Writer
	onNote  frame.NoteFunc // may be nil
	written int64
	mender  mender
	repairs []repair
	inOrder block.InOrder
}

func (r *restorer) Try(b *frame.Block, framed []byte, _ bool, held int64) (int, error) {
	pieces, size := b.Pieces, int64(0)
	var limitErr error
	for i := range pieces {
		size += int64(pieces[i].Size)
		if limitErr = r.CheckOutput(r.written, size); limitErr != nil {
			pieces = pieces[:i]
			break
		}
	}
	r.mender.Offset = r.written
	good, err := r.mender.decode(&b.Parts[0], pieces, framed, held+r.inOrder.Memory(&b.Parts[0], int(size)))
	if err == nil && good == len(pieces) {
		err = limitErr
	}
	return good, err
}

func (r *restorer) Keep(position int64, size, _ int) error {
	if err := r.CheckOutput(r.written, int64(size)); err != nil || size == 0 {
		return err
	}
	for _, each := range r.mender.repairs {
		r.Repaired(repair{position + each.at, each.right})
	}
	for _, at := range r.mender.harmless {
		r.Damaged(position + int64(at))
	}
	return r.inOrder.Salvage(&r.mender.Text, r.write, r.Lose)
}

func (r *restorer) Note(note frame.Note, position int64, data []byte) {
	if r.onNote != nil {
		r.onNote(frame.PlacedNote{Note: note, Place: frame.Place{Offset: r.written, Position: position}}, data)
	}
}

func (r *restorer) Repaired(repairs ...repair) { r.repairs = append(r.repairs, repairs...) }

func (r *restorer) Damaged(position int64) {
	if !slices.Contains(r.Harmless[max(len(r.Harmless)-1, 0):], position) {
		r.Harmless = append(r.Harmless, position)
	}
}

func (r *restorer) Lose(length int64) error {
	last := len(r.Losses) - 1
	if length == UnknownLength {
		if loss := (Loss{r.written, UnknownLength}); last < 0 || r.Losses[last] != loss {
			r.Losses = append(r.Losses, loss)
		}
		return nil
	}
	if err := r.CheckOutput(r.written, length); err != nil {
		return err
	}
	if last >= 0 && r.Losses[last].Offset+r.Losses[last].Length == r.written {
		r.Losses[last].Length += length
	} else {
		r.Losses = append(r.Losses, Loss{r.written, length})
	}
	zeros := make([]byte, min(length, piece.MaxSize))
	for ; length > 0; length -= int64(len(zeros)) {
		if err := r.write(zeros[:min(length, int64(len(zeros)))]); err != nil {
			return err
		}
	}
	return nil
}

func (r *restorer) write(p []byte) error {
	if err := piece.Stopped(r.mender.config.Stop); err != nil || len(p) == 0 {
		return err
	}
	n, err := fault.CheckedWrite(r.to, p)
	r.written += int64(n)
	return err
}
