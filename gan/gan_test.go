package gan_test

import (
	"testing"

	"github.com/onsi/ginkgo/v2"

	"github.com/roamcheck/roamcheck/gan"
	"github.com/roamcheck/roamcheck/support/harness"
)

var _ = harness.Describe(gan.Suite())

func TestGAN(t *testing.T) { ginkgo.RunSpecs(t, "gan") }

func TestMain(m *testing.M) { harness.Main(m, gan.Suite()) }
