// Package catalog writes and reads the list of a tar's members, which follows the tar's stream in notes.
// docs/format/catalog.md is the specification.
//
// It reads a tar's headers itself, because plzw uses it. archive/tar brings in os/user and so, in an
// ordinary build, the C library, with which plzw starts a third slower and crashes under ulimit -v.
package catalog

import (
	"strings"
	"time"
)

// BlockSize is the unit in which a tar is laid out.
const BlockSize = 512

// maxBlocks bounds the counts of blocks, so that no sum of them overflows.
const maxBlocks = 1 << 51

func isSize(size int64) bool  { return size >= 0 && size <= maxBlocks*BlockSize }
func padded(size int64) int64 { return (size + BlockSize - 1) &^ (BlockSize - 1) }

// Row describes a member.
type Row struct {
	Name, Link  string
	User, Group string

	Type           byte
	Size           int64 // with the holes of a sparse file
	Mode           int64
	UID, GID       int64
	Seconds, Nanos int64 // the time of modification
	Major, Minor   int64

	// Offset and End bound its headers, data and padding.
	Offset, End int64
}

// These types are GNU tar's.
const (
	TypeLabel     = 'V' // the name that -V gives to an archive
	TypeContinued = 'M' // the rest of a file that -M has split
)

// hasData is false for the links, devices, directories and named pipes, whose size counts no bytes in the tar.
func hasData(memberType byte) bool { return memberType < '1' || memberType > '6' }

// Kind returns the type, with a rare one as the common one that it stands for.
// As POSIX asks, an unknown type is a regular file.
func (r *Row) Kind() byte {
	const regular, directory, incrementalDirectory = '0', '5', 'D'
	switch {
	case !hasData(r.Type) || r.Type == TypeLabel:
		return r.Type
	case r.Type == incrementalDirectory || strings.HasSuffix(r.Name, "/"):
		return directory
	}
	return regular
}

// ModTime returns the time of modification.
func (r *Row) ModTime() time.Time { return time.Unix(r.Seconds, r.Nanos) }

func (r *Row) textSize() int { return len(r.Name) + len(r.Link) + len(r.User) + len(r.Group) }
