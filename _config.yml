title: Reliability of Systems with Spare-Parts Kits
author: the sparekit developers
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [.*, _build, benchmarks, dist, docs, solutions, src, tests, tools, workbook]

# Pages show the stored outputs. The extension reruns a chapter whose code has changed.
execute:
  execute_notebooks: "off"

parse:
  myst_enable_extensions: [colon_fence, dollarmath]

sphinx:
  extra_extensions:
    - sphinx.ext.autodoc
    - sphinx.ext.napoleon
    - sphinx-mathjax-offline
    - sparekit._frontends.site
  config:
    language: en
    math_numfig: false
    myst_heading_anchors: 2
    autodoc_member_order: bysource
    autodoc_typehints: none
    python_use_unqualified_type_names: true
    napoleon_use_ivar: true
    html_theme_options:
      navbar_persistent: []  # or the theme shows two search bars
      home_page_in_toc: true
      use_download_button: true
      search_bar_text: Search the book
      extra_footer: Text under CC BY 4.0; code under the MIT licence.
