package english_test

import (
	"testing"

	. "github.com/onsi/gomega"

	"github.com/roamcheck/roamcheck/internal/helper/english"
)

func TestNumbersInWords(t *testing.T) {
	NewWithT(t).Expect([]string{
		english.Count(0, "row"), english.Count(1, "breach"), english.Count(2, "breach"), english.Count(2, "crash"), english.Times(1), english.Times(2), english.Times(3),
	}).To(Equal([]string{"0 rows", "1 breach", "2 breaches", "2 crashes", "once", "twice", "3 times"}))
}
