package parity

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"hash/crc32"
	"io"

	"github.com/plzw/plzw/lzw"
	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/container/frame"
	"github.com/plzw/plzw/lzw/internal/container/layer"
)

const bufferSize = 64 << 10

var errChanged = errors.New("parity: the file changed while it was repaired")

// job is one call of a Checker. It takes its source in passes, of which a pipe allows only the first:
//
//  1. Decode what the parity makes of the file.
//  2. After damage, look for single wrong bytes and for losses.
//  3. If there are only the former, decode again with them put right.
//  4. For a repair, copy out what was decoded last.
type job struct {
	*Checker
	ctx      context.Context
	percent  int               // of the new parity, as in Checker
	file     *io.SectionReader // nil for a pipe
	pipe     *bufio.Reader
	head     []byte // the first few bytes
	budget   budget
	repairer Repairer
	stripper *layer.Stripper // of the latest pass, if the parity is to change
	decoder  *lzw.Reader     // kept from an earlier pass or call with the same settings
	fixes    fixes
	report   Report

	start                  frame.Place // of the pass, if a pipe's first streams have been decoded apart
	notesGiven, notesFound int         // by any pass, and by this one
}

func (c *Checker) run(ctx context.Context, src io.Reader, percent int, work func(*job) error) (Report, error) {
	j := &c.job
	*j = job{Checker: c, ctx: ctx, percent: percent, file: sectionOf(src), repairer: j.repairer, decoder: j.decoder}
	defer j.release()
	if j.file != nil {
		j.head, _ = fault.CheckedReadAt(j.file, make([]byte, layer.HeaderSize), 0) // A pass meets any error again.
	} else {
		j.pipe = bufio.NewReaderSize(new(fault.NewCheckedReader(src)), bufferSize)
		head, _ := j.pipe.Peek(layer.HeaderSize) // The error sticks.
		j.head = bytes.Clone(head)
	}
	err := j.plan()
	if err == nil {
		err = work(j)
	}
	report := j.repairer.Report()
	report.Report, report.Size = j.report.Report, j.report.Size
	report.Undecoded = j.report.Undecoded
	if err != nil {
		j.budget.isGuess = j.budget.isGuess || errors.Is(j.repairer.window.err, fault.ErrMaxMemory)
		err = cmp.Or(ctx.Err(), j.budget.restate(err))
	}
	return report, err
}

// release lets go of the source, and under a limit of the memory too, since the next file may need all of it.
func (j *job) release() {
	if j.Config.MaxMemory > 0 {
		j.repairer = Repairer{}
	}
	j.repairer.Reset(nil)
	if j.decoder != nil {
		_ = j.decoder.Reset(nil) // With nil it cannot fail.
	}
	*j = job{repairer: j.repairer, decoder: j.decoder}
}

// sectionOf returns the rest of a source that allows random access. Some, such as tapes, only say so, and seem empty.
func sectionOf(src io.Reader) *io.SectionReader {
	file, ok := src.(interface {
		io.ReaderAt
		io.Seeker
	})
	if !ok {
		return nil
	}
	start, startErr := file.Seek(0, io.SeekCurrent)
	end, err := file.Seek(0, io.SeekEnd)
	if startErr != nil || err != nil || end <= start {
		return nil
	}
	return io.NewSectionReader(file, start, end-start)
}

// rewound returns the file from its start, or what is left of a pipe.
func (j *job) rewound() io.Reader {
	if j.file == nil {
		return j.pipe
	}
	return io.NewSectionReader(j.file, 0, j.file.Size())
}

// mended starts a pass, and returns the file as its parity mends it.
func (j *job) mended() io.Reader {
	if j.budget.percent == 0 {
		return j.rewound()
	}
	j.repairer.SetMaxMemory(j.budget.forRepairer())
	j.repairer.Reset(contextReader{j.ctx, j.rewound()})
	j.repairer.output.position = j.start.Position
	return contextReader{j.ctx, &j.repairer}
}

// result returns the mended file with the fixes made, and without its parity if that is to change.
func (j *job) result() io.Reader {
	file := j.mended()
	if len(j.fixes) > 0 {
		file = &fixedReader{from: file, fixes: j.fixes}
	}
	if j.percent != 0 && j.budget.percent > 0 {
		j.stripper = layer.NewStripper(file, 0)
		return j.stripper
	}
	return file
}

// config returns the decoder's settings for a new pass.
func (j *job) config() lzw.ReaderConfig {
	config := j.Config
	config.Context, config.MaxMemory = j.ctx, j.budget.forDecoder()
	if config.MaxOutput > 0 {
		config.MaxOutput = max(config.MaxOutput-j.start.Offset, 1)
	}
	if config.Notes != nil {
		config.Notes = j
	}
	return config
}

// HandleNote passes each note on once, though several passes meet it.
func (j *job) HandleNote(note lzw.Note) {
	j.notesFound++
	if j.notesFound > j.notesGiven {
		j.notesGiven++
		note.Offset += j.start.Offset
		j.Config.Notes.HandleNote(note)
	}
}

