// Package train makes a preset dictionary from samples:
//
//  1. It chooses the text: the stretches of the samples that most other samples share (text.go).
//  2. It parses samples against that text, and makes entries of the phrases that recur (entries.go).
//  3. It groups the entries into states by what follows them, and fits each state's codes (states.go).
//
// Steps 2 and 3 are repeated, since better entries and codes give another parse. All of it is in whole
// numbers and in a fixed order, so the same samples give the same dictionary on every machine.
package train

import (
	"context"
	"errors"
	"fmt"

	"github.com/plzw/plzw/lzw/internal/basics/piece"
	"github.com/plzw/plzw/lzw/internal/method/preset"
)

// The bounds of a dictionary's size, and the size for a caller who names none.
const (
	MinSize     = 512
	MaxSize     = preset.MaxSize
	DefaultSize = 110 << 10
)

// MinSamples is the fewest samples that can show what recurs.
const MinSamples = 5

// These were tuned on log lines and JSON records.
const (
	// rounds is how often steps 2 and 3 are done.
	rounds = 4
	// The text is chosen from samples of this many times the dictionary's size, within these bounds.
	textSurvey, minSurvey, maxSurvey = 100, 4 << 20, 128 << 20
	// The entries and codes are learnt from this many times its size, within these bounds.
	lessonRatio, minLesson, maxLesson = 12, 256 << 10, 4 << 20
	// baseTables is the room for the file's header and base codes.
	baseTables = 300
	// tableShare is the percentage of the rest that the states and entries may take. The text gets what they leave.
	// entriesShare is the entries' percentage of that.
	tableShare, entriesShare = 16, 75
	// Each state needs about this many bytes of dictionary to be worth its codes.
	bytesPerState = 1500
)

var errNothingShared = errors.New("lzw: the samples have nothing in common, so a dictionary gains nothing")

// Dictionary returns the file of a dictionary of up to size bytes. Once ctx is done, each step ends early.
func Dictionary(ctx context.Context, samples [][]byte, size int) ([]byte, error) {
	if size < MinSize || size > MaxSize {
		return nil, fmt.Errorf("lzw: a dictionary of %d bytes is outside the limits of 512 bytes to 8 MiB", size)
	}
	all := gather(samples, max(min(textSurvey*size, maxSurvey), minSurvey))
	if len(all.stretches) < MinSamples {
		return nil, fmt.Errorf("lzw: too few samples to train on: %d, where %d is the least and hundreds are better",
			len(all.stretches), MinSamples)
	}
	room := size - baseTables
	text, origins := chooseText(ctx, all, room)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if len(text) == 0 {
		text = all.bytes[:1] // The codes alone may still gain.
	}
	// A sample teaches nothing where it is in the text itself. So the lessons use only the text's best
	// part, if the whole is a large share of the samples.
	sure := min(len(text), room-room*tableShare/100)
	lessonSize := min(max(lessonRatio*size, minLesson), maxLesson)
	l := lesson{samples: all, stretches: thin(all.stretches, lessonSize), origins: origins}
	model, states := preset.Plain(text[:min(sure, len(all.bytes)/3+1)]), min(1+size/bytesPerState, maxStates)
	for round := range rounds {
		l.parse(ctx, preset.New(model))
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		l.chooseEntries(&model, int(8*int64(room-sure)*entriesShare/100))
		l.chooseStates(&model, states, round == 0)
	}
	if !l.gains(&model) {
		return nil, errNothingShared
	}
	model.Text = text[:sure]
	model.Text = text[:min(sure+max(size-len(model.File()), 0), len(text))]
	return fit(&model, size, sure), nil
}

// fit returns the model's file, without as much of its least useful parts as do not fit in size. The
// entries lie in the first sure bytes of the text.
func fit(m *preset.Model, size, sure int) []byte {
	for {
		file := m.File()
		switch excess := len(file) - size; {
		case excess <= 0:
			return file
		case len(m.Text) > sure:
			m.Text = m.Text[:max(len(m.Text)-excess, sure)]
		case len(m.Entries) > 0:
			m.Entries = m.Entries[:max(len(m.Entries)-1-excess/4, 0)]
		default:
			m.States = make([][preset.Uses]preset.Code, 1)
		}
	}
}

// stretch is a stretch of the samples' bytes.
type stretch struct{ start, end int }

func (s stretch) size() int { return s.end - s.start }

// samples holds samples end to end, with Slack.
type samples struct {
	bytes     []byte
	stretches []stretch
}

// gather copies an even choice of the samples, of about limit bytes at most. It cuts a long one into
// samples of the size that the preset method takes.
func gather(given [][]byte, limit int) samples {
	var cut [][]byte
	total := int64(0)
	for _, sample := range given {
		for ; len(sample) > 0; sample = sample[len(cut[len(cut)-1]):] {
			cut = append(cut, sample[:min(len(sample), preset.MaxText)])
			total += int64(len(cut[len(cut)-1]))
		}
	}
	s := samples{bytes: make([]byte, 0, min(total, int64(limit))*17/16+piece.Slack)}
	for i, sample := range cut {
		if isChosen(i, int64(limit), total) {
			s.stretches = append(s.stretches, stretch{len(s.bytes), len(s.bytes) + len(sample)})
			s.bytes = append(s.bytes, sample...)
		}
	}
	s.bytes = append(s.bytes, make([]byte, piece.Slack)...)[:len(s.bytes)]
	return s
}

// thin returns an even choice of the stretches, of about limit bytes at most.
func thin(stretches []stretch, limit int) (chosen []stretch) {
	for i, s := range stretches {
		if isChosen(i, int64(limit), int64(stretches[len(stretches)-1].end)) {
			chosen = append(chosen, s)
		}
	}
	return chosen
}

// isChosen picks the share part/whole of all numbers. Multiples of the golden ratio spread evenly, and
// fall in with no period that the samples may have.
func isChosen(number int, part, whole int64) bool {
	return int64(uint32(number)*0x9E3779B9>>12)*whole < part<<20
}
