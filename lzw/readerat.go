package lzw

import (
	"errors"
	"io"
	"slices"
	"sort"
	"sync"

	"github.com/plzw/plzw/lzw/internal/block"
	"github.com/plzw/plzw/lzw/internal/frame"
)

// The cache of a ReaderAt holds the blocks used last, within both bounds.
const (
	cacheBlocks = 8
	cacheBytes  = 32 << 20
)

// ReaderAt reads any part of a file's original bytes, decoding and checking
// only the blocks that hold it. It caches up to 8 blocks or 32 MiB. It is safe
// for concurrent use.
type ReaderAt struct {
	file     io.ReaderAt
	extents  []frame.Extent
	decoders sync.Pool

	mutex sync.Mutex
	cache []*cachedBlock // the latest used comes first
}

// cachedBlock is decoded once, however many readers ask for it meanwhile.
type cachedBlock struct {
	extent *frame.Extent
	once   sync.Once
	data   []byte
	err    error
}

// NewReaderAt reads the index of r, which holds one stream or several joined
// ones in size bytes.
func NewReaderAt(r io.ReaderAt, size int64) (*ReaderAt, error) {
	extents, err := frame.ReadIndex(r, size)
	if err != nil {
		return nil, err
	}
	z := &ReaderAt{file: r, extents: extents}
	z.decoders.New = func() any { return new(block.Decoder) }
	return z, nil
}

// Size returns the number of original bytes.
func (z *ReaderAt) Size() int64 {
	if len(z.extents) == 0 {
		return 0
	}
	last := z.extents[len(z.extents)-1]
	return last.Offset + int64(last.Size())
}

// ReadAt implements io.ReaderAt on the original bytes. A damaged block fails
// only the reads that touch it.
func (z *ReaderAt) ReadAt(p []byte, offset int64) (int, error) {
	if offset < 0 {
		return 0, errors.New("lzw: negative offset")
	}
	if offset >= z.Size() {
		return 0, io.EOF
	}
	first := sort.Search(len(z.extents), func(i int) bool { return z.extents[i].Offset > offset }) - 1
	n := 0
	for i := first; n < len(p); i++ {
		if i == len(z.extents) {
			return n, io.EOF
		}
		data, err := z.load(&z.extents[i])
		if err != nil {
			return n, err
		}
		n += copy(p[n:], data[offset+int64(n)-z.extents[i].Offset:])
	}
	return n, nil
}

func (z *ReaderAt) load(extent *frame.Extent) ([]byte, error) {
	cached := z.promote(extent)
	cached.once.Do(func() {
		if cached.data, cached.err = z.decode(extent); cached.err != nil {
			z.forget(cached) // The fault may be a passing one of the underlying reader.
		}
	})
	return cached.data, cached.err
}

func (z *ReaderAt) decode(extent *frame.Extent) ([]byte, error) {
	header, payload, err := extent.Read(z.file, block.Resize(nil, extent.FramedSize()))
	if err != nil {
		return nil, err
	}
	decoder := z.decoders.Get().(*block.Decoder)
	defer z.decoders.Put(decoder)
	header.Offset = extent.Offset // An error gives the offset over all joined streams.
	j := decodeJob{header: header, payload: payload}
	j.run(decoder)
	return j.data, j.err
}

// promote returns the extent's place in the cache, at its front.
func (z *ReaderAt) promote(extent *frame.Extent) *cachedBlock {
	z.mutex.Lock()
	defer z.mutex.Unlock()
	at := slices.IndexFunc(z.cache, func(c *cachedBlock) bool { return c.extent == extent })
	if at < 0 {
		at, z.cache = len(z.cache), append(z.cache, &cachedBlock{extent: extent})
	}
	cached := z.cache[at]
	copy(z.cache[1:], z.cache[:at])
	z.cache[0] = cached

	held := 0
	for i, c := range z.cache {
		if held += c.extent.Size(); i == cacheBlocks || held > cacheBytes {
			z.cache = slices.Delete(z.cache, i, len(z.cache))
			break
		}
	}
	return cached
}

func (z *ReaderAt) forget(cached *cachedBlock) {
	z.mutex.Lock()
	defer z.mutex.Unlock()
	z.cache = slices.DeleteFunc(z.cache, func(c *cachedBlock) bool { return c == cached })
}
