package main

import (
	"runtime/debug"
	"time"
)

// postponeCollection keeps the garbage collector off for a minute. A stream's
// buffers are all allocated at its start and stay in use, so collections there
// free nothing, and cost a short run a tenth of its time.
func postponeCollection() {
	percent := debug.SetGCPercent(-1)
	time.AfterFunc(time.Minute, func() { debug.SetGCPercent(percent) })
}
