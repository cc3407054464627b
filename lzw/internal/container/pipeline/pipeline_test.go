package pipeline

import (
	"runtime"
	"testing"

	"github.com/plzw/plzw/lzw/internal/basics/piece"
)

// endless is a job that goes on until it is stopped, unless it has a number.
type endless struct{ number, doubled int }

func (j *endless) Run(_ *struct{}, stop piece.Stop) {
	for j.number == 0 && stop.Err() == nil {
		runtime.Gosched()
	}
	if stop.Err() == nil {
		j.doubled = 2 * j.number
	}
}

func TestDiscardStopsTheJobsAndNoLaterOnes(t *testing.T) {
	var p Pipeline[endless, struct{}, *endless]
	p.SetThreads(2)
	for !p.Full() {
		p.Prepare()
		p.Submit(false)
	}
	p.Discard()
	for number := 1; !p.Full(); number++ {
		p.Prepare().number = number
		p.Submit(false)
	}
	for number := 1; !p.Empty(); number++ {
		if got := p.Collect().doubled; got != 2*number {
			t.Errorf("job %d gave %d", number, got)
		}
	}
}
