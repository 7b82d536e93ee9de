name: Prepare
description: Python, and what each system needs to show a window and build the packages

runs:
  using: composite
  steps:
    - uses: actions/setup-python@v5
      with:
        python-version: "3.11"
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
