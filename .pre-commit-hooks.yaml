# Every changed file is passed, since a draft can include a file of any name.
- id: rfc-abnf
  name: rfc-abnf
  description: Check the ABNF in each document that the commit changes, or that includes a changed file.
  entry: rfc-abnf check --changed
  language: node
  require_serial: true
  # A commit that only deletes an included file passes no file at all.
  always_run: true
