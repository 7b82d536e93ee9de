name: Prepare
description: Python, and what each system needs to show a window and build the packages

inputs:
  python:
    description: By default the one that is shipped, which must still get security fixes as Windows binaries
    default: "3.14"

runs:
  using: composite
  steps:
    - uses: actions/setup-python@v7
      with:
        python-version: ${{ inputs.python }}
    - if: runner.os == 'Linux'
      shell: bash
      run: |
        sudo apt-get update
        # shellcheck disable=SC2046
        sudo apt-get install -y xvfb poppler-utils nsis $(cat installer/linux/build-packages.txt)
        Xvfb :99 -screen 0 1280x720x24 >/dev/null 2>&1 &
        echo DISPLAY=:99 >> "$GITHUB_ENV"
    - if: runner.os == 'Windows'
      shell: bash
      run: choco install nsis --yes --no-progress
