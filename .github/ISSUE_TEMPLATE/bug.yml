name: Bug report
description: A page, a message or a command is not as it should be.
labels: [bug]
body:
  - type: textarea
    id: problem
    attributes:
      label: What happened, and what did you expect?
      description: Include the lines of the document, and your `autoImport()` call.
    validations:
      required: true
  - type: textarea
    id: list
    attributes:
      label: What `list` prints
      description: Run `npx astro-mdx-auto-import list path/to/the/document`.
      render: text
    validations:
      required: true
  - type: textarea
    id: check
    attributes:
      label: What `check --json` prints
      description: Run `npx astro-mdx-auto-import check --json`.
      render: json
    validations:
      required: true
  - type: textarea
    id: versions
    attributes:
      label: Versions
      description: Run `npx astro info` and `npx astro-mdx-auto-import --version`.
      render: text
    validations:
      required: true
  - type: input
    id: reproduction
    attributes:
      label: A link to a small site that shows it
