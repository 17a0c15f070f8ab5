# See docs/deployment.md. Redis, S3 and the Secrets `ritz-servers` and `ritz-keys` are yours to supply.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [settings.yaml, api.yaml, worker.yaml]
images:
  - { name: ritz, newName: registry.example.org/ritz, newTag: 0.2.0 }
