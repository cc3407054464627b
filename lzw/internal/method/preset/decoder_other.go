//go:build !amd64 || purego

package preset

func (d *Decoder) readSteps(text []byte, start int, payload []byte) error {
	return d.readStepsGo(text, start, payload)
}
