package console

import (
	"os"
	"time"
	"unicode"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/plzw/plzw/internal/printable"
)

// UnknownTotal is the total of work whose size cannot be told in advance.
const UnknownTotal = -1

const (
	barDelay    = time.Second
	barInterval = 200 * time.Millisecond
	barColumns  = 24
	// figureColumns is the room that the percentage, sizes, rate and times need.
	figureColumns = 56
)

type bar struct {
	view    *progressbar.ProgressBar
	total   int64
	timer   *time.Timer
	visible bool
}

// ShowProgress draws a bar once a second has passed, until HideProgress, if
// standard error is a terminal.
func (c *Console) ShowProgress(label string, total int64) {
	terminal := int(os.Stderr.Fd())
	if !term.IsTerminal(terminal) {
		return
	}
	columns, _, err := term.GetSize(terminal)
	if err != nil || columns == 0 {
		columns = 80
	}
	if total == 0 {
		total = UnknownTotal
	}
	view := progressbar.NewOptions64(total,
		progressbar.OptionSetWriter(os.Stderr),
		progressbar.OptionSetDescription(ending(printable.String(label), columns-figureColumns)),
		progressbar.OptionSetWidth(barColumns),
		progressbar.OptionShowBytes(true),
		progressbar.OptionShowCount(),
		progressbar.OptionSetSpinnerChangeInterval(0), // or it draws from a goroutine of its own
	)
	view.StartWithoutRender()
	c.mu.Lock()
	defer c.mu.Unlock()
	c.bar = &bar{view: view, total: total, timer: time.AfterFunc(barDelay, c.draw)}
}

// HideProgress removes the bar for good.
func (c *Console) HideProgress() {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.bar != nil {
		c.bar.timer.Stop()
		c.bar.erase()
		c.bar = nil
	}
}

func (c *Console) draw() {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.bar == nil {
		return
	}
	done := c.done.Load()
	if c.bar.total != UnknownTotal {
		// The last blocks are still at work when all has been read.
		done = min(done, c.bar.total-1)
	}
	_ = c.bar.view.Set64(done) // the work matters more than its bar
	c.bar.visible = true
	c.bar.timer.Reset(barInterval)
}

func (b *bar) erase() {
	if b.visible {
		_ = b.view.Clear()
		b.visible = false
	}
}

// ending returns text, or as much of its end as fits in columns.
func ending(text string, columns int) string {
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

// width is the most columns that text can take.
func width(text string) (columns int) {
	for _, r := range text {
		if columns++; r > unicode.MaxASCII {
			columns++
		}
	}
	return columns
}
