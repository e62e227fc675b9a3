name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

jobs:
  checks:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    container:
      image: debian:12
      # Tests wait for worker processes to be reaped, and the browser needs shared memory.
      options: --init --shm-size 1g
    steps:
      - uses: actions/checkout@v5
      - run: .ci/run
