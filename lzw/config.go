package lzw

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"math/bits"

	"github.com/plzw/plzw/lzw/internal/container/block"
	"github.com/plzw/plzw/lzw/internal/container/far"
	"github.com/plzw/plzw/lzw/internal/container/frame"
	"github.com/plzw/plzw/lzw/internal/container/stream"
	"github.com/plzw/plzw/lzw/internal/method"
	"github.com/plzw/plzw/lzw/internal/method/classic"
	"github.com/plzw/plzw/lzw/internal/method/level"
	"github.com/plzw/plzw/lzw/internal/transform"
)

// Magic is the first four bytes of every stream.
const Magic = "\x89LZW"

// The limits of the format, and so of a [WriterConfig].
const (
	MinBlockSize = frame.MinBlockSize // 1 KiB
	MaxBlockSize = frame.MaxBlockSize // 16 MiB
	MinBits      = classic.MinBits    // 9
	MaxBits      = classic.MaxBits    // 24
)

// The levels with names. They have the values of compress/gzip's.
// BestSpeed is classic LZW; level 2 is faster, and smaller.
const (
	NoCompression      = 0
	BestSpeed          = 1
	BestCompression    = 9
	DefaultCompression = -1 // level 6
)

// Values for [WriterConfig.Window].
const (
	DefaultWindow int64 = 128 << 20
	MaxWindow     int64 = far.MaxWindow // 2 GiB
)

// AllCores is the thread count that means runtime.GOMAXPROCS threads, or as
// many as fit in 1 GiB of memory if that is fewer.
const AllCores = -1

// WriterConfig holds a [Writer]'s settings other than its level. A zero field
// leaves the choice to the level.
type WriterConfig struct {
	Method Method
	// Code and Bits apply to the classic method, and are an error with any
	// other. At levels 1 to 3 they select it. The dictionary holds up to 2^Bits
	// entries.
	Code Code
	Bits int
	// BlockSize is how many original bytes a block holds. Larger blocks
	// compress better; smaller ones need less memory, seek faster and lose
	// less to damage.
	BlockSize int
	// Threads is how many blocks are compressed at once, or AllCores. With 0
	// or 1 no goroutine is started. It has no effect on the output.
	Threads int
	// Rsyncable ends blocks where the content says, so that after a change to the
	// input most of the output stays the same, for rsync or a backup program to
	// find. Blocks then hold from a third of BlockSize to all of it, and no
	// level chooses more than 3 MiB.
	Rsyncable bool
	// NoTransform turns off the search for columns in binary records, tables, JSON and XML,
	// which levels 3 and up make. docs/compatibility.md tells which older readers need that.
	NoTransform bool
	// Inflate opens the deflate streams in gzip, zip, jar, PDF and Office files, compresses their text, and gives
	// them back bit for bit. Restoring them is about as slow as deflating was. A block then ends when it has
	// BlockSize bytes of text. It needs the prefix or context method, and does not go with Rsyncable or Dictionary.
	Inflate bool
	// Dictionary is what every block continues, and a reader then needs too. Blocks hold
	// no more than MaxDictionarySize. It is an error with the classic method, and so at
	// level 1. Level 0 has no use for it, and writes a stream that needs none.
	Dictionary *Dictionary
	// Window, if it is not zero, finds long repeats between blocks, up to so many bytes
	// back. Repeats that were found do not count, so it reaches further still. It is rounded
	// up to a power of two from 64 KiB to MaxWindow. A Writer holds that many bytes, and so does
	// a [Reader]. It needs the prefix or context method, and does not go with Rsyncable or Dictionary.
	Window int64
	// Base, if it is not nil, makes the stream a patch, which copies from Base and cannot be read
	// without it. It may be of any size, and must not change. Window then defaults to DefaultWindow.
	// For a base that is kept compressed, give its [ReaderAt].
	Base io.ReaderAt
	// BaseInfo, if it is not nil, is written in a note before the patch. Blocks and an [ErrBase] show it.
	BaseInfo *BaseInfo
	// Context, if it is not nil, cancels the work. Within 256 KiB on each thread, the call under way
	// returns the context's error, as do all later ones, and no goroutine is left. The stream stays
	// unfinished. A call of the underlying reader or writer is not interrupted.
	Context context.Context
}

