package clock_test

import (
	"fmt"
	"testing"
	"time"

	. "github.com/onsi/gomega"

	"github.com/roamcheck/roamcheck/support/clock"
)

func ExampleVirtual() {
	var c clock.Virtual[string]
	c.Set("restarted", time.Second)
	c.Set("first", 2*time.Second)
	c.Set("stopped", 2*time.Second)
	c.Set("restarted", 2*time.Second)
	c.Set("beyond", time.Hour)
	c.Stop("stopped")
	err := c.AdvanceTo(time.Minute, func(timer string) { fmt.Println(c.Now(), timer) })
	fmt.Println(c.Now(), c.Pending(), err)
	// Output:
	// 2s first
	// 2s restarted
	// 1m0s [{beyond 1h0m0s}] <nil>
}

func TestTimersThatRestartWithoutEndAreAnError(t *testing.T) {
	var c clock.Virtual[int]
	c.Set(1, 0)
	NewWithT(t).Expect(c.AdvanceTo(0, func(timer int) { c.Set(timer, 0) })).To(MatchError(ContainSubstring("is due again")))
}
