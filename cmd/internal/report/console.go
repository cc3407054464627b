// Package report shares standard error between a command's messages and its progress bar.
package report

import (
	"fmt"
	"os"
	"sync"
	"sync/atomic"

	"github.com/plzw/plzw/internal/printable"
)

// Console shares standard error between messages and the bar. The zero value
// is ready, and shows no bar.
type Console struct {
	done atomic.Int64 // bytes of input dealt with
	mu   sync.Mutex
	bar  *bar // nil unless work is under way
}

// Print writes one line, with whatever could steer a terminal escaped.
func (c *Console) Print(line string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.bar != nil {
		c.bar.erase()
	}
	fmt.Fprintln(os.Stderr, printable.String(line))
}

// Advance notes that n more bytes of input have been dealt with.
func (c *Console) Advance(n int64) { c.done.Add(n) }
