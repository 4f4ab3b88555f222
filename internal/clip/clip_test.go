package clip

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestText(t *testing.T) {
	assert.Empty(t, Text(""))
	for _, char := range []string{"a", "я", "\xff"} {
		fits := strings.Repeat(char, maxChars)
		assert.Equal(t, fits, Text(fits))
		assert.Equal(t, fits+"...", Text(fits+char))
	}
}
