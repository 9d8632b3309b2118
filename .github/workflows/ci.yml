name: CI

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

jobs:
  tests:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v6
      - uses: ./.github/actions/set-up
      - run: .ci/run
      - name: Check the workflows
        run: go run github.com/rhysd/actionlint/cmd/actionlint@v1.7.12

  other-systems:
    name: Tests on ${{ matrix.os }}
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        os: [macos-latest, windows-latest]
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v6
      - uses: ./.github/actions/set-up
      - name: Put the SDK's newest build tools on PATH
        run: printf '%s\n' "$ANDROID_HOME"/build-tools/* | sort -V | tail -n 1 >> "$GITHUB_PATH"
      - name: Build the APK against the runner's android.jar, and check it
        run: npm run verify-apk
      - name: Run the unit tests and those of the stand-in SDK
        if: ${{ !cancelled() }}
        run: npm test -- unit/ e2e/emulators

  slow-device:
    name: A slow host device
    runs-on: ubuntu-latest
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v6
      - uses: ./.github/actions/set-up
      - run: npm start -- --device host --fault slow-device --no-history --out reports/slow
      - name: Allow three inconclusive checks
        run: jq -e '[.checks[] | select(.status == "inconclusive")] | length <= 3' reports/slow/run.json
      - run: node bin/droidproof.js selfcheck --fault slow-device

  host-level:
    name: Host device, API ${{ matrix.api }}
    runs-on: ubuntu-latest
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        api: [26, 27, 28, 29, 30, 31, 32, 33, 34, 35, 36, 37]
    steps:
      - uses: actions/checkout@v6
      - uses: ./.github/actions/set-up
      - run: npm start -- --device host-api${{ matrix.api }} --no-history --out reports/level
      - uses: actions/upload-artifact@v6
        if: ${{ !cancelled() }}
        with:
          name: level-${{ matrix.api }}
          path: reports/level
          retention-days: 3

  host-levels:
    name: Host device, all levels
    needs: host-level
    if: ${{ !cancelled() }}
    runs-on: ubuntu-latest
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v6
      - uses: ./.github/actions/set-up
      - uses: actions/download-artifact@v7
        with:
          pattern: level-*
          path: reports/levels
      - run: node bin/droidproof.js merge reports/levels/* --out reports/merged --no-history
      - uses: actions/upload-artifact@v6
        if: ${{ !cancelled() }}
        with:
          name: host-levels
          path: reports/merged
      - name: Check docs/coverage.md
        run: |
          npm run coverage -- reports/levels/*
          git diff --exit-code docs/coverage.md scripts/coverage-levels.json

  emulator:
    name: API ${{ matrix.api }}, shard ${{ matrix.shard }}
    runs-on: ubuntu-latest
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        api: [24, 30, 35]
        shard: [1, 2]
    env:
      # A snapshot trusts only the adb key that it was saved with.
      AVD_FILES: |
        ~/.cache/droidproof/avd
        ~/.android/adbkey
        ~/.android/adbkey.pub
    steps:
      - uses: actions/checkout@v6
      - uses: ./.github/actions/set-up

      # A first boot wants over 7 GB free, beside the emulator, its image and the snapshot. GitHub promises 14 in all.
      - name: Free the runner's disk
        run: |
          sudo rm -rf "${ANDROID_HOME:?}/ndk" /usr/share/dotnet /usr/share/swift /usr/local/.ghcup /opt/hostedtoolcache/CodeQL
          df -h ~ "$ANDROID_HOME"

      - name: Give the emulator KVM and its libraries
        run: |
          echo 'KERNEL=="kvm", GROUP="kvm", MODE="0666", OPTIONS+="static_node=kvm"' | sudo tee /etc/udev/rules.d/99-kvm.rules
          sudo udevadm control --reload-rules
          sudo udevadm trigger --name-match=kvm
          sudo apt-get update -qq
          sudo apt-get install -y -qq libpulse0

      - id: restored
        uses: actions/cache/restore@v5
        with:
          path: ${{ env.AVD_FILES }}
          key: avd-${{ matrix.api }}-newest
          restore-keys: avd-${{ matrix.api }}-

      - name: Run the specs
        run: >-
          npm start -- --device api:${{ matrix.api }} --accept-licences
          --shard ${{ matrix.shard }}/2 --no-history --out reports/part

      - uses: actions/upload-artifact@v6
        if: ${{ !cancelled() }}
        with:
          name: part-${{ matrix.api }}-${{ matrix.shard }}
          path: reports/part
          retention-days: 3

      # The stamp says whether copies booted from the snapshot. A new AVD is kept only if they did. A cache cannot be
      # changed, so one that failed is hidden behind a newer one that holds only its stamp, and the next run starts afresh.
      - id: used
        name: Decide whether to keep the AVD
        if: ${{ !cancelled() && matrix.shard == 1 }}
        env:
          RESTORED: ${{ steps.restored.outputs.cache-matched-key }}
        run: |
          folder=$(find ~/.cache/droidproof/avd -maxdepth 2 -name last-used -newer package.json -printf '%h' -quit || true)
          if [ -z "$folder" ]; then exit 0; fi
          verdict=$(cat "$folder/last-used")
          if [ "$verdict" = good ] && [ -n "$(find "$folder" -maxdepth 1 -name '*.ini' -newer package.json)" ]; then
            echo "save=true" >> "$GITHUB_OUTPUT"
          elif [ "$verdict" = bad ] && [ -n "$RESTORED" ]; then
            find "$folder" -mindepth 1 ! -name last-used -delete
            echo "save=true" >> "$GITHUB_OUTPUT"
          fi
      - uses: actions/cache/save@v5
        if: ${{ !cancelled() && steps.used.outputs.save }}
        with:
          path: ${{ env.AVD_FILES }}
          key: avd-${{ matrix.api }}-${{ github.run_id }}-${{ github.run_attempt }}

  report:
    needs: emulator
    if: ${{ !cancelled() }}
    runs-on: ubuntu-latest
    timeout-minutes: 15
    env:
      HISTORY_KEY: history-${{ github.run_id }}-${{ github.run_attempt }}
    steps:
      - uses: actions/checkout@v6
      - uses: ./.github/actions/set-up
      - uses: actions/download-artifact@v7
        with:
          pattern: part-*
          path: reports/parts
      - uses: actions/cache/restore@v5
        with:
          path: reports/history
          key: ${{ env.HISTORY_KEY }}
          restore-keys: history-

      - run: node bin/droidproof.js merge reports/parts/* --out reports/merged --history reports/history

      # Only main's runs are kept, so a pull request is compared with main.
      - uses: actions/cache/save@v5
        if: ${{ !cancelled() && github.ref == 'refs/heads/main' }}
        with:
          path: reports/history
          key: ${{ env.HISTORY_KEY }}
      - uses: actions/upload-artifact@v6
        if: ${{ !cancelled() }}
        with:
          name: report
          path: reports/merged
