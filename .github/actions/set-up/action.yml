name: Set up
description: Installs Node, a JDK and the npm packages
runs:
  using: composite
  steps:
    - uses: actions/setup-node@v6
      with:
        node-version: 22
        cache: npm
    - uses: actions/setup-java@v5
      with:
        distribution: temurin
        java-version: 21
    - uses: actions/cache@v5
      with:
        path: ~/.m2
        key: maven-${{ runner.os }}-${{ github.job }}-${{ matrix.api }}-${{ hashFiles('java-tools/*/pom.xml', 'host-device/pom.xml', 'src/toolchain/host-levels.ts') }}
    - run: npm run build
      shell: bash
