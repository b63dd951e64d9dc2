version: "2"

linters:
  default: standard
  enable:
    - copyloopvar
    - depguard
    - durationcheck
    - errorlint
    - gocritic
    - intrange
    - makezero
    - misspell
    - nolintlint
    - revive
    - unconvert
    - usetesting
    - wastedassign
  exclusions:
    presets:
      - std-error-handling
  settings:
    misspell:
      ignore-rules:
        - hist
    nolintlint:
      require-explanation: true
      require-specific: true
    revive:
      rules:
        - name: context-as-argument
          arguments:
            - allowTypesBefore: "*testing.T,*testing.B,testing.TB"
        - name: dot-imports
        - name: error-naming
        - name: error-return
        - name: exported
        - name: indent-error-flow
        - name: package-comments
        - name: receiver-naming
        - name: superfluous-else
        - name: unreachable-code

    # The layers of docs/architecture.md. Within a rule the longer prefix wins,
    # so each denies the whole module and then allows the layers below.
    depguard:
      rules:
        core:
          list-mode: lax
          files: ["**/core/**"]
          allow: [github.com/hiprofile/hiprofile/core]
          deny:
            - &module
              pkg: github.com/hiprofile/hiprofile
              desc: this layer may import only the layers below it
            - &starlark
              pkg: go.starlark.net
              desc: Starlark belongs to the cell language and its commands
            - &zeromq
              pkg: github.com/go-zeromq
              desc: ZeroMQ belongs to kernel/internal/wire
            - &plot
              pkg: gonum.org/v1/plot
              desc: plotting belongs to display
        profile:
          list-mode: lax
          files: ["**/core/profile/**", "!$test"]
          allow: [github.com/hiprofile/hiprofile/core/internal]
          deny: [*module]
        dist:
          list-mode: lax
          files: ["**/core/dist/**", "!$test"]
          allow:
            - github.com/hiprofile/hiprofile/core/internal
            - github.com/hiprofile/hiprofile/core/profile
          deny: [*module]
        likelihood:
          list-mode: lax
          files: ["**/core/likelihood/**", "!$test"]
          allow:
            - github.com/hiprofile/hiprofile/core/dist
            - github.com/hiprofile/hiprofile/core/internal
            - github.com/hiprofile/hiprofile/core/likelihood
            - github.com/hiprofile/hiprofile/core/profile
          deny: [*module]
        pml:
          list-mode: lax
          files: ["**/core/pml/**", "!$test"]
          allow:
            - github.com/hiprofile/hiprofile/core/dist
            - github.com/hiprofile/hiprofile/core/internal
            - github.com/hiprofile/hiprofile/core/likelihood
            - github.com/hiprofile/hiprofile/core/pml
            - github.com/hiprofile/hiprofile/core/profile
          deny: [*module]
        estimate:
          list-mode: lax
          files: ["**/core/estimate/**", "!$test"]
          deny:
            - pkg: github.com/hiprofile/hiprofile/core/ingest
              desc: estimates know no files
        ingest:
          list-mode: lax
          files: ["**/core/ingest/**", "!$test"]
          allow:
            - github.com/hiprofile/hiprofile/core/ingest
            - github.com/hiprofile/hiprofile/core/profile
          deny: [*module]
        display:
          list-mode: lax
          files: ["**/display/**"]
          allow:
            - github.com/hiprofile/hiprofile/core
            - github.com/hiprofile/hiprofile/display
          deny: [*module, *starlark, *zeromq]
        kernel:
          list-mode: lax
          files: ["**/kernel/*.go", "**/kernel/internal/**", "!**/kernel/internal/wire/**", "!$test"]
          deny: [*zeromq, *plot]
        wire:
          list-mode: lax
          files: ["**/kernel/internal/wire/**", "**/kernel/internal/repl/**"]
          deny: [*module, *starlark]
        protocol:
          list-mode: lax
          files: ["**/kernel/internal/protocol/**", "**/kernel/internal/widget/**"]
          allow:
            - github.com/hiprofile/hiprofile/kernel/internal/repl
            - github.com/hiprofile/hiprofile/kernel/internal/wire
          deny: [*module, *starlark]
        cell:
          list-mode: lax
          files: ["**/kernel/internal/cell/**"]
          allow:
            - github.com/hiprofile/hiprofile/kernel/internal/cell
            - github.com/hiprofile/hiprofile/kernel/internal/repl
          deny: [*module]
        commands:
          list-mode: lax
          files: ["**/kernel/internal/commands/**", "**/kernel/internal/headless/**"]
          deny:
            - pkg: github.com/hiprofile/hiprofile/kernel/internal/protocol
              desc: a front end is reached through package repl
            - pkg: github.com/hiprofile/hiprofile/kernel/internal/wire
              desc: a front end is reached through package repl

formatters:
  enable:
    - gofmt
    - goimports
  settings:
    goimports:
      local-prefixes: [github.com/hiprofile/hiprofile]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
