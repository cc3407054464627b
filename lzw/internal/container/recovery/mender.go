package recovery

import (
	"cmp"
	"errors"

	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
	"github.com/plzw/plzw/lzw/internal/container/block"
	"github.com/plzw/plzw/lzw/internal/container/frame"
)

// maxFalseFixes is how many fixes may fail in one block. Each costs a new start
// from the block's first piece, so the limit keeps the time linear. By chance,
// at most one damaged piece in 64 has a false fix.
const maxFalseFixes = 16

// repair is a byte that was corrected, and its right value.
type repair struct {
	at    int64
	right byte
}

// mender decodes as much of a block as it can, and repairs its payloads on the way.
type mender struct {
	block.Text
	decoder block.Decoder
	config  *block.Config
	refusal error // why the block cannot be decoded, though it may be sound
	// These count from the block's start.
	repairs  []repair // bytes that were put right
	harmless []int    // payloads that are damaged, and yet decode to the right bytes

	fixes      []piece.Fix // applied to the block's bytes
	falseFixes int
}

// decode returns how many of the pieces are sound, and leaves their original
// bytes in m.Bytes. The error is that of an unknown method, something that was not given, ErrMaxMemory or the Stop's.
func (m *mender) decode(first *frame.Part, pieces []frame.Piece, framed []byte, held int64) (good int, err error) {
	m.repairs, m.harmless = m.repairs[:0], m.harmless[:0]
	m.fixes, m.falseFixes = m.fixes[:0], 0
	_, size := frame.Prefix(pieces, frame.MaxBlockSize)
	m.refusal = m.Begin(first, m.Offset, m.Bytes, m.config)
	if m.refusal == nil {
		m.refusal = m.Admit(size, len(framed), held)
	}
	if m.refusal != nil {
		return 0, m.refusal
	}
	m.Reserve(size)
	for good < len(pieces) && m.decodeLast(pieces[:good+1], framed) {
		good++
	}
	for _, fix := range m.fixes {
		m.repairs = append(m.repairs, repair{int64(fix.At), framed[fix.At]})
		framed[fix.At] ^= fix.Flip
	}
	return good, cmp.Or(m.refusal, piece.Stopped(m.config.Stop))
}

// decodeLast reports whether the last of the pieces is sound, as it is or with one byte changed.
func (m *mender) decodeLast(pieces []frame.Piece, framed []byte) bool {
	p := &pieces[len(pieces)-1]
	payload := framed[p.At:p.End()]
	passes := func() bool {
		count, err := m.Decode(&m.decoder, pieces[len(pieces)-1:], framed)
		if errors.Is(err, fault.ErrMaxMemory) {
			m.refusal = err
		}
		return count == 1
	}
	if !p.HasLocator || frame.Locator(payload) == p.Locator {
		return passes()
	}
	for fix := range piece.Fixes(payload, p.Locator) {
		if m.falseFixes == maxFalseFixes {
			break
		}
		payload[fix.At] ^= fix.Flip
		if passes() {
			m.fixes = append(m.fixes, piece.Fix{At: p.At + fix.At, Flip: fix.Flip})
			return true
		}
		payload[fix.At] ^= fix.Flip
		m.falseFixes++
		// The failed piece has spoilt the dictionary. Those before it have passed once, and will again.
		m.Rewind()
		_, _ = m.Decode(&m.decoder, pieces[:len(pieces)-1], framed)
	}
	if !passes() {
		return false
	}
	m.harmless = append(m.harmless, p.At)
	return true
}
