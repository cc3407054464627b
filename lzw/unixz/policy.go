package unixz

const (
	checkGap = 10000 // bytes of input between checks of the compression ratio

	// From here on compress rounds the ratio another way, to stay within 32
	// bits. Following it keeps every CLEAR where compress puts it.
	largeInput = 1 << 23
)

// clearPolicy decides when a full dictionary has gone stale, by the rule of
// compress: when the ratio of the whole stream has fallen since the last check.
type clearPolicy struct {
	checkpoint int64 // the input size at which the next check is due
	ratio      int64 // at the last check, in 256ths; 0 after a CLEAR
}

// stale checks the ratio of the sizes so far, and reports whether it has fallen.
func (c *clearPolicy) stale(in, out int64) bool {
	c.checkpoint = in + checkGap
	ratio := in << 8 / out
	if in >= largeInput {
		ratio = in / max(out>>8, 1)
	}
	if ratio < c.ratio {
		c.ratio = 0
		return true
	}
	c.ratio = ratio
	return false
}
