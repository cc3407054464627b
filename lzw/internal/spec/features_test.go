package spec

// A featureList is features of one area.
type featureList struct {
	area string
	all  []feature
}

// add lists a feature with each of the values.
func (l *featureList) add(name string, values ...int) {
	for _, value := range values {
		l.all = append(l.all, feature{l.area, name, value})
	}
}

// addRange lists a feature with each value from first to last.
func (l *featureList) addRange(name string, first, last int) {
	for value := first; value <= last; value++ {
		l.add(name, value)
	}
}

// addNames lists features that have no number.
func (l *featureList) addNames(names ...string) {
	for _, name := range names {
		l.add(name, 0)
	}
}

// features returns all that the golden files must use between them, with the
// bands of the prefix and context methods up to lastBand.
func features(lastBand int) []feature {
	all := containerFeatures()
	for code := range classicAreas {
		all = append(all, classicFeatures(code)...)
	}
	for _, method := range []string{"prefix", "context"} {
		all = append(all, prefixFeatures(method, lastBand)...)
		all = append(all, filterFeatures(method)...)
	}
	return all
}

func containerFeatures() []feature {
	l := featureList{area: "container"}
	l.addNames("empty stream", "joined streams", "zero padding", "full block", "end of 1,024 blocks",
		"end after a flush", "block after a flush", "several pieces", "several stored pieces")
	l.add("block limit", 10, 24)
	for marker := 0xE0; marker < 0xF8; marker += 4 { // each role, stored and not
		l.addRange("marker", marker, marker+2)
	}
	l.add("brief length", 1, 126, 127, 4096)
	l.add("stored brief length", 1, 126, 127, 4096)
	l.add("trailer", indexMarker, endMarker, shortEndMarker)
	l.add("bytes of footer", 1, 2)
	return l.all
}

func classicFeatures(code int) []feature {
	l := featureList{area: classicAreas[code]}
	l.addNames("reset", "phrase that ends in its own first byte",
		"plain piece that just fits", "plain piece that just resets")
	l.add("bits", 9, 24)
	if code == tieredCode {
		l.addNames("full section")
		l.add("table bit", 0, 1)
		l.addRange("tier", 0, 22)
	}
	return l.all
}

func prefixFeatures(method string, lastBand int) []feature {
	l := featureList{area: method}
	l.addRange("opening", 0, 3)
	l.addNames("piece with no steps", "piece that ends in a phrase", "phrase that runs into itself")
	l.addRange("run", 0, 3)
	l.addRange("tier", 0, 3+lastBand)
	l.addRange("tier", 28, 28+lastBand) // Bands 3 and 4 lie on either side of the rule for rejoining.

	l.addNames("several sections", "described value that had no codeword",
		"section just too small for lanes", "section just large enough for lanes")
	l.addRange("form", 0, 3)
	l.add("lanes", 1, 8)
	l.add("r", 0, 1)
	l.addRange("description in sequence", symbolSequence, resumedSequence)
	l.addRange("escape in sequence", longRunSequence, resumedSequence)
	return l.all
}

func filterFeatures(method string) []feature {
	l := featureList{area: method}
	l.addNames("x86 in a later piece", "x86 operand cut short", "x86 operand at the end",
		"x86 operand left alone", "x86 operand that wraps")
	l.add("x86 opcode", 0xE8, 0x89, 0x8B, 0x8D, 0x8F)
	l.add("x86 last byte", 0x00, 0xFF)

	l.addNames("ARM64 in a piece that starts within a word", "ARM64 BL", "ARM64 BL that wraps", "ARM64 ADRP that wraps")
	l.addRange("ARM64 alignment", 0, 3)
	l.add("ARM64 ADRP at the edge", -1<<17-1, -1<<17, 1<<17-1, 1<<17)
	return l.all
}
