- id: doctest-lint
  name: doctest-lint
  description: Check the examples in documentation, without running them.
  entry: doctest-lint
  language: node
  types: [text]
  files: '(?i)\.([cm]?[jt]s|[jt]sx|py[ix]?|md|markdown|mdx|rst|doctest)$'
  require_serial: true
