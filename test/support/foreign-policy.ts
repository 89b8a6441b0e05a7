/** Someone else's policy, then its binding. It refuses with "not today" the requests for which `condition` holds. */
export function refusingPolicy(operation: string, resource: string, condition: string) {
  const [apiVersion, metadata] = ['admissionregistration.k8s.io/v1', {name: `no-${resource}`}];
  const resourceRules = [
    {apiGroups: ['*'], apiVersions: ['*'], operations: [operation], resources: [resource]},
  ];
  const validations = [{expression: `!(${condition})`, message: 'not today'}];
  return [
    {
      apiVersion,
      kind: 'ValidatingAdmissionPolicy',
      metadata,
      spec: {matchConstraints: {resourceRules}, validations},
    },
    {
      apiVersion,
      kind: 'ValidatingAdmissionPolicyBinding',
      metadata,
      spec: {policyName: metadata.name, validationActions: ['Deny']},
    },
  ];
}
