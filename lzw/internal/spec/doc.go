// Package spec holds, in its tests, a second decoder of format version 2. It
// was written from docs/format/container.md and the pages that it
// links to, and shares no code with package lzw, so where the
// two agree, those pages say what the product does.
//
// The decoder is plain and slow: it reads one bit at a time, and each rule that
// the pages mark with "must" is a call of must. It also tallies the features of
// the format that a file uses.
package spec
