package preset

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math/bits"

	"github.com/plzw/plzw/lzw/internal/basics/bitio"
)

// A trained dictionary's file is
//
//	magic | version | the text's size | the text | codes and entries, as bits | checksum
const (
	magic      = "\x89LZDict\n"
	version    = 1
	headerSize = len(magic) + 1 + 4
	checkSize  = 4

	lengthBits  = 4 // of a codeword's length
	countOrder  = 4 // of the Exp-Golomb codes for the counts
	lengthOrder = 3 // and for an entry's length
)

var (
	errEmpty   = errors.New("it is empty")
	errDamaged = errors.New("it is damaged or cut short")
	errTables  = errors.New("its tables break a rule of the format")
)

// HasMagic reports whether head starts as a trained dictionary's file does.
func HasMagic(head []byte) bool { return bytes.HasPrefix(head, []byte(magic)) }

// isTrained reports whether a file claims to be a trained dictionary. One wrong byte in the magic must
// not turn it into a plain one, whose records no sound copy could read.
func isTrained(file []byte) bool {
	if HasMagic(file) || len(file) < headerSize+checkSize {
		return HasMagic(file)
	}
	wrong := 0
	for i := range len(magic) {
		if file[i] != magic[i] {
			wrong++
		}
	}
	return wrong == 1 && isSealed(append([]byte(magic), file[len(magic):]...))
}

func isSealed(file []byte) bool {
	end := len(file) - checkSize
	return end >= headerSize && checksum(file[:end]) == binary.LittleEndian.Uint32(file[end:])
}

// File returns the bytes of the model's file.
func (m *Model) File() []byte {
	var out bitio.Writer
	out.Bytes(binary.LittleEndian.AppendUint32(append([]byte(magic), version), uint32(len(m.Text))))
	out.Bytes(m.Text)
	for _, lengths := range m.fullCodes() {
		for _, length := range lengths {
			out.Bits(int(length), lengthBits)
		}
	}
	out.Flat(len(m.States)-1, MaxStates)
	for i := range m.States {
		for use := range Uses {
			m.States[i][use].write(&out)
		}
	}
	out.Golomb(len(m.Entries), countOrder)
	for _, e := range m.Entries {
		out.Flat(int(e.Start), len(m.Text))
		out.Golomb(int(e.Length)-1, lengthOrder)
		if e.State == KeepState {
			out.Bits(0, 1)
		} else {
			out.Bits(1, 1)
			out.Flat(int(e.State), len(m.States))
		}
	}
	return binary.LittleEndian.AppendUint32(out.Payload, checksum(out.Payload))
}

// Bits returns the most that an entry adds to the file of a model with so much text and so many states.
func (e Entry) Bits(text, states int) int {
	size := bits.Len(uint(text)) + 2*bits.Len(uint(e.Length)+1<<lengthOrder) - lengthOrder
	if e.State != KeepState {
		size += bits.Len(uint(states))
	}
	return size
}

// fullCodes returns the lengths of the codes in which every symbol has a codeword.
func (m *Model) fullCodes() [3][]uint8 {
	return [...][]uint8{m.BaseSteps[:Escape], m.BaseLiterals[:Escape], m.Bands[:Bands]}
}

// write describes a state's code: how many symbols it has, and each one's gap and length, the Escape last.
func (c *Code) write(out *bitio.Writer) {
	count := Escape - bytes.Count(c[:Escape], []byte{0})
	out.Golomb(count, countOrder)
	next := 0
	for symbol, length := range c[:Escape] {
		if length > 0 {
			out.Golomb(symbol-next, 0)
			out.Bits(int(length), lengthBits)
			next = symbol + 1
		}
	}
	if count > 0 {
		out.Bits(int(c[Escape]), lengthBits)
	}
}

// read undoes write, and reports whether the code is sound.
func (c *Code) read(in *bitio.Reader) bool {
	count, symbol := in.Golomb(countOrder), -1
	for range count {
		symbol += 1 + in.Golomb(0)
		if symbol >= Escape {
			return false
		}
		c[symbol] = uint8(in.Bits(lengthBits))
		if c[symbol] == 0 {
			return false
		}
	}
	if count > 0 {
		c[Escape] = uint8(in.Bits(lengthBits))
	}
	return count == 0 || c[Escape] > 0 && c.isComplete()
}

// parse undoes File. The model's text is a part of the file.
func (m *Model) parse(file []byte) error {
	switch {
	case len(file) > len(magic) && file[len(magic)] != version:
		return fmt.Errorf("version %d: a newer plzw is needed, or it is damaged", file[len(magic)])
	case !isSealed(file):
		return errDamaged
	}
	size, rest := binary.LittleEndian.Uint32(file[headerSize-4:]), file[headerSize:len(file)-checkSize]
	if size == 0 || size > MaxSize || int(size) > len(rest) {
		return errTables
	}
	m.Text = rest[:size]
	in := &bitio.Reader{Payload: rest[size:]}
	if !m.readCodes(in) || !m.readEntries(in) || !in.Align() || in.Offset != 8*uint64(len(in.Payload)) {
		return errTables
	}
	return nil
}

func (m *Model) readCodes(in *bitio.Reader) bool {
	for _, lengths := range m.fullCodes() {
		for i := range lengths {
			lengths[i] = uint8(in.Bits(lengthBits))
			if lengths[i] == 0 {
				return false
			}
		}
	}
	m.States = make([][Uses]Code, 1+in.Flat(MaxStates))
	for i := range m.States {
		for use := range Uses {
			if !m.States[i][use].read(in) {
				return false
			}
		}
	}
	return m.BaseSteps.isComplete() && m.BaseLiterals.isComplete() && m.Bands.isComplete()
}

func (m *Model) readEntries(in *bitio.Reader) bool {
	count := in.Golomb(countOrder)
	if count > MaxEntries {
		return false
	}
	m.Entries = make([]Entry, count)
	for i := range m.Entries {
		start, length := in.Flat(len(m.Text)), 1+in.Golomb(lengthOrder)
		state := KeepState
		if in.Bits(1) == 1 {
			state = in.Flat(len(m.States))
		}
		if length > min(MaxEntry, len(m.Text)-start) {
			return false
		}
		m.Entries[i] = Entry{uint32(start), uint16(length), uint8(state)}
	}
	return true
}
