// Package clip shortens users' text for messages.
package clip

const maxChars = 60

// Text returns s, or its start and "..." if it is long. The mark keeps a cut pattern or name from passing for the whole.
func Text(s string) string {
	chars := 0
	for at := range s {
		if chars == maxChars {
			return s[:at] + "..."
		}
		chars++
	}
	return s
}
