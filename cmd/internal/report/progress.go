package report

import (
	"fmt"
	"math"
	"os"
	"strings"
	"time"
	"unicode"

	"github.com/dustin/go-humanize"
	"golang.org/x/term"

	"github.com/plzw/plzw/internal/printable"
)

// Progress is when the progress bar is shown.
type Progress uint8

// The settings for the progress bar.
const (
	ProgressOnTerminal Progress = iota
	ProgressAlways
	ProgressNever
)

// UnknownTotal is the total of work whose size cannot be told in advance.
const UnknownTotal = -1

const (
	barDelay       = time.Second
	barInterval    = 200 * time.Millisecond
	gaugeColumns   = 20
	labelColumns   = 12 // the gauge is dropped if it leaves the label fewer
	defaultColumns = 80
)

// bar is one line that is redrawn in place. It uses no escape sequences, so it
// works on any terminal.
type bar struct {
	label        string
	total        int64
	forced       bool
	start        time.Time
	drawnColumns int // what it covers on the screen now
}

// StartProgress follows the work until StopProgress, and answers SIGUSR1 with a
// line of progress. With ProgressOnTerminal it also shows a bar, which appears
// after a second and is erased at the end. With ProgressAlways the bar appears at
// once, and its last state stays.
func (c *Console) StartProgress(label string, total int64, show Progress) {
	c.mu.Lock()
	defer c.mu.Unlock()
	forced := show == ProgressAlways
	c.bar = &bar{label: printable.String(label), total: total, forced: forced, start: time.Now()}
	switch show {
	case ProgressAlways:
		time.AfterFunc(0, c.redraw)
	case ProgressOnTerminal:
		time.AfterFunc(barDelay, c.redraw)
	}
	go c.answerRequests()
}

// answerRequests prints a line of progress for each signal that asks for one.
func (c *Console) answerRequests() {
	requests := make(chan os.Signal, 1)
	notifyOfRequests(requests)
	for range requests {
		c.mu.Lock()
		if c.bar != nil {
			c.bar.erase()
			fmt.Fprintln(os.Stderr, "plzw: "+c.bar.render(c.done.Load(), false, time.Since(c.bar.start), math.MaxInt))
		}
		c.mu.Unlock()
	}
}

// StopProgress ends the bar, if there is one.
func (c *Console) StopProgress() {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.bar == nil {
		return
	}
	if c.bar.forced && !inBackground() {
		c.bar.draw(c.done.Load(), true)
		fmt.Fprintln(os.Stderr)
	} else {
		c.bar.erase()
	}
	c.bar = nil
}

func (c *Console) redraw() {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.bar != nil {
		c.bar.draw(c.done.Load(), false)
		time.AfterFunc(barInterval, c.redraw)
	}
}

func (b *bar) draw(done int64, finished bool) {
	if inBackground() {
		b.drawnColumns = 0 // the line is the shell's now
		return
	}
	columns, _, err := term.GetSize(int(os.Stderr.Fd()))
	if err != nil || columns == 0 {
		columns = defaultColumns
	}
	// Some terminals wrap as soon as the last column is filled.
	line := b.render(done, finished, time.Since(b.start), columns-1)
	padding := max(min(b.drawnColumns, columns-1)-width(line), 0)
	fmt.Fprint(os.Stderr, "\r"+line+strings.Repeat(" ", padding))
	b.drawnColumns = width(line) + padding
}

func (b *bar) erase() {
	if b.drawnColumns > 0 && !inBackground() {
		fmt.Fprint(os.Stderr, "\r"+strings.Repeat(" ", b.drawnColumns)+"\r")
	}
	b.drawnColumns = 0
}

// render returns the line, no wider than columns. It looks like
//
//	name  40% |########            | (40 MB/100 MB, 20 MB/s) [2s:3s]
//
// and ends in the time spent and the time left.
func (b *bar) render(done int64, finished bool, elapsed time.Duration, columns int) string {
	rate := humanize.Bytes(uint64(float64(done) / max(elapsed, time.Millisecond).Seconds()))
	spent := elapsed.Round(time.Second)
	figures := fmt.Sprintf(" (%s, %s/s) [%v]", humanize.Bytes(uint64(done)), rate, spent)
	if b.total > 0 {
		// The last blocks are still at work when all the input has been read.
		share, remaining := min(float64(done)/float64(b.total), 0.99), "?"
		if finished {
			share = 1
		}
		if share > 0 {
			const longest = 1000 * time.Hour // keeps the product within a Duration
			estimate := min(float64(elapsed)*(1-share)/share, float64(longest))
			remaining = time.Duration(estimate).Round(time.Second).String()
		}
		percent := fmt.Sprintf(" %3d%%", int(share*100))
		gauge := fmt.Sprintf(" |%-*s|", gaugeColumns, strings.Repeat("#", int(share*gaugeColumns)))
		figures = fmt.Sprintf(" (%s/%s, %s/s) [%v:%s]",
			humanize.Bytes(uint64(done)), humanize.Bytes(uint64(b.total)), rate, spent, remaining)
		if labelColumns+len(percent+gauge+figures) > columns {
			gauge = ""
		}
		figures = percent + gauge + figures
	}
	return shorten(b.label, columns-len(figures)) + figures[:min(len(figures), columns)]
}

// shorten returns text, or as much of its end as fits in columns.
func shorten(text string, columns int) string {
	const dots = "..."
	if width(text) <= columns {
		return text
	}
	for i := range text {
		if len(dots)+width(text[i:]) <= columns {
			return dots + text[i:]
		}
	}
	return ""
}

// width returns the most columns that text can take. It counts any character
// beyond ASCII as wide.
func width(text string) (columns int) {
	for _, r := range text {
		columns++
		if r > unicode.MaxASCII {
			columns++
		}
	}
	return columns
}
