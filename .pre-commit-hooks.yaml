# pre-commit shows a hook no deleted file, and a deleted table can break a foreign key. So this one always runs.
- id: csvjet
  name: csvjet validate
  description: Check every table, by csvjet.yaml, else by the Data Package, else for structure.
  entry: csvjet validate --quiet .
  language: node
  pass_filenames: false
  always_run: true

- id: csvjet-changed
  name: csvjet validate (changed files)
  description: Check the changed tables by csvjet.yaml, and all the tables of a changed schema.
  entry: csvjet validate --quiet --config csvjet.yaml
  language: node
  require_serial: true
  files: '(?i)\.(csv|tsv|tab|txt|dat|psv|jsonl?|ndjson|ya?ml|xls[xmb]?|ods|parquet|pq)(\.(gz|zstd?|bz2|xz|zip))?$'