// ReaderConfig holds the settings for decompression. The zero value works.
type ReaderConfig struct {
	// Threads is how many blocks a [Reader] decodes at once, or AllCores. With
	// 0 or 1 no goroutine is started.
	Threads int
	// MaxOutput, if positive, makes it an [ErrMaxOutput] to hold more original
	// bytes than this. The block that would cross the limit is not decoded.
	// Zero means no limit, except in Decompress, where it means 1 GiB.
	MaxOutput int64
	// MaxMemory, if positive, is the most bytes that decoding may hold, not counting
	// the output of Decompress. Fewer threads and a smaller cache are used to keep to
	// it. A block that still needs more is an [ErrMaxMemory], before that is allocated.
	// An ordinary file of the default level needs less than 100 MiB.
	MaxMemory int64
	// CacheSize is how many bytes of decoded blocks a [ReaderAt] keeps, beyond
	// which it keeps only the latest. Zero means 32 MiB, plus the file's window if it has one.
	CacheSize int64
	// Dictionary serves the streams that need it. Those that need none are read as ever.
	// For several, see [Dictionary.With].
	Dictionary *Dictionary
	// Base is the [WriterConfig.Base] of a patch. Other streams ignore it. If it is
	// a [ReaderAt], it also serves a patch that was made against its compressed bytes.
	Base io.ReaderAt
	// Notes, if it is not nil, is given the sound notes that a [Reader], Blocks or Recover passes, in
	// order, on the caller's goroutine. A Reader may pass one before it has handed out the bytes before it.
	Notes NoteHandler
	// Context, if it is not nil, cancels reading and recovery, as [WriterConfig.Context] does writing.
	Context context.Context
}

// Memory returns the most bytes that a [Writer] with these settings holds at
// the given level, on any input. One that is flushed grows its tables in steps,
// and may hold twice as much. The error is the one that NewWriterLevel gives.
func (c WriterConfig) Memory(level int) (int64, error) {
	p, err := c.plan(level)
	if err != nil {
		return 0, err
	}
	return stream.WriterMemory(p, c.Threads), nil
}

// Memory returns the most bytes that a [Reader] with these settings holds for
// a stream of one method, whose blocks have up to blockSize original bytes. A
// Reader keeps tables for each method that it meets, unless it has a MaxMemory. A stream
// with a window needs that too, a tenth and 6 MiB more, and up to 50 MiB for each block under way.
func (c ReaderConfig) Memory(blockSize int) int64 {
	config := c.forStream()
	return config.Memory(min(max(blockSize, MinBlockSize), MaxBlockSize))
}

