# The programs that tests take from conda-forge. `.ci/conda` installs them.
channels: [conda-forge]
dependencies:
  - seaweedfs=4.18
  - python=3.12
  - emcee=3.1.6
  - requests
  - fmpy-base=0.3.20
