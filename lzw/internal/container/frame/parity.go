package frame

import (
	"bytes"
	"errors"
	"io"

	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/container/layer"
)

// This file takes the readers into and out of a parity layer. Package layer
// steps over the records in between, so the rest of this package never sees them.

// minLastRecord is no more than the shortest last record, so reading this far ahead stays in a layer.
const minLastRecord = 256

// Parity returns the percentage of the layer that r is in, or 0.
func (r *Reader) Parity() int { return r.source.Percent() }

// LargestParity returns the largest percentage of the layers that r has entered, or 0.
func (r *Reader) LargestParity() int { return r.source.LargestPercent }

// FilePosition returns where the byte stands that followed a recent value of Consumed.
func (r *Reader) FilePosition(consumed int64) int64 { return r.source.Position(consumed) }

// enterLayer passes a layer's header, if that is what comes next.
func (r *Reader) enterLayer() bool {
	percent, ok := layer.ParseHeader(r.ahead)
	if !ok || r.Parity() != 0 {
		return false
	}
	r.consume(layer.HeaderSize)
	r.source.Enter(percent, r.consumed)
	return true
}

// BeginInLayer is like BeginNext, but goes no further than the layer that r is in.
// It returns io.EOF after that layer's end, and at once if there is no layer.
func (r *Reader) BeginInLayer() error { return r.pastNotes(r.beginInLayer(), r.beginInLayer) }

func (r *Reader) beginInLayer() error {
	if r.Parity() == 0 {
		return io.EOF
	}
	r.source.BetweenStreams = true
	defer func() { r.source.BetweenStreams = false }()
	dataEnd, place := r.consumed, r.here()
	if err := r.skipZeros(minLastRecord); err != nil {
		return unexpectedEOF(err)
	}
	if err := r.fill(HeaderSize, HeaderSize); err != nil {
		return err
	}
	if layer.BeginsRecord(r.ahead) {
		dataEnd = r.consumed
	} else if err := r.begin(); !errors.Is(err, errNoMagic) {
		if errors.Is(err, fault.ErrHeader) {
			return place.Damage(err)
		}
		return err
	}
	// If the record's start is damaged, the footer can still vouch that no stream was missed.
	l := r.source.Leave(dataEnd)
	if left := dataEnd + int64(l.LastGroup().RecordSize()-layer.FooterSize) - r.consumed; left >= 0 {
		if err := r.skip(int(left)); err != nil {
			return err
		}
		if err := r.fill(layer.FooterSize, layer.FooterSize); err != nil {
			return err
		}
		if bytes.HasPrefix(r.ahead, l.AppendFooter(nil)) {
			r.consume(layer.FooterSize)
			return io.EOF
		}
	}
	return corruptAt(place, "what follows a stream is neither another nor the end of its parity")
}

func unexpectedEOF(err error) error {
	if err == io.EOF { //nolint:errorlint // Only io.EOF itself is a clean end.
		return io.ErrUnexpectedEOF
	}
	return err
}

// passLayer passes a whole layer, if one ends at w.end.
func (w *backwardWalk) passLayer() (bool, error) {
	if w.end < int64(layer.FooterSize) {
		return false, nil
	}
	footer, err := w.before(layer.FooterSize)
	l, ok := layer.ParseFooter(footer)
	if err != nil || !ok {
		return false, err
	}
	start := w.end - l.Length()
	if start < 0 {
		return false, w.broken()
	}
	w.layers.AddLayer(l, start)
	dataStart := start + int64(layer.HeaderSize)
	compact := compactList{start: dataStart}
	for w.end = dataStart + l.DataSize; w.end > dataStart; {
		if err := w.passPadding(); err != nil {
			return false, err
		}
		if err := w.passStreamOrNote(&compact); err != nil {
			return false, err
		}
	}
	header, err := w.before(layer.HeaderSize)
	if err != nil {
		return false, err
	}
	if percent, _ := layer.ParseHeader(header); w.end != dataStart || l.DataSize == 0 || percent != l.Percent {
		return false, w.broken()
	}
	w.end = start
	return true, nil
}
