# A GitHub Actions workflow with one job for each suite. Each keeps its JUnit file and its report.
name: conformance
on: [push, pull_request]

jobs:
  roamcheck:
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        suite: [ma, mep, gwp, gan, wimax, gtpv2, snapshot]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-go@v5
        with: {go-version: "1.26"}
      # Pin a version here, or a new row can fail your build.
      - run: go install github.com/roamcheck/roamcheck/cmd/roamcheck@latest
      # The lab needs user namespaces, which Ubuntu restricts.
      - run: sudo sysctl kernel.apparmor_restrict_unprivileged_userns=0
      # A suite with a file conformance/SUITE.yaml runs against that target, and any other against its reference.
      - env: {SUITE: "${{ matrix.suite }}"}
        run: |
          [ ! -e "conformance/$SUITE.yaml" ] || export ROAMCHECK_TARGET="conformance/$SUITE.yaml"
          roamcheck run "$SUITE" --out report
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: roamcheck-${{ matrix.suite }}
          path: report   # junit.xml, report.html, report.json and the captures
