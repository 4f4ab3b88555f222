package emit

import (
	"fmt"
	"slices"
	"strings"
)

// choose writes a switch that runs arms[i] when the expression is i. The commonest arm is the default.
func (c *coder) choose(expression string, arms []string, spelling string) {
	order, values := group(arms)
	if len(order) == 1 {
		c.code("%s", order[0])
		return
	}
	usual := commonestArm(arms)
	c.code("switch %s {", expression)
	for _, arm := range order {
		if arm != usual {
			var list []string
			for _, v := range values[arm] {
				list = append(list, fmt.Sprintf(spelling, v))
			}
			c.code("case %s:\n%s", strings.Join(list, ", "), arm)
		}
	}
	c.code("default:\n%s\n}", usual)
}

// group returns the distinct arms in order, and where each stands.
func group(arms []string) (order []string, at map[string][]int) {
	at = map[string][]int{}
	for i, arm := range arms {
		if at[arm] == nil {
			order = append(order, arm)
		}
		at[arm] = append(at[arm], i)
	}
	return order, at
}

// maxRanges is the most ranges of bytes that comparisons tell apart faster than a table does.
const maxRanges = 7

// branch writes the choice among arms by the byte at p: by comparison if that is quick, else by table.
func (c *coder) branch(arms []string) {
	if len(slices.Compact(slices.Clone(arms))) <= maxRanges {
		c.choose("buf[p]", arms, "%+q")
		return
	}
	order, at := group(arms)
	numbers := make([]byte, len(arms))
	for i, arm := range order {
		for _, b := range at[arm] {
			numbers[b] = byte(i)
		}
	}
	c.code("switch %s[buf[p]] {", c.declare("Branch", numbers))
	for i, arm := range order[1:] {
		c.code("case %d:\n%s", i+1, arm)
	}
	c.code("default:\n%s\n}", order[0])
}

func commonestArm(arms []string) string {
	order, at := group(arms)
	return slices.MaxFunc(order, func(a, b string) int { return len(at[a]) - len(at[b]) })
}
