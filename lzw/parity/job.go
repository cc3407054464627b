package parity

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"hash/crc32"
	"io"

	"github.com/plzw/plzw/lzw"
	"github.com/plzw/plzw/lzw/internal/container/frame"
)

// job is one call of a Checker. It takes its source in passes, of which a pipe allows only the first:
//
//  1. Decode what the parity makes of the file.
//  2. After damage, look for single wrong bytes and for losses.
//  3. If there are only the former, decode again with them put right.
//  4. For a repair, copy out what was decoded last.
type job struct {
	*Checker
	source
	budget  budget
	percent int // of the new parity, as in Checker
	fixes   fixes
	notes   noteFilter
	report  Report
}

func (c *Checker) newJob(ctx context.Context, src io.Reader) *job {
	if c.Config.MaxMemory > 0 {
		c.repairer, c.writer = nil, Writer{} // This file may need all that the limit allows.
	}
	return &job{Checker: c, source: newSource(ctx, src), notes: noteFilter{to: c.Config.Notes}}
}

func (j *job) finish(err error) (Report, error) {
	if j.decoder != nil {
		_ = j.decoder.Reset(nil) // This only lets go of the source.
	}
	if j.repairer != nil {
		j.repairer.Reset(nil)
	}
	if err != nil && j.ctx.Err() != nil {
		return j.report, j.ctx.Err()
	}
	return j.report, j.budget.restate(err)
}

