version: "2"
run:
  build-tags: [live]
  timeout: 10m
linters:
  default: standard
  enable:
    - depguard
    - errorlint
    - exhaustive
    - ginkgolinter
    - gocognit
    - gocritic
    - nilerr
    - nolintlint
    - revive
    - unconvert
    - unparam
    - usetesting
    - wastedassign
  settings:
    depguard:
      rules:
        references:
          files: ["**/reference/**", "!$test"]
          deny:
            - {pkg: github.com/onsi, desc: a reference knows nothing of the tests}
            - {pkg: github.com/roamcheck/roamcheck/support/spec, desc: a reference knows nothing of the rows}
            - {pkg: github.com/roamcheck/roamcheck/support/bench, desc: a reference knows nothing of the rows}
            - {pkg: github.com/roamcheck/roamcheck/support/peer, desc: a reference knows nothing of the fake peers}
            - {pkg: github.com/roamcheck/roamcheck/support/fault, desc: a reference holds no fault switch}
    exhaustive:
      default-signifies-exhaustive: true
    gocognit:
      min-complexity: 30
    nolintlint:
      require-explanation: true
      require-specific: true
  exclusions:
    rules:
      # Tables and tests are written in dot-imported words, as Ginkgo's own are.
      - path: (_spec|_test)\.go$
        text: dot import|dot-imports
formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [github.com/roamcheck]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