// plan checks the configuration and fills its gaps from the level.
func (c WriterConfig) plan(level int) (p block.Plan, _ error) {
	if level < DefaultCompression || level > BestCompression {
		return p, fmt.Errorf("lzw: invalid level %d: it must be from 0 to %d", level, BestCompression)
	}
	err := cmp.Or(methodNames.check(uint8(c.Method)), codeNames.check(uint8(c.Code)), checkThreads(c.Threads),
		c.Dictionary.check(), c.checkBaseInfo())
	if err != nil {
		return p, err
	}
	p = c.fill(level)
	switch {
	case (c.Code != 0 || c.Bits != 0) && !p.Method.Tunable():
		return p, fmt.Errorf("lzw: code and bits apply only to the classic method, not to %v", Method(p.Method))
	case c.Bits != 0 && (c.Bits < MinBits || c.Bits > MaxBits):
		return p, fmt.Errorf("lzw: a dictionary of %d bits is outside the limits of %d to %d", c.Bits, MinBits, MaxBits)
	case p.BlockSize < MinBlockSize || p.BlockSize > MaxBlockSize:
		return p, fmt.Errorf("lzw: a block size of %d bytes is outside the limits of 1 KiB to 16 MiB", c.BlockSize)
	case c.Window < 0 || c.Window > MaxWindow || p.Window > math.MaxInt:
		return p, fmt.Errorf("lzw: a window of %d bytes is outside the limit of 2 GiB, or 1 GiB on 32 bits", c.Window)
	case p.Window > 0 && (p.Method.Tunable() || !p.Method.Compresses()):
		return p, fmt.Errorf("lzw: a window or a base needs the prefix or context method, not %v", Method(p.Method))
	case p.Window > 0 && c.Dictionary != nil:
		return p, errors.New("lzw: a window or a base does not go with a dictionary, which is for small inputs")
	case p.Window > 0 && c.Rsyncable:
		return p, errors.New("lzw: a window or a base cannot be rsyncable: a change would alter all later copies")
	case c.Inflate && !p.Method.Inflates():
		return p, fmt.Errorf("lzw: inflating needs the prefix or context method, not %v", Method(p.Method))
	case c.Inflate && c.Dictionary != nil:
		return p, errors.New("lzw: inflating does not go with a dictionary, which is for small inputs")
	case c.Inflate && c.Rsyncable:
		return p, errors.New("lzw: inflating cannot be rsyncable: a change would move the ends of all later blocks")
	case c.Dictionary != nil && p.Method.Compresses() && !p.Method.TakesDictionary():
		return p, errors.New("lzw: the classic method, which is level 1, takes no preset dictionary")
	case c.Dictionary != nil && p.Method.Compresses():
		p.Dictionary, p.BlockSize = c.Dictionary.tables()[0], min(p.BlockSize, MaxDictionarySize)
	}
	return p, nil
}

// fill fills the gaps of a config from a valid level.
func (c WriterConfig) fill(number int) block.Plan {
	if number == DefaultCompression {
		number = level.Default
	}
	blockSize := level.Table[number].BlockSize
	if c.Rsyncable {
		blockSize = min(blockSize, block.RsyncableBlockSize)
	}
	chosen := method.Scheme{Method: method.ID(c.Method), Code: classic.Code(c.Code), Bits: c.Bits}
	settings := level.Settings(number, chosen)
	settings.Inflate = c.Inflate
	if c.NoTransform {
		settings.Search = transform.NoSearch
	}
	return block.Plan{
		Settings: settings, BlockSize: cmp.Or(c.BlockSize, blockSize), Rsyncable: c.Rsyncable,
		Window: c.window(), Base: c.Base, Preface: c.baseNote(), Stop: c.Context,
	}
}

func (c WriterConfig) window() int64 {
	switch {
	case c.Window > 0:
		return 1 << bits.Len64(uint64(max(c.Window, far.MinWindow)-1))
	case c.Base != nil:
		return DefaultWindow
	}
	return 0
}

func (c ReaderConfig) check() error {
	switch {
	case c.MaxOutput < 0:
		return errors.New("lzw: the maximum output must not be negative")
	case c.MaxMemory < 0:
		return errors.New("lzw: the maximum memory must not be negative")
	case c.CacheSize < 0:
		return errors.New("lzw: the cache size must not be negative")
	}
	return cmp.Or(checkThreads(c.Threads), c.Dictionary.check())
}

func (c ReaderConfig) forBlocks() block.Config {
	return block.Config{
		Limits: block.Limits{MaxOutput: c.MaxOutput, MaxMemory: c.MaxMemory},
		Given:  block.Given{Dictionaries: c.Dictionary.tables(), Base: c.baseForms()},
		Stop:   c.Context,
	}
}

func (c ReaderConfig) forStream() stream.ReaderConfig {
	config := stream.ReaderConfig{Config: c.forBlocks(), Threads: c.Threads}
	if c.MaxMemory > 0 {
		config.Bypass = openBypass
	}
	return config
}

func checkThreads(threads int) error {
	if threads < AllCores {
		return fmt.Errorf("lzw: invalid thread count %d", threads)
	}
	return nil
}
