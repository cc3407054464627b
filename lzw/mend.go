package lzw

import "github.com/plzw/plzw/lzw/internal/frame"

// maxFalseFixes is how many fixes may fail in one block. Each costs a new start
// from the block's first piece, so the limit keeps the time linear. By chance,
// at most one damaged piece in 64 has a false fix.
const maxFalseFixes = 16

// mender decodes as much of a block as it can, and repairs its payloads on the way.
type mender struct {
	blockText
	decoder blockDecoder
	// These count from the block's start.
	repairs  []int // bytes that were put right
	harmless []int // payloads that are damaged, and yet decode to the right bytes

	fixes      []frame.Fix // applied to the block's bytes
	falseFixes int
}

// decode returns how many of the pieces are sound, and leaves their original
// bytes in m.text. The error is that of an unknown method.
func (m *mender) decode(first *frame.Part, pieces []frame.Piece, framed []byte) (sound int, err error) {
	m.repairs, m.harmless, m.fixes, m.falseFixes = m.repairs[:0], m.harmless[:0], m.fixes[:0], 0
	if err := m.begin(first, 0, m.text); err != nil {
		return 0, err
	}
	size := 0
	for i := range pieces {
		size += pieces[i].Size
	}
	m.reserve(size)
	for sound < len(pieces) && m.decodeLast(pieces[:sound+1], framed) {
		sound++
	}
	for _, fix := range m.fixes {
		framed[fix.At] ^= fix.Flip
		m.repairs = append(m.repairs, fix.At)
	}
	return sound, nil
}

// decodeLast reports whether the last of the pieces is sound, as it is or with one byte changed.
func (m *mender) decodeLast(pieces []frame.Piece, framed []byte) bool {
	p := &pieces[len(pieces)-1]
	payload := framed[p.At:][:p.PayloadSize]
	if !p.HasLocator || frame.Locator(payload) == p.Locator {
		return m.blockText.decode(&m.decoder, p, framed) == nil
	}
	for fix := range frame.Fixes(payload, p.Locator) {
		if m.falseFixes == maxFalseFixes {
			break
		}
		payload[fix.At] ^= fix.Flip
		if m.blockText.decode(&m.decoder, p, framed) == nil {
			m.fixes = append(m.fixes, frame.Fix{At: p.At + fix.At, Flip: fix.Flip})
			return true
		}
		payload[fix.At] ^= fix.Flip
		m.falseFixes++
		m.replay(pieces[:len(pieces)-1], framed)
	}
	if m.blockText.decode(&m.decoder, p, framed) != nil {
		return false
	}
	m.harmless = append(m.harmless, p.At)
	return true
}

// replay rebuilds the dictionary that a failed piece has spoilt.
func (m *mender) replay(sound []frame.Piece, framed []byte) {
	m.text, m.checksum = m.text[:0], 0
	for i := range sound {
		_ = m.blockText.decode(&m.decoder, &sound[i], framed) // It has passed before.
	}
}
