//go:build !purego

package preset

import (
	"unsafe"

	"golang.org/x/sys/cpu"

	"github.com/plzw/plzw/lzw/internal/basics/phrase"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
)

// The assembly takes these sizes for granted. Any other fails to compile.
var (
	_ = [1]int{}[unsafe.Sizeof(lookup{})-16]
	_ = [1]int{}[unsafe.Sizeof(tierReader{})-32]
	_ = [1]int{}[unsafe.Sizeof(Entry{})-8]
	_ = [1]int{}[unsafe.Offsetof(decodingTables{}.tiers)]
)

// job is a piece for the assembly, which updates its context and sets its offset.
type job struct {
	tables                 *decodingTables
	text, payload, known   []byte
	offset, limit          uint64 // in bits
	start, latest, earlier uint32
	state                  uint8
}

func (d *Decoder) readSteps(text []byte, start int, payload []byte) error {
	if !cpu.X86.HasAVX2 || !cpu.X86.HasBMI2 {
		return d.readStepsGo(text, start, payload)
	}
	_, _ = text[:len(text)+piece.Slack], payload[:len(payload)+piece.Slack] // The assembly checks neither.
	j := job{
		tables: d.Dictionary.decoding(), text: text, payload: payload, known: d.Dictionary.Text,
		limit: 8 * uint64(len(payload)), start: uint32(start), latest: d.latest, earlier: d.earlier, state: d.state,
	}
	if !readStepsAVX2(&j) {
		return errSteps
	}
	d.context = context{j.latest, j.earlier, j.state}
	return phrase.CheckEnd(payload, j.offset)
}

// readStepsAVX2 is readStepsGo, which has too many variables for the compiler to keep in registers.
//
//go:noescape
func readStepsAVX2(j *job) bool
