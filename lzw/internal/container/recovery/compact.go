package recovery

import (
	"bytes"
	"cmp"
	"errors"

	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/container/frame"
	"github.com/plzw/plzw/lzw/internal/method"
)

// A compact stream's header has no check. So it makes a mark only once its payload has passed, or if
// it cannot be decoded and what follows shows that it is no damage.

// compactTester decodes compact streams for the survey, which runs ahead of the receiver.
type compactTester struct {
	mender
	block  frame.Block
	passed bool // some stream has
}

// compactMark reports whether a compact stream stands at the survey's position.
func (s *survey) compactMark(ahead []byte) (mark, bool) {
	t := &s.tester
	if !s.part.ParseCompact(ahead) || !s.afford(0) {
		return mark{}, false
	}
	size, length := s.part.Size, s.part.Length()
	m := mark{kind: compactMark, at: s.position, size: s.part.HeaderSize, end: s.position + int64(length), linked: true}
	m.next, m.sequel = m.Plus(size, length), frame.End
	ahead = s.bytesAt(m.at, length+frame.MaxPartHeaderSize)
	if len(ahead) < length || !t.block.Parse(ahead[:length]) {
		return m, false
	}
	good, refusal := t.decode(&t.block.Parts[0], t.block.Pieces, ahead[:length], int64(cap(s.buffer)))
	m.refusal = refusal
	if good > 0 {
		t.passed = true
		return m, true
	}
	// Forged headers must not make the time quadratic.
	s.afford(size + t.config.Dictionaries.MaxSize())
	return m, m.refusal != nil && s.confirms(&t.block.Parts[0], m.refusal, ahead)
}

// confirms reports whether a compact stream, which ahead begins with, truly needs what was refused.
// A damaged header may seem to as well.
func (s *survey) confirms(own *frame.Part, refusal error, ahead []byte) bool {
	if s.part.Parse(ahead[frame.HeaderSize:]) && s.part.Place == frame.FirstPlace {
		return false // It is an ordinary stream's header, with a wrong version.
	}
	after := bytes.TrimLeft(ahead[own.Length():min(len(ahead), own.Length()+frame.MaxPartHeaderSize)], "\x00")
	given := s.tester.config.Dictionaries
	switch {
	case len(after) > 0 && !bytes.HasPrefix(after, []byte(frame.Magic)):
		return false
	case errors.Is(refusal, fault.ErrMaxMemory) || len(given) == 0:
		return true
	case s.part.ParseCompact(after):
		other := given.Find(s.part.Dictionary) == nil && errors.Is(refusal, method.ErrDictionary)
		return other || s.part.Scheme == own.Scheme && s.part.Dictionary == own.Dictionary
	}
	return !s.tester.passed
}

// takeCompact passes on the compact stream that was tried last.
func (s *salvage) takeCompact(m *mark, t outcome) error {
	err := cmp.Or(s.enterStream(m.at, true), m.refusal)
	if err == nil {
		err = cmp.Or(s.to.Keep(m.at, t.size, t.length), t.err)
	}
	s.passWhole(m)
	s.skipUntil = m.end
	return err
}
