package lab

import (
	"testing"
	"time"

	. "github.com/onsi/gomega"
)

func TestSettingTheSystemClockDoesNotMoveAFrame(t *testing.T) {
	g, now := NewWithT(t), time.Now()
	age := func(stamped time.Duration) time.Duration {
		at := steady(now.Round(0).Add(stamped), now.Add(-20*time.Millisecond), now)
		g.Expect(at.String()).To(ContainSubstring("m="), "a monotonic reading")
		return now.Sub(at)
	}
	g.Expect(age(-5 * time.Millisecond)).To(Equal(5 * time.Millisecond))
	g.Expect(age(-time.Hour)).To(Equal(20*time.Millisecond), "set forward while the frame waits")
	g.Expect(age(time.Hour)).To(BeZero(), "set back")
}
