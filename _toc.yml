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
  - caption: Approximate methods
    chapters:
      - file: notebooks/02_approximate
        sections:
          - file: labs/lab02_approximate
      - file: notebooks/03_sufficiency
        sections:
          - file: labs/lab03_sufficiency
      - file: notebooks/04_structures
        sections:
          - file: labs/lab04_structures
  - caption: Exact methods
    chapters:
      - file: notebooks/05_periodic
        sections:
          - file: labs/lab05_periodic
      - file: notebooks/06_emergency
        sections:
          - file: labs/lab06_emergency
      - file: notebooks/07_continuous
        sections:
          - file: labs/lab07_continuous
      - file: notebooks/08_level
        sections:
          - file: labs/lab08_level
  - caption: Optimisation
    chapters:
      - file: notebooks/09_optimum
        sections:
          - file: labs/lab09_optimum
      - file: notebooks/10_echelons
        sections:
          - file: labs/lab10_echelons
  - caption: Beyond the exponential model
    chapters:
      - file: notebooks/11_ageing
        sections:
          - file: labs/lab11_ageing
      - file: notebooks/12_fleets
        sections:
          - file: labs/lab12_fleets
      - file: notebooks/13_maintenance
        sections:
          - file: labs/lab13_maintenance
      - file: notebooks/14_field_data
        sections:
          - file: labs/lab14_field_data
  - caption: Course project
    chapters:
      - file: labs/lab15_project
  - caption: Studying and teaching
    chapters:
      - file: book/self_study
      - file: book/teaching
      - file: book/grading
      - file: book/own_lab
  - caption: Look-up
    chapters:
      - file: book/designer
      - file: book/formulas
      - file: book/notation
      - file: book/glossary
      - file: book/reference
      - file: book/sources
      - file: book/term_index
