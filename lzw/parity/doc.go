// Package parity wraps plzw streams in Reed-Solomon parity, so that a file comes
// back whole after lost sectors, a cut end, or bytes that were dropped or added.
//
// A [Writer] adds the parity. [Check] and [Repair] use it on a whole file, a [ReaderAt] on any
// part of one, and a [Repairer] on a stream of bytes that it does not decode. Package lzw reads a
// sound file with parity by itself, so only programs that write or mend one need this package.
//
// With N percent, this much can always be mended:
//
//   - one burst of two thirds of N percent of the data, of which up to 8 MiB count; or
//   - one sector of 4 KiB for each 40 kB of parity, up to about 2 N of them.
//
// The code is that of github.com/klauspost/reedsolomon. Its authors note that patents may
// cover the vector instructions in it, which the build tag nopshufb leaves out.
//
// docs/archives.md has the whole rule, and docs/format/parity.md the format.
package parity
