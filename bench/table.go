package main

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"
)

func header(columns ...string) {
	row(columns...)
	fmt.Println("|---" + strings.Repeat("|--:", len(columns)-1) + "|")
}

func row(cells ...string) { fmt.Println("| " + strings.Join(cells, " | ") + " |") }

func millis(d time.Duration) string { return digits(d.Seconds() * 1e3) }

func times(ratio float64) string { return digits(ratio) + "×" }

// digits shows about three of them.
func digits(x float64) string {
	return fmt.Sprintf("%.*f", max(0, min(2, 2-int(math.Floor(math.Log10(x))))), x)
}

func geometricMean(values []float64) float64 {
	sum := 0.0
	for _, value := range values {
		sum += math.Log(value)
	}
	return math.Exp(sum / float64(len(values)))
}

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return geometricMean(sorted[(len(sorted)-1)/2 : len(sorted)/2+1])
}

// A mean counts no speed-up as more than this, so that a few huge ones cannot carry it.
const maxCounted = 10

func cappedMean(ratios []float64) float64 {
	var capped []float64
	for _, ratio := range ratios {
		capped = append(capped, min(ratio, maxCounted))
	}
	return geometricMean(capped)
}

// summarize ends a table of speed-ups.
func summarize(ratios []float64) {
	if len(ratios) > 0 {
		fmt.Printf("\nMean: %s (%s without the cap). Median: %s. Worst: %s.\n",
			times(cappedMean(ratios)), times(geometricMean(ratios)), times(median(ratios)), times(slices.Min(ratios)))
	}
}

func megabytesPerSecond(bytes int, seconds float64) string {
	return digits(float64(bytes) / 1e6 / seconds)
}
