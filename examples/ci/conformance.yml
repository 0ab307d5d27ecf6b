# A GitHub Actions workflow with one job for each suite. Each shows its findings, and keeps its JUnit file and its report.
#
# A job needs two files in the folder conformance:
#   roamcheck target ROLE > conformance/ROLE.yaml      # and edit it; your programs are in ../bin from there
#   roamcheck run --live --target conformance/ROLE.yaml --write-baseline conformance/ROLE.known.yaml
name: conformance
on: [push, pull_request]

env:
  # Name a version or a commit in place of this, or a new row can fail your build.
  ROAMCHECK_VERSION: latest

jobs:
  roamcheck:
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        # Keep those that you implement. The other roles of gtpv2 are pgw, mme and codec.
        include:
          - {suite: gtpv2, role: sgw}
          - {suite: wimax, role: asngw}
          - {suite: gan, role: ms}
          - {suite: ma, role: ma}
          - {suite: mep, role: mep}
          - {suite: gwp, role: gwp}
          - {suite: snapshot, role: msc}
    env:
      SUITE: ${{ matrix.suite }}
      ROLE: ${{ matrix.role }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-go@v5
        with: {go-version: "1.26"}
      - run: go install "github.com/roamcheck/roamcheck/cmd/roamcheck@$ROAMCHECK_VERSION"
      - name: Build your implementation
        run: make
      - name: Allow the lab its user namespaces
        run: sudo sysctl kernel.apparmor_restrict_unprivileged_userns=0
      - name: Install strongSwan, without which the GAN rows are unsupported
        if: matrix.suite == 'gan'
        run: |
          sudo apt-get update
          sudo apt-get install -y --no-install-recommends \
            strongswan-charon strongswan-swanctl libstrongswan-standard-plugins libcharon-extra-plugins
      # Against a baseline, a new failure or an unexpected pass fails the job, whatever the row's level.
      - run: roamcheck run "$SUITE" --live --target "conformance/$ROLE.yaml" --baseline "conformance/$ROLE.known.yaml" --out report
      - name: Show the findings on the job's page
        if: always() && hashFiles('report/summary.md') != ''
        run: cat report/summary.md >> "$GITHUB_STEP_SUMMARY"
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: roamcheck-${{ matrix.role }}
          path: report   # junit.xml, report.html, report.json and the captures
