package block

import (
	"io"

	"github.com/plzw/plzw/lzw/internal/container/far"
	"github.com/plzw/plzw/lzw/internal/container/frame"
	"github.com/plzw/plzw/lzw/internal/method"
)

// This file has all that headers say of what a block needs beyond its own payloads:
// a preset dictionary, earlier blocks, or a base.

// Given is what a reader has for those needs.
type Given struct {
	Dictionaries method.Dictionaries
	Base         io.ReaderAt // for a patch
}

// Enter refuses a stream that cannot be read with what is given.
func (g *Given) Enter(h frame.Header) error {
	if h.NeedsBase && g.Base == nil {
		return namingBase(far.ErrNoBase, h.Base)
	}
	return nil
}

// Scheme returns the scheme of the block that has this first part.
func Scheme(first *frame.Part) (method.Scheme, error) {
	if first.HasCopies() && first.Scheme != frame.CopiesFlag {
		if scheme, err := method.ParseScheme(first.Scheme - frame.CopiesFlag); err == nil {
			return scheme, nil
		}
	}
	return method.ParseScheme(first.Scheme)
}

// scheme is Scheme, with the dictionary that the block names.
func (g *Given) scheme(first *frame.Part) (method.Scheme, error) {
	scheme, err := Scheme(first)
	if err != nil || first.Dictionary == 0 {
		return scheme, err
	}
	scheme.Dictionary = g.Dictionaries.Find(first.Dictionary)
	if scheme.Dictionary == nil {
		err = g.Dictionaries.Missing(first.Dictionary)
	}
	return scheme, err
}

// Header returns that of the stream. If the stream ends with its first part, that has nothing to copy
// from but a base. It then does without far copies, so that older readers can have it.
func (c *Cutter) Header(d *Draft, ends bool) frame.Header {
	if ends && c.Base == nil {
		c.window = 0
		d.splits.Reset()
	}
	return frame.Header{
		Version: frame.Version, BlockLimit: c.BlockSize,
		Window: c.window, NeedsBase: c.Base != nil, Preset: c.Dictionary != nil,
	}
}

// hasNeeds reports whether the block's header must say more than that of a stored one can.
func (d *Draft) hasNeeds() bool { return d.settings.Dictionary != nil || d.splits.Count() > 0 }

// setScheme completes the header of a block's first part, which has been encoded.
func (d *Draft) setScheme(e *Encoder) {
	if d.splits.Count() > 0 {
		// The Cutter has counted on this block, so a later part cannot end it for the sake of another scheme.
		d.Part.Scheme = e.methods.OpenSchemeByte(d.settings) + frame.CopiesFlag
		return
	}
	d.Part.Scheme = e.methods.SchemeByte(d.settings)
	if dictionary := d.settings.Dictionary; dictionary != nil {
		d.Part.Dictionary = dictionary.ID
	}
}
