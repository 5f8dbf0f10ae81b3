format: jb-book
root: book/introduction
parts:
  - caption: Basic concepts
    chapters:
      - file: notebooks/00_redundancy
        sections:
          - file: labs/lab00_redundancy
      - file: notebooks/01_kits
        sections:
          - file: labs/lab01_kits
  - caption: Look-up
    chapters:
      - file: book/notation
      - file: book/glossary
      - file: book/reference
      - file: book/sources
