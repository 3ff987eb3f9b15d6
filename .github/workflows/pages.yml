name: Pages

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: pages-${{ github.ref }}

jobs:
  build:
    runs-on: ubuntu-24.04
    permissions:
      contents: read
      pages: read
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - uses: actions/setup-node@v6
        with:
          node-version: 24
      - uses: mamba-org/setup-micromamba@v3
      - run: bash .ci/run
      - uses: actions/cache@v5
        with:
          path: .ledin/cache
          key: ledin-${{ github.sha }}
          restore-keys: ledin-
      - id: pages
        if: github.event_name != 'pull_request'
        uses: actions/configure-pages@v6
      - run: make site FLAGS=--lean
        env:
          # A repository variable of this name overrides the address that GitHub gives.
          LEDIN_SITE_URL: ${{ vars.LEDIN_SITE_URL || steps.pages.outputs.base_url }}
      - run: .venv/bin/ledin verify data/tables
      - if: github.event_name == 'pull_request'
        uses: actions/checkout@v6
        with:
          ref: ${{ github.event.pull_request.base.sha }}
          path: .ledin/base
          persist-credentials: false
      - name: Compare the tables with those of the base branch
        if: github.event_name == 'pull_request' && hashFiles('.ledin/base/data/catalog.toml') != ''
        run: |
          base() {
            cd .ledin/base && make .venv/runtime && .venv/bin/ledin compute --formats csv
          }
          if (base); then
            .venv/bin/ledin diff .ledin/base/data/tables data/tables --format markdown --exit-zero >>"$GITHUB_STEP_SUMMARY"
          else
            echo "The tables of the base branch could not be computed, so nothing was compared." >>"$GITHUB_STEP_SUMMARY"
          fi
      - uses: actions/upload-pages-artifact@v5
        with:
          path: site
          include-hidden-files: true # such as static/.well-known/

  deploy:
    if: github.event_name != 'pull_request' && github.ref == 'refs/heads/main'
    needs: build
    runs-on: ubuntu-24.04
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v5
