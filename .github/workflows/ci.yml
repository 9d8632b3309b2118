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

      # An AVD's folder is named after its emulator, image and key, so a new name means a new snapshot to keep.
      - id: used
        if: ${{ !cancelled() && matrix.shard == 1 }}
        run: |
          folder=$(find ~/.cache/droidproof/avd -maxdepth 2 -name last-used -newer package.json -printf '%h' -quit || true)
          if [ -n "$folder" ]; then echo "key=avd-${{ matrix.api }}-${folder##*-}" >> "$GITHUB_OUTPUT"; fi
      - uses: actions/cache/save@v5
        if: ${{ !cancelled() && steps.used.outputs.key && steps.used.outputs.key != steps.restored.outputs.cache-matched-key }}
        with:
          path: ${{ env.AVD_FILES }}
          key: ${{ steps.used.outputs.key }}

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
