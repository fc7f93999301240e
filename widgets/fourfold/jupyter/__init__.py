"""The ties to Jupyter: handing out the notebooks, starting JupyterLab, and bringing a lesson to life."""
