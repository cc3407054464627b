package block

// shortPhrase is the most bytes that copyShort moves.
const shortPhrase = 32

// copyShort copies a phrase that is short and does not overlap its source. It
// always moves shortPhrase bytes, which is quicker than moving the right
// number; the next phrase overwrites the excess, or it falls in the Slack.
func copyShort(text []byte, to, from uint32) {
	t, f := uint(to), uint(from)
	target, source := text[t:t+shortPhrase:t+shortPhrase], text[f:f+shortPhrase:f+shortPhrase]
	*(*[16]byte)(target) = [16]byte(source)
	*(*[16]byte)(target[16:]) = [16]byte(source[16:])
}

// copyLong copies any phrase. One that runs into itself repeats the bytes
// between from and to, which double with each step.
func copyLong(text []byte, to, from, length uint32) {
	for end := to + length; to < end; {
		to += uint32(copy(text[to:end], text[from:to]))
	}
}
