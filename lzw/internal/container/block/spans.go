package block

import (
	"github.com/plzw/plzw/lzw/internal/basics/piece"
	"github.com/plzw/plzw/lzw/internal/transform"
)

// isSmallerWithoutSpans measures a whole block that has been encoded, if its spans are in doubt.
// It keeps no payloads, so that it takes no memory but a piece's.
func (d *Draft) isSmallerWithoutSpans(e *Encoder, stop piece.Stop) bool {
	if !e.methods.SpansMayHaveLost(d.settings, d.Text) {
		return false
	}
	settings := d.settings
	settings.Search = transform.NoSearch
	coder := e.methods.Begin(settings)
	trial, size := Draft{Text: d.Text, lists: d.lists}, 0
	trial.Payloads = d.Payloads[len(d.Payloads):]
	for trial.Fresh() && size < len(d.Payloads) && piece.Stopped(stop) == nil {
		trial.Payloads = trial.Payloads[:0]
		trial.encodePiece(coder)
		size += len(trial.Payloads)
	}
	return size < len(d.Payloads)
}

// runWithoutSpans encodes a whole block anew.
func (d *Draft) runWithoutSpans(e *Encoder, stop piece.Stop) {
	d.settings.Search = transform.NoSearch
	d.encoded, d.pieces = 0, 0
	d.Part.Checksum = 0
	d.Run(e, stop)
}
