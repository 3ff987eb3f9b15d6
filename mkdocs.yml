# `ledin build` runs this file with the name and the pages of the catalog's site put in. It has no hooks and no plugin
# but search, so that Material for MkDocs and Zensical can both build it.
site_name: Ledin tables
site_description: Proven closed forms of sums over Fibonacci, Lucas, Horadam and other recurrence sequences
site_url: !ENV [LEDIN_SITE_URL, null]
docs_dir: !ENV [LEDIN_PAGES, .ledin/pages]
copyright: Tables under CC0, code under the MIT licence.

theme:
  name: material
  variant: classic # read by Zensical alone, which then keeps Material's look
  font: false # the default would load fonts from another host
  logo: assets/logo.svg
  favicon: assets/logo.svg
  features:
    - navigation.tabs
    - content.code.copy
  palette:
    - media: "(prefers-color-scheme: light)"
      scheme: default
      primary: custom
      accent: custom
      toggle: { icon: material/weather-night, name: Switch to dark mode }
    - media: "(prefers-color-scheme: dark)"
      scheme: slate
      primary: custom
      accent: custom
      toggle: { icon: material/weather-sunny, name: Switch to light mode }

nav:
  - Ledin's table: ledin/index.md
  - Sequences and families:
      - Sequences: sequences/index.md
      - Families: families/index.md
      - General form: general/index.md
  - Make and solve:
      - Make a table: table/index.md
      - Solve: solve/index.md
      - Calculator: calculator/index.md
      - Lookup: lookup/index.md
  - Laws and identities:
      - Laws: laws/index.md
      - Identities: identities/index.md
      - Facts: facts/index.md
  - Theory:
      - Properties: properties/index.md
      - The paper's theorems: theorems/index.md
      - Method: method/index.md
  - Downloads:
      - Downloads: downloads/index.md
      - Cite: cite/index.md

not_in_nav: |
  /index.md

  /families/*/
  /identities/*/
  /laws/*/
  /ledin/*/

  /sequences/*/

# static/ may hold .well-known/, and pages/ a folder templates/.
exclude_docs: |
  !.*
  !/templates/

plugins:
  - search:
      separator: '[\s,()=^~:*+\-–]+' # see assets/js/search/query.js
      pipeline: [trimmer, stopWordFilter]

markdown_extensions:
  - abbr
  - admonition
  - attr_list
  - def_list
  - footnotes
  - md_in_html
  - tables
  - pymdownx.arithmatex: { generic: true }
  - ledin.site.markdown_formulas # typesets what arithmatex marks
  - pymdownx.details
  - pymdownx.highlight
  - pymdownx.mark
  - pymdownx.superfences
  - pymdownx.tabbed: { alternate_style: true }
  - pymdownx.tasklist: { custom_checkbox: true }
  - pymdownx.tilde: { subscript: false }
  - toc: { permalink: true, toc_depth: 2 }

extra_css:
  - assets/css/font.css
  - assets/css/theme.css
  - assets/css/formulas.css
  - assets/css/table.css
  - assets/css/figures.css
  - assets/css/forms.css
  - assets/css/answers.css
  - assets/css/own-pages.css

extra_javascript:
  - { path: assets/js/formulas.js, type: module }
  - { path: assets/js/navigation.js, type: module }
  - { path: assets/js/search/query.js, type: module }
