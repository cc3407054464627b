package main

import (
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

func isTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }

// bar shows progress on a terminal, and nothing elsewhere. It draws only when
// told of progress, so never while a codec is being timed.
type bar struct {
	options []progressbar.Option // nil without a terminal
	shown   *progressbar.ProgressBar
}

func (c command) newBar(description string, showRate bool) *bar {
	if !c.terminal {
		return &bar{}
	}
	return &bar{options: []progressbar.Option{
		progressbar.OptionSetWriter(c.stderr),
		progressbar.OptionSetDescription(description),
		progressbar.OptionShowBytes(showRate),
		progressbar.OptionSetWidth(20),
		progressbar.OptionSetRenderBlankState(true),
		progressbar.OptionThrottle(100 * time.Millisecond),
		progressbar.OptionSetSpinnerChangeInterval(0),
		progressbar.OptionClearOnFinish(),
	}}
}

// set moves the bar. A total of -1 is unknown. Failing to draw is no reason to stop.
func (b *bar) set(done, total int64) {
	if b.options == nil {
		return
	}
	if b.shown == nil {
		b.shown = progressbar.NewOptions64(total, b.options...)
	}
	_ = b.shown.Set64(done)
}

func (b *bar) clear() {
	if b.shown != nil {
		_ = b.shown.Clear()
	}
}
