# For Binder and conda; postBuild then installs the package. The versions come from the lock file.
# Binder's own Notebook is too old for our JupyterLab, so pip upgrades the two together.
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
      - jupyterlab>=4.7
      - jupytext>=1.19.8
      - latex2mathml>=3.77
      - matplotlib>=3.9
      - mistune>=3.1
      - notebook>=7.7
      - numpy>=2.2
      - openpyxl>=3.1
      - pandas>=2.2.2
      - papermill>=2.6
      - pooch>=1.8
      - psutil>=6.0
      - python-libsbml>=5.20
      - pyyaml>=6.0
      - scipy>=1.17
      - sympy>=1.13
      - tqdm>=4.66
