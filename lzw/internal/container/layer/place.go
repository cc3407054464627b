package layer

import "io"

// Site is a group of a layer in a file. Its bytes are the layer's header if it is the first
// group, then its data, and then its record. An index counts those bytes. In the file
// they stand in two stretches, with other groups' bytes between them.
type Site struct {
	Group
	Start int64 // the position of the layer's header
}

// DataIndex returns the index of the site's data.
func (s Site) DataIndex() int {
	if s.Number == 0 {
		return HeaderSize
	}
	return 0
}

// Length returns how many bytes the site has.
func (s Site) Length() int { return s.DataIndex() + s.Size + s.RecordSize() }

// Place returns the position of an index, and how many of the site's bytes run on from there.
func (s Site) Place(index int) (position int64, length int) {
	position = s.Start + s.Number*GroupSize + int64(HeaderSize+index-s.DataIndex())
	record := int64(RecordSize(s.Percent))
	if front := s.DataIndex() + min(s.Size, GroupSize); index < front {
		return position + max(s.Number-1, 0)*record, front - index
	}
	return position + s.Number*record + int64(s.Lead()-s.Size), s.Length() - index
}

// End returns the position after the site's record.
func (s Site) End() int64 {
	end, _ := s.Place(s.Length())
	return end
}

// Find returns the site that has a position, if that is s or an earlier one of its layer, and the index there.
func (s Site) Find(position int64) (_ Site, index int, ok bool) {
	near := (position - s.Start) / int64(GroupSize+RecordSize(s.Percent))
	// A group's data may stand one stride early, and its record two late.
	for number := max(near-2, 0); number <= min(near+1, s.Number); number++ {
		site := s
		if number < s.Number {
			site.Group = Group{Percent: s.Percent, Number: number, Size: GroupSize}
		}
		for index = 0; index < site.Length(); {
			start, length := site.Place(index)
			if start <= position && position < start+int64(length) {
				return site, index + int(position-start), true
			}
			index += length
		}
	}
	return Site{}, 0, false
}

// Checker marks an io.ReaderAt that checks and mends what it reads from another. A caller
// with checksums of its own can read that other one, until it meets damage.
type Checker struct{ file io.ReaderAt }

// NewChecker returns the mark to embed in a reader of file.
func NewChecker(file io.ReaderAt) Checker { return Checker{file} }

func (c Checker) unchecked() io.ReaderAt { return c.file }

// Unchecked returns the file under r if r has a Checker, and otherwise nil.
func Unchecked(r io.ReaderAt) io.ReaderAt {
	if checker, ok := r.(interface{ unchecked() io.ReaderAt }); ok {
		return checker.unchecked()
	}
	return nil
}
