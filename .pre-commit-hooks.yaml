# Every changed file is passed, since a draft can include a file of any name.
- id: rfc-abnf
  name: rfc-abnf
  description: Check the ABNF in each document that the commit changes, or that includes a changed file.
  entry: rfc-abnf check --changed
  language: node
  require_serial: true
  # A commit that only deletes an included file passes no file at all.
  always_run: true

- id: rfc-abnf-only-new
  name: rfc-abnf
  description: The same, but errors that the last commit already had do not fail.
  entry: rfc-abnf check --changed --since HEAD
  language: node
  require_serial: true
  always_run: true

- id: rfc-abnf-appendix
  name: rfc-abnf appendix
  description: Update each collected appendix from the body of its document.
  entry: rfc-abnf appendix --write
  language: node
  pass_filenames: false
  always_run: true
