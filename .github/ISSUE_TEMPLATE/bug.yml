name: Bug report
description: Something fails, or gives a wrong result.
body:
  - type: markdown
    attributes:
      value: >-
        **Never paste a token.** An MMODA token is a long string that starts with `eyJ`. Check everything that you paste
        for one. To report a security problem, use the repository's Security tab instead of this form.
  - type: textarea
    id: problem
    attributes:
      label: What happened, and what did you expect?
      description: Say whether it ran on GitHub, on GitLab or on your own machine, and add the manifest's entry.
    validations:
      required: true
  - type: input
    id: version
    attributes:
      label: Version
      description: What `mmoda-gallery --version` prints, or the `uses:` line of your workflow and the date of the run.
    validations:
      required: true
  - type: textarea
    id: plan
    attributes:
      label: Output of plan
      description: >-
        What `mmoda-gallery plan` prints, or the action's log from a preview. Neither writes to the gallery. Add
        `--only NAME` to show just one product.
      render: text
