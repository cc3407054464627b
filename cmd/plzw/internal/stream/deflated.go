package stream

import (
	"bytes"
	"io"

	"github.com/plzw/plzw/cmd/plzw/internal/options"
)

// deflateSigns stand shortly before the deflate streams of gzip, zip and PDF files.
var deflateSigns = [...][]byte{[]byte("\x1F\x8B\x08"), []byte("PK\x03\x04"), []byte("FlateDecode")}

const (
	// The input is judged in steps, each by a sample at its end.
	sniffStep, sniffSample = 512, 64
	// A sample of random bytes has about 57 different ones, and one of text or machine code seldom 45.
	leastVariety = 48
	// A stream is taken to be over after so many steps without noise.
	quietSteps = 3
	// A hint is due if one byte in this many looks deflated.
	deflatedShare = 5
)

// sniffer guesses how much of what is written to it is deflate: the noise that follows a sign.
// That is far quicker than inflating it.
type sniffer struct {
	size, deflated int64
	patience       int // the steps that may pass before noise no longer counts
}

func (s *sniffer) Write(p []byte) (int, error) {
	s.size += int64(len(p))
	for at := 0; at+sniffStep <= len(p); at += sniffStep {
		for _, sign := range deflateSigns {
			if bytes.Contains(p[max(at-len(sign), 0):at+sniffStep], sign) {
				s.patience = quietSteps
			}
		}
		if s.patience > 0 && isNoise(p[at+sniffStep-sniffSample:at+sniffStep]) {
			s.deflated += sniffStep
			s.patience = quietSteps
		} else if s.patience > 0 {
			s.patience--
		}
	}
	return len(p), nil
}

func isNoise(sample []byte) bool {
	var seen [256]bool
	variety := 0
	for _, b := range sample {
		if !seen[b] {
			seen[b] = true
			variety++
		}
	}
	return variety >= leastVariety
}

// sniff returns src, which it watches for deflate streams if -v may have to mention them.
func (c *Converter) sniff(src io.Reader) io.Reader {
	c.sniffer = sniffer{}
	if c.opts.Verbosity < options.Verbose || !c.opts.CouldInflate() || c.opts.WriterConfig(1).Inflate {
		return src
	}
	return io.TeeReader(src, &c.sniffer)
}

// DeflatedPercent returns how much of the last input to Compress looks deflated, if that is worth a hint, or else 0.
func (c *Converter) DeflatedPercent() int64 {
	if s := c.sniffer; s.deflated > s.size/deflatedShare {
		return 100 * s.deflated / s.size
	}
	return 0
}
