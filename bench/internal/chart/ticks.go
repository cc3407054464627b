package chart

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
)

// logTicks labels the powers of ten, and on a short axis 2 and 5 times them too.
func logTicks(low, high float64) (ticks []plot.Tick) {
	labelled := []int{1, 2, 5}
	if high/low > 2000 {
		labelled = labelled[:1]
	}
	for power := int(math.Floor(math.Log10(low))); math.Pow10(power) <= high; power++ {
		for digit := 1; digit < 10; digit++ {
			tick := plot.Tick{Value: float64(digit) * math.Pow10(power)}
			if slices.Contains(labelled, digit) {
				tick.Label = strconv.FormatFloat(tick.Value, 'f', max(-power, 0), 64)
			}
			if low <= tick.Value && tick.Value <= high {
				ticks = append(ticks, tick)
			}
		}
	}
	return ticks
}

// roundTicks labels up to ten multiples of a round step.
func roundTicks(low, high float64) (ticks []plot.Tick) {
	power := int(math.Floor(math.Log10((high - low) / 10)))
	step := math.Pow10(power)
	for _, factor := range []float64{2, 2.5, 2} {
		if (high-low)/step > 10 {
			step *= factor
		}
	}
	decimals := max(-int(math.Floor(math.Log10(step)+1e-9)), 0)
	for i := int(math.Ceil(low / step)); float64(i)*step <= high; i++ {
		value := float64(i) * step
		ticks = append(ticks, plot.Tick{Value: value, Label: strconv.FormatFloat(value, 'f', decimals, 64)})
	}
	return ticks
}
