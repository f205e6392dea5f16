version: "2"
linters:
  default: standard
  enable:
    - copyloopvar
    - depguard
    - errorlint
    - gocritic
    - misspell
    - nilerr
    - unconvert
    - unparam
    - wastedassign
  settings:
    errcheck:
      # A failed write to a terminal or a buffer leaves nobody to tell.
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln]
    # The floors of docs/architecture.md. Each rule lists what of ours its folder may import; tests may import anything.
    depguard:
      rules:
        base:
          files: ["${config-path}/internal/base/**", "!$test"]
          list-mode: lax
          deny: &upwards [{pkg: bboom/, desc: "imports may not run upwards; see docs/architecture.md"}]
          allow: [bboom/internal/base]
        core:
          files: ["${config-path}/internal/core/**", "!$test"]
          list-mode: lax
          deny: *upwards
          allow: [bboom/internal/base, bboom/internal/core]
        lang:
          files: ["${config-path}/lang/**", "!$test"]
          list-mode: lax
          deny: *upwards
          allow: [bboom/internal/base, bboom/internal/core, bboom/lang]
        bdd:
          files: ["${config-path}/bdd/**", "!$test"]
          list-mode: lax
          deny: *upwards
          allow: [bboom/internal/base, bboom/internal/core, bboom/lang]
        counter:
          files: ["${config-path}/counter/**", "!$test"]
          list-mode: lax
          deny: *upwards
          allow: [bboom/internal/base, bboom/internal/core, bboom/lang, bboom/bdd, bboom/counter]
        explicit:
          files: ["${config-path}/explicit/**", "!$test"]
          list-mode: lax
          deny: *upwards
          allow: [bboom/internal/base, bboom/internal/core, bboom/lang, bboom/bdd, bboom/explicit]
        decide:
          files: ["${config-path}/internal/decide/**", "!$test"]
          list-mode: lax
          deny: *upwards
          allow: [bboom/internal/base, bboom/internal/core, bboom/lang, bboom/counter, bboom/explicit]
        cli:
          files: ["${config-path}/internal/cli/**", "!$test"]
          list-mode: lax
          deny: *upwards
          allow: [bboom/internal/base]
        view:
          files: ["${config-path}/internal/view/**", "!$test"]
          list-mode: lax
          deny: *upwards
          allow:
            - bboom/internal/base
            - bboom/internal/core
            - bboom/lang
            - bboom/bdd
            - bboom/counter
            - bboom/explicit
            - bboom/internal/decide
            - bboom/internal/cli
            - bboom/internal/view
            - bboom/examples
        cabs:
          files: ["${config-path}/cabs/*.go", "!$test"]
          list-mode: lax
          deny: *upwards
          allow:
            - bboom/internal/base
            - bboom/internal/cli
            - bboom/internal/view/page
            - bboom/cabs/internal/logic
            - bboom/cabs/internal/program
            - bboom/cabs/internal/front
            - bboom/cabs/internal/run
            - bboom/cabs/internal/cegar
            - bboom/cabs/internal/view
        cabs-logic:
          files: ["${config-path}/cabs/internal/logic/**", "!$test"]
          list-mode: lax
          deny: *upwards
          allow: [bboom/internal/base, bboom/cabs/internal/logic]
        cabs-program:
          files: ["${config-path}/cabs/internal/program/**", "!$test"]
          list-mode: lax
          deny: *upwards
          allow: [bboom/internal/base, bboom/cabs/internal/logic, bboom/cabs/internal/program]
        cabs-front:
          files: ["${config-path}/cabs/internal/front/**", "!$test"]
          list-mode: lax
          deny: *upwards
          allow: [bboom/internal/base, bboom/cabs/internal/logic, bboom/cabs/internal/program, bboom/cabs/internal/front]
        cabs-run:
          files: ["${config-path}/cabs/internal/run/**", "!$test"]
          list-mode: lax
          deny: *upwards
          allow: [bboom/internal/base, bboom/cabs/internal/logic, bboom/cabs/internal/program, bboom/cabs/internal/run]
        cabs-cegar:
          files: ["${config-path}/cabs/internal/cegar/**", "!$test"]
          list-mode: lax
          deny: *upwards
          allow:
            - bboom/internal/base
            - bboom/internal/cli
            - bboom/cabs/internal/logic
            - bboom/cabs/internal/program
            - bboom/cabs/internal/run
            - bboom/cabs/internal/cegar
        cabs-view:
          files: ["${config-path}/cabs/internal/view/**", "!$test"]
          list-mode: lax
          deny: *upwards
          allow:
            - bboom/internal/base
            - bboom/internal/view/page
            - bboom/cabs/internal/logic
            - bboom/cabs/internal/program
            - bboom/cabs/internal/run
            - bboom/cabs/internal/cegar
            - bboom/cabs/internal/view
        oracle:
          files: ["${config-path}/internal/dev/oracle/**", "!$test"]
          list-mode: lax
          deny: [{pkg: bboom/, desc: an oracle shares no code with what it judges}]
          allow: [bboom/internal/base/report]
        dev:
          files: ["$all", "!$test", "!${config-path}/internal/dev/**", "!${config-path}/cabs/internal/dev/**"]
          list-mode: lax
          deny:
            - {pkg: bboom/internal/dev, desc: only tests may import it}
            - {pkg: bboom/cabs/internal/dev, desc: only tests may import it}
    gocritic:
      # Both find side effects that hide in the header of an if or a switch.
      enabled-checks: [initClause, sloppyReassign]
formatters:
  enable: [gofmt]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
