package spec

// A breach is a rule of the format that a file does not follow.
type breach string

func (b breach) Error() string { return "breach of the rule: " + string(b) }

// must abandons the file unless it follows the rule. The function decode
// recovers the breach, and returns it.
func must(holds bool, rule string) {
	if !holds {
		panic(breach(rule))
	}
}

// A feature is one choice that the format offers: for example, in the area
// "prefix", the "tier" with the value 28. One that has no number has the value 0.
type feature struct {
	area, name string
	value      int
}

// A tally counts the uses of each feature.
type tally map[feature]int

// A counter adds to one area of a tally.
type counter struct {
	tally tally
	area  string
}

func (c counter) use(name string, value int) { c.tally[feature{c.area, name, value}]++ }

func (c counter) useIf(used bool, name string) {
	if used {
		c.use(name, 0)
	}
}
