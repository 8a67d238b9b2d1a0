name: Release

on:
  push:
    tags: ['v*']

permissions:
  contents: read

jobs:
  test:
    uses: ./.github/workflows/ci.yml

  publish:
    needs: test
    runs-on: ubuntu-latest
    permissions:
      contents: read
      id-token: write
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 24
      - run: npm ci
      - name: Check that the tag is the version
        run: test "v$(node -p "require('./package.json').version")" = "$GITHUB_REF_NAME"
      - name: Fill in the addresses
        run: |
          url="$GITHUB_SERVER_URL/$GITHUB_REPOSITORY"
          npm pkg set repository.type=git repository.url="git+$url.git" homepage="$url#readme" bugs.url="$url/issues"
          sed -i "s|https://github.com/OWNER/astro-mdx-auto-import|$url|" README.md
      # npm takes this workflow as a trusted publisher, so there is no token to keep.
      - run: npm publish --provenance --access public
