package harness

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/onsi/ginkgo/v2"

	"github.com/roamcheck/roamcheck/internal/running/serve"
	"github.com/roamcheck/roamcheck/internal/running/setup"
	"github.com/roamcheck/roamcheck/support/lab"
	"github.com/roamcheck/roamcheck/support/remote"
	"github.com/roamcheck/roamcheck/support/report"
	"github.com/roamcheck/roamcheck/support/spec"
	"github.com/roamcheck/roamcheck/support/target"
)

// runs are those that specs have opened, for Main to close.
var runs struct {
	sync.Mutex
	open []*setup.Run
}

// Main is the TestMain of a package whose suites may run in the lab, where the
// test binary also serves the references. A package whose suites run only in process does not need it.
func Main(m *testing.M, suites ...spec.Suite) {
	lab.Init()
	serve.IfAsked(func() []spec.Suite { return suites })
	// If anything is wrong with the environment, the first spec reports it.
	if o, err := setup.FromEnvironment(); err == nil {
		o.Fault = ""
		if s, err := o.Open(suites); err == nil {
			exitOn(s.Enter())
		}
	}
	status := m.Run()
	for _, s := range runs.open {
		exitOn(s.Close())
	}
	os.Exit(status)
}

func exitOn(err error) {
	if err != nil {
		fmt.Fprintln(os.Stderr, "roamcheck:", err)
		os.Exit(report.ExitError)
	}
}

var errParallel = errors.New("ginkgo -p cannot test a UDP target on this host, since each of its processes would need the fake " +
	"peers' ports. Leave -p out, or add --tags=live to give each row a node of its own, or use roamcheck run, which runs rows side by side")

func open(suite spec.Suite, options []Option) (*setup.Run, error) {
	o, err := setup.FromEnvironment()
	if err != nil {
		return nil, err
	}
	for _, option := range options {
		option.apply(&o)
	}
	// Ginkgo runs one row at a time, so the waits add up.
	if name := remote.Aftermath.Name; o.Parameters[name] == "" && slices.Contains(suite.ParameterNames(), name) && o.Target != "" {
		o.Parameters[name] = "500ms"
	}
	suites := []spec.Suite{suite}
	if role, _, _ := strings.Cut(o.Fault, "-"); slices.Contains(target.Roles(), role) && !slices.Contains(spec.RoleNames(suites), role) {
		return nil, target.ErrOtherRole
	}
	s, err := o.Open(suites)
	if err != nil {
		return nil, err
	}
	if config, _ := ginkgo.GinkgoConfiguration(); config.ParallelTotal > 1 && s.UsesHostSockets() {
		return nil, errParallel
	}
	s.Report.RerunAs = rerunAs(o)
	runs.Lock()
	defer runs.Unlock()
	runs.open = append(runs.open, s)
	return s, nil
}
