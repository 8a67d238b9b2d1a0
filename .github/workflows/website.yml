name: Website

on:
  push:
    branches: [main]
  workflow_dispatch:

permissions:
  contents: read
  pages: write
  id-token: write

concurrency: website

jobs:
  deploy:
    runs-on: ubuntu-latest
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 24
      - id: pages
        uses: actions/configure-pages@v6
      - run: npm ci
      - run: npm run website:build
        env:
          WEBSITE_ORIGIN: ${{ steps.pages.outputs.origin }}
          WEBSITE_BASE: ${{ steps.pages.outputs.base_path }}/
          WEBSITE_REPOSITORY: ${{ github.server_url }}/${{ github.repository }}
      - uses: actions/upload-pages-artifact@v5
        with:
          path: website/dist
      - id: deploy
        uses: actions/deploy-pages@v5