// check makes passes 1 to 3. Before each that decodes, it asks newCopy, if that is not nil, for a writer to copy it to.
func (j *job) check(newCopy func() io.Writer) error {
	if err := j.plan(); err != nil {
		return err
	}
	err := j.decodeAll(newCopy)
	if j.seeker != nil && j.isDamage(err) {
		found, searchErr := j.config().RepairBytes(&j.fixes, j.mended())
		if searchErr == nil {
			j.noteParity()
			j.report.Report = found
		}
		if searchErr == nil && len(found.Losses) == 0 && len(j.fixes) > 0 {
			err = j.decodeAll(newCopy)
		}
	}
	if err == nil && len(j.report.Unmended) > 0 && j.percent == 0 {
		return ErrUnmended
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
		(j.report.Protected > 0 || frame.ResemblesMagic(j.head) || len(j.head) > 0 && j.head[0] == 0)
}

func (j *job) repair(dst io.Writer) error {
	if j.percent > 0 || j.percent < NoParity {
		if err := checkPercent(j.percent); err != nil {
			return err
		}
		j.writer.percent = j.percent
		j.writer.Reset(dst)
		dst = &j.writer
	}
	var err error
	if j.seeker == nil {
		err = j.check(func() io.Writer { return dst })
	} else {
		err = j.checkAndCopy(dst)
	}
	if err == nil && j.percent > 0 {
		return j.writer.Close()
	}
	return err
}

// checkAndCopy decodes the file only once. A checksum shows that what is copied is what was decoded.
func (j *job) checkAndCopy(dst io.Writer) error {
	decoded, copied := crc32.NewIEEE(), crc32.NewIEEE()
	err := j.check(func() io.Writer {
		decoded.Reset()
		return decoded
	})
	if err != nil || j.SkipSound && j.report.IsSound() {
		return err
	}
	_, err = io.CopyBuffer(io.MultiWriter(dst, copied), j.result(j.mended()), make([]byte, copyBufferSize))
	if err == nil && copied.Sum32() != decoded.Sum32() {
		return errChanged
	}
	return err
}

const copyBufferSize = 256 << 10

func (j *job) recover(dst io.Writer) error {
	if err := j.plan(); err != nil {
		return err
	}
	counted := &countingWriter{to: dst}
	found, err := j.config().RecoverReport(counted, j.mended())
	j.noteParity()
	j.report.Report, j.report.Size = found, counted.count
	return err
}

type countingWriter struct {
	to    io.Writer
	count int64
}

func (w *countingWriter) Write(p []byte) (int, error) {
	n, err := w.to.Write(p)
	w.count += int64(n)
	return n, err
}

// config returns the settings for the next pass.
func (j *job) config() lzw.ReaderConfig {
	config := j.Config
	config.Context, config.MaxMemory = j.ctx, j.budget.forDecoder()
	if config.MaxOutput > 0 && j.plainLength > 0 {
		config.MaxOutput = max(config.MaxOutput-j.report.Size, 1)
	}
	if config.Notes != nil {
		j.notes.passed = 0
		config.Notes = &j.notes
	}
	return config
}

// mended starts a pass, and returns the file as its parity mends it.
func (j *job) mended() io.Reader {
	file := j.rewound()
	if j.budget.percent == 0 {
		return file
	}
	j.repairer = cmp.Or(j.repairer, new(Repairer))
	j.repairer.SetMaxMemory(j.budget.forRepairer(j.budget.limit))
	j.repairer.Reset(contextReader{j.ctx, file})
	j.repairer.output.position = j.plainLength
	return contextReader{j.ctx, j.repairer}
}

// result returns a mended file with the fixes made, and without its parity if that is to change.
func (j *job) result(mended io.Reader) io.Reader {
	if len(j.fixes) > 0 {
		mended = &fixedReader{from: mended, fixes: j.fixes}
	}
	if j.percent != 0 && j.budget.percent > 0 {
		return Strip(mended)
	}
	return mended
}

// noteParity puts in the report what the Repairer has found in this pass.
func (j *job) noteParity() {
	if j.budget.percent > 0 {
		found := j.repairer.Report()
		found.Report, found.Size = j.report.Report, j.report.Size
		j.report = found
	}
}

// decodeAll makes one pass through the decoder.
func (j *job) decodeAll(newCopy func() io.Writer) error {
	var copyTo io.Writer
	if newCopy != nil {
		copyTo = newCopy()
	}
	j.report.Size = 0
	if j.budget.percent > 0 || j.seeker != nil {
		return j.decodeMended(copyTo)
	}
	// Under a limit, the streams before a pipe's first layer have all the memory to themselves.
	plain := &untilLayer{from: j.pipe}
	if err := j.decode(teed(plain, copyTo)); err != nil || plain.percent == 0 {
		return err
	}
	j.budget.percent, j.plainLength = plain.percent, plain.passed
	j.notes.given = 0
	offset := j.report.Size
	j.notes.offset = offset
	err := j.decodeMended(copyTo)
	if damage, ok := errors.AsType[*lzw.DamageError](err); ok {
		return &lzw.DamageError{Position: j.plainLength + damage.Position, Offset: offset + damage.Offset, Err: damage.Err}
	}
	return err
}

func teed(r io.Reader, copyTo io.Writer) io.Reader {
	if copyTo == nil {
		return r
	}
	return bufio.NewReaderSize(io.TeeReader(r, copyTo), bufferSize)
}

// decodeMended decodes the rest of the file. If that lacks a base or a dictionary, the parity may still vouch for it.
func (j *job) decodeMended(copyTo io.Writer) error {
	file := teed(j.result(j.mended()), copyTo)
	err := j.decode(file)
	needsBase, needsDictionary := errors.Is(err, lzw.ErrBase), errors.Is(err, lzw.ErrDictionary)
	if j.budget.percent == 0 || !needsBase && !needsDictionary {
		j.noteParity()
		return err
	}
	_, readErr := io.Copy(io.Discard, file)
	j.noteParity()
	noneGiven := needsBase && j.Config.Base == nil || needsDictionary && j.Config.Dictionary == nil
	if readErr != nil || !noneGiven || j.repairer.output.hasBareData || len(j.report.Unmended) > 0 {
		return cmp.Or(readErr, err)
	}
	j.report.Undecoded = err
	return nil
}

func (j *job) decode(file io.Reader) (err error) {
	config := j.config()
	if j.decoder != nil && j.ctx.Done() == nil {
		err = j.decoder.Reset(file)
	} else {
		j.decoder, err = config.NewReader(file)
	}
	decoder := j.decoder
	if config.MaxMemory > 0 || config.Notes != nil || j.ctx.Done() != nil {
		j.decoder = nil // Its settings are this pass's.
	}
	if err == io.EOF { //nolint:errorlint // NewReader returns io.EOF itself.
		return io.ErrUnexpectedEOF
	} else if err != nil {
		return err
	}
	size, err := decoder.WriteTo(io.Discard)
	j.report.Size += size
	_ = decoder.Close() // It only repeats an error of reading.
	return err
}

// noteFilter gives each note to a handler once, though several passes meet it.
type noteFilter struct {
	to            lzw.NoteHandler
	given, passed int
	offset        int64 // of the pass's start
}

func (f *noteFilter) HandleNote(note lzw.Note) {
	f.passed++
	if f.passed > f.given {
		f.given++
		note.Offset += f.offset
		f.to.HandleNote(note)
	}
}
