package ruleset

import "math"

// The costs by which the filter is compared with trying its rules alone.
const (
	// bytesPerLook is the text in which a rule with a good literal is sought alone in the time of a look at a hit.
	bytesPerLook = 64
	// callLooks is what it costs to begin trying a rule alone, and all that an anchored rule costs.
	callLooks = 8
	// reviewBytes is the text between two reviews, for each unit. It keeps them under a fiftieth of the filter's time.
	reviewBytes = 256
)

// aloneLooks returns what it would cost to try so many units alone on so many bytes.
func aloneLooks(floating, anchored, bytes int) int64 {
	return int64(floating)*int64(bytes)/bytesPerLook + int64(floating+anchored)*callLooks
}

// affordableLooks bounds the filter's work on one piece, since a review comes only after it.
func (s *search) affordableLooks(bytes int) int {
	looks := aloneLooks(len(s.filter.units), 0, bytes) + int64(s.tuning.slack)
	return int(min(max(looks, 1), math.MaxInt32))
}

// review reports whether the filter is to go on from an offset. It stops when it has nothing left to look for,
// or when it costs more than searching for that alone would, and then drops its units.
func (s *search) review(at int) bool {
	if s.filter.firstRule >= s.limit || at > s.filter.head && len(s.waiting) == 0 {
		return false
	}
	if s.looks+s.bytes/reviewBytes < len(s.filter.units) {
		return true
	}
	floating, anchored := s.countFiltered()
	floods := int64(s.looks-s.tuning.slack) > aloneLooks(floating, anchored, s.bytes)
	tooFew := aloneLooks(floating, anchored, len(s.text)) < int64(s.tuning.passRules)*int64(len(s.text)-at)/bytesPerLook
	s.looks, s.bytes = 0, 0
	if floods || tooFew || floating+anchored == 0 {
		s.dropFilter()
		return false
	}
	return true
}

// countFiltered counts the filter's open units.
func (s *search) countFiltered() (floating, anchored int) {
	for _, unit := range s.filter.units {
		switch {
		case s.units[unit].rule >= s.limit:
			return floating, anchored
		case !s.isOpen(unit):
		case s.units[unit].anchored():
			anchored++
		default:
			floating++
		}
	}
	return floating, anchored
}

func (s *search) dropFilter() {
	for _, unit := range s.filter.units {
		if s.isOpen(unit) {
			s.drop(unit)
		}
	}
}
