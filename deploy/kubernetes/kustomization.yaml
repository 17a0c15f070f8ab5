# See docs/reference/deployment.md. Redis, S3 and the Secrets `ritz-servers` and `ritz-keys` are yours to supply.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [settings.yaml, api.yaml, worker.yaml]
images:
  - { name: ritz, newName: registry.example.org/ritz, newTag: 0.2.0 }
# KEDA reads neither of these from the environment.
replacements:
  - source: { kind: ConfigMap, name: ritz-settings, fieldPath: data.REDIS_DATABASE }
    targets:
      - select: { kind: ScaledObject }
        fieldPaths: [spec.triggers.*.metadata.databaseIndex]
  - source: { kind: ConfigMap, name: ritz-settings, fieldPath: data.REDIS_TLS }
    targets:
      - select: { kind: ScaledObject }
        fieldPaths: [spec.triggers.*.metadata.enableTLS]
