// Package lzw reads and writes plzw streams: LZW whose dictionary indices are
// written in phase-in codes, inside checksummed blocks.
//
// [Writer] and [Reader] have the API of compress/gzip. [WriterConfig] and
// [ReaderConfig] add block sizes, threads, far repeats, dictionaries and limits.
// [Compress] and [Decompress] work on slices, [ReaderAt] gives random access,
// [Blocks] lists a file, and [Recover] repairs a damaged one, or restores what
// is left of it. All of them read files with parity, which package parity writes
// and uses. [WriteNote] adds metadata to a file, and package archive reads a
// compressed tar as a file system.
//
// To learn how the compression works, read the package internal/method/classic: it is
// Acharya and JáJá's scheme, and level 1.
//
// The package starts no goroutine unless a Threads field asks for it. Its
// format is not that of compress/lzw; package unixz handles Unix .Z files.
package lzw
