"""The course as a static site, in which JupyterLite runs the notebooks in the reader's browser."""
