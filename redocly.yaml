extends: [recommended-strict]
telemetry: 'off'
apis:
  ritz:
    root: openapi.yaml
