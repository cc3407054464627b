package stream

import (
	"io"
	"runtime"

	"github.com/plzw/plzw/internal/catalog"
	"github.com/plzw/plzw/lzw"
)

// collectEvery is how many members may leave their garbage, which is up to 1 kB each. The
// collector would let that grow as large as the encoder's tables, or may be turned off.
const collectEvery = 1 << 14

// catalogedSource makes the catalog of what is read from it, if that is a tar.
type catalogedSource struct {
	Source
	builder   *catalog.Builder // nil if no catalog is wanted
	collected int64            // the count of members at the last collection
}

func (c *Converter) startCatalog(src Source) *catalogedSource {
	s := &catalogedSource{Source: src}
	if writer, ok := c.encoder.(*lzw.Writer); ok && !c.opts.NoCatalog {
		s.builder = catalog.NewBuilder(writer, c.opts.WriterConfig(c.threads))
	}
	return s
}

func (s *catalogedSource) Read(p []byte) (int, error) {
	n, err := s.Source.Read(p)
	if s.builder != nil {
		_, _ = s.builder.Write(p[:n]) // It never fails.
		if count := s.builder.Count; count >= s.collected+collectEvery {
			s.collected = count
			runtime.GC()
		}
	}
	return n, err
}

// finish writes the catalog, if there is one, after the stream.
func (s *catalogedSource) finish(dst io.Writer) error {
	if s.builder == nil {
		return nil
	}
	return s.builder.Finish(dst)
}
