package lzw

import (
	"fmt"

	"github.com/plzw/plzw/lzw/internal/block"
	"github.com/plzw/plzw/lzw/internal/frame"
)

// encodeJob turns one block's bytes into its header and masked payload.
type encodeJob struct {
	options []block.Options
	data    []byte
	header  frame.Block
	buffer  []byte
	payload []byte // buffer, or data if the block is stored
}

func (j *encodeJob) run(encoder *block.Encoder) {
	j.header.Size, j.header.Checksum = len(j.data), frame.Checksum(j.data)
	var scheme block.Scheme
	j.buffer, scheme = encoder.Encode(j.buffer, j.data, j.options...)
	if j.payload = j.buffer; scheme.Method == block.Stored {
		j.payload = j.data
	}
	j.header.Scheme, j.header.PayloadSize = scheme.Byte(), len(j.payload)
	frame.Mask(j.payload, j.header.Checksum)
}

// decodeJob turns one block's header and masked payload into checked bytes.
type decodeJob struct {
	header  frame.Block
	payload []byte
	output  block.Output
	data    []byte // in output, or payload if the block is stored; nil after an error
	err     error
}

func (j *decodeJob) run(decoder *block.Decoder) {
	j.data, j.err = j.decode(decoder)
	if j.err != nil {
		j.err = fmt.Errorf("%w, in the block for offset %d", j.err, j.header.Offset)
	}
}

func (j *decodeJob) decode(decoder *block.Decoder) ([]byte, error) {
	scheme, err := block.ParseScheme(j.header.Scheme, j.header.Size, len(j.payload))
	if err != nil {
		return nil, err
	}
	frame.Mask(j.payload, j.header.Checksum)
	data := j.payload
	if scheme.Method != block.Stored {
		if data, err = decoder.Decode(&j.output, j.payload, j.header.Size, scheme); err != nil {
			return nil, err
		}
	}
	if frame.Checksum(data) != j.header.Checksum {
		return nil, ErrChecksum
	}
	return data, nil
}
