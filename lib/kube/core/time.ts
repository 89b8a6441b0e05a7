/** Now, with the six decimals that the times of a Lease must have. */
export function microTime(): string {
  return new Date().toISOString().replace('Z', '000Z');
}