// repair decodes a file only once. A checksum shows that what it copies is what was decoded.
func (j *job) repair(dst io.Writer) error {
	if j.file == nil {
		return j.check(func() io.Writer { return dst })
	}
	decoded, copied := crc32.NewIEEE(), crc32.NewIEEE()
	err := j.check(func() io.Writer {
		decoded.Reset()
		return decoded
	})
	if err != nil || j.SkipSound && j.report.IsSound() && j.repairer.Report().IsSound() {
		return err
	}
	_, err = bufio.NewReaderSize(contextReader{j.ctx, j.result()}, bufferSize).WriteTo(io.MultiWriter(dst, copied))
	if err == nil && copied.Sum32() != decoded.Sum32() {
		return errChanged
	}
	return err
}

// check makes passes 1 to 3. Each that decodes asks newCopy, if that is not nil, for a writer to copy its input to.
func (j *job) check(newCopy func() io.Writer) error {
	err := j.decodeAll(newCopy)
	if j.file != nil && j.isDamage(err) {
		j.notesFound = 0
		found, searchErr := j.config().RepairBytes(&j.fixes, j.mended())
		if searchErr != nil {
			return err
		}
		j.report.Report, j.notesFound = found, 0
		if len(found.Losses) == 0 && len(j.fixes) > 0 {
			err = j.decodeAll(newCopy)
		}
	}
	switch {
	case err == nil && j.percent == 0 && len(j.repairer.Report().Unmended) > 0:
		return ErrUnmended
	case err == nil && j.stripper != nil && len(j.stripper.Doubts) > 0:
		return fault.Corrupt("a whole stream may be missing beside damaged parity")
	}
	return err
}

// isDamage reports whether a search of the file may tell more than the decoder's error.
func (j *job) isDamage(err error) bool {
	if _, ok := errors.AsType[*lzw.DamageError](err); ok || errors.Is(err, io.ErrUnexpectedEOF) {
		return true
	}
	// A file of another format is not worth a search.
	return errors.Is(err, lzw.ErrHeader) && !errors.Is(err, lzw.ErrDictionary) &&
		(j.repairer.Report().Protected > 0 || frame.ResemblesMagic(j.head) || bytes.HasPrefix(j.head, []byte{0}))
}

// decodeAll makes one pass through the decoder.
func (j *job) decodeAll(newCopy func() io.Writer) error {
	if j.budget.percent > 0 || j.file != nil {
		return j.decode(j.result(), newCopy)
	}
	// Under a limit, the streams before a pipe's first layer have all the memory to themselves.
	plain := &untilLayer{from: j.pipe}
	if err := j.decode(plain, newCopy); err != nil || plain.percent == 0 {
		return err
	}
	j.budget.percent, j.start = plain.percent, frame.Place{Offset: j.report.Size, Position: plain.passed}
	err := j.decode(j.result(), newCopy)
	if damage, ok := errors.AsType[*lzw.DamageError](err); ok {
		damage.Position += j.start.Position
		if damage.Offset != fault.UnknownOffset {
			damage.Offset += j.start.Offset
		}
	}
	return err
}

// decode decodes the rest of a file. Without a base, a dictionary or the memory, the parity may vouch for it.
func (j *job) decode(file io.Reader, newCopy func() io.Writer) error {
	if newCopy != nil {
		file = bufio.NewReaderSize(io.TeeReader(file, newCopy()), bufferSize)
	}
	err := j.decodeWith(j.config(), file)
	lacksRoom := j.file != nil && errors.Is(err, lzw.ErrMaxMemory)
	if j.budget.percent == 0 || !lacksRoom && !j.wasNotGiven(err) {
		return err
	}
	if _, readErr := io.Copy(io.Discard, file); readErr != nil {
		return readErr
	}
	if lacksRoom && len(j.fixes) == 0 && j.repairer.Report().IsSound() {
		// The file itself can be decoded, with all the memory and by random access.
		j.repairer.window, j.notesFound = window{}, 0
		config := j.config()
		config.MaxMemory = j.Config.MaxMemory
		if err = j.decodeWith(config, j.rewound()); !j.wasNotGiven(err) {
			return err
		}
	}
	if j.repairer.output.hasUnproved {
		return err
	}
	j.report.Undecoded = j.budget.restate(err)
	return nil
}

func (j *job) wasNotGiven(err error) bool {
	return errors.Is(err, lzw.ErrBase) && j.Config.Base == nil ||
		errors.Is(err, lzw.ErrDictionary) && j.Config.Dictionary == nil
}

func (j *job) decodeWith(config lzw.ReaderConfig, file io.Reader) (err error) {
	isUsual := config.MaxMemory == 0 && j.ctx.Done() == nil // Other settings are this pass's own.
	decoder := j.decoder
	if decoder != nil && isUsual {
		err = decoder.Reset(file)
	} else {
		decoder, err = config.NewReader(file)
	}
	if err == io.EOF { //nolint:errorlint // NewReader returns io.EOF itself.
		return io.ErrUnexpectedEOF
	} else if err != nil {
		return err
	}
	size, err := decoder.WriteTo(io.Discard)
	j.report.Size = j.start.Offset + size
	_ = decoder.Close() // It only repeats an error of reading.
	if isUsual {
		j.decoder = decoder
	}
	return err
}
