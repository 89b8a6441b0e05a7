apiVersion: v1
kind: Pod
metadata:
  name: api
  namespace: solar-test
spec:
  containers:
    - name: api
      image: harbor/customer/test/app:1
      resources:
        requests:
          cpu: 6
