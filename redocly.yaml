extends: [recommended-strict]
telemetry: 'off'
apis:
  ritz:
    root: openapi.yaml
rules:
  # The client exports a type for each component, so one stays even when no route refers to it.
  no-unused-components: 'off'
