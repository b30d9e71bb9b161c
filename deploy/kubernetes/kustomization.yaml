# Needs an image built from the Dockerfile, and the Secret turnpike-token: see docs/deployment.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - service.yaml
  - master.yaml
  - worker.yaml
images:
  - name: turnpike
    newName: turnpike
    newTag: 0.2.0
