# For conda. Binder reads .binder/ instead. The bounds are those of pyproject.toml, and a test keeps the two in step.
name: fourfold
channels:
  - conda-forge
dependencies:
  - python=3.12
  - ipywidgets>=8.1.7
  - jinja2>=3.1
  - jupyterlab>=4.5
  - matplotlib-base>=3.10  # Plain matplotlib would bring Qt.
  - mistune>=3.0
  - nbclient>=0.10
  - nbval>=0.11
  - numpy>=2.0
  - openpyxl>=3.1.5
  - pytest>=8.3
  - scipy>=1.14
  - tqdm>=4.66
  - typing-extensions>=4.10
  - pip
  - pip:
      - anywidget>=0.9.18
      - chardet>=7.7
      - .[formats]
