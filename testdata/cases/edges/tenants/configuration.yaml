apiVersion: capsule.clastix.io/v1beta2
kind: CapsuleConfiguration
metadata: {name: default}
spec:
  allowServiceAccountPromotion: true
  administrators: [{kind: User, name: pat}]
