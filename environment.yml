# For Binder and conda; postBuild then installs the package. The versions come from the lock file.
# It holds JupyterLab below 4.5, because Binder's own Notebook 7.4 does not start with a later one.
name: lassa
channels:
  - conda-forge
dependencies:
  - python=3.11
  - make
  - pip
  - pip:
      - -c requirements.lock
      - ipykernel>=6.29
      - ipywidgets>=8.1
      - joblib>=1.4
      - jupyterlab>=4.2
      - jupytext>=1.16
      - latex2mathml>=3.77
      - matplotlib>=3.9
      - mistune>=3.1
      - numpy>=2.0
      - openpyxl>=3.1
      - pandas>=2.2
      - papermill>=2.6
      - pooch>=1.8
      - psutil>=6.0
      - python-libsbml>=5.20
      - pyyaml>=6.0
      - scipy>=1.15
      - sympy>=1.13
      - tqdm>=4.66
