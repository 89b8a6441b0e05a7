/** A Kubernetes quantity, exact to the nano-unit as in the API server. */
export type Quantity = {nanos: bigint; format: 'DecimalSI' | 'BinarySI' | 'DecimalExponent'};

export const nanosPerUnit = 1_000_000_000n;
export const nanosPerMilli = 1_000_000n;

const decimalSuffixes = ['n', 'u', 'm', '', 'k', 'M', 'G', 'T', 'P', 'E'];
export const binarySuffixes = ['', 'Ki', 'Mi', 'Gi', 'Ti', 'Pi', 'Ei'];
const syntax = /^([+-]?)(\d{0,100})(?:\.(\d{0,100}))?(?:([KMGTPE]i)|[eE]([+-]?\d{1,3})|([numkMGTPE]))?$/;

/** Undefined if the value is no quantity. Anything finer than a nano-unit rounds away from zero. */
export function parseQuantity(value: string | number): Quantity | undefined {
  const [, sign, whole = '', fraction = '', binary, exponent, decimal = ''] =
    syntax.exec(String(value)) ?? [];
  if (whole + fraction === '') return undefined;

  const digits = BigInt(whole + fraction) * 1024n ** BigInt(binarySuffixes.indexOf(binary ?? ''));
  const power = (exponent ? Number(exponent) + 9 : decimalSuffixes.indexOf(decimal) * 3) - fraction.length;
  const scale = 10n ** BigInt(Math.abs(power));
  const nanos = power >= 0 ? digits * scale : (digits + scale - 1n) / scale;
  const format = binary ? 'BinarySI' : exponent ? 'DecimalExponent' : 'DecimalSI';
  return {nanos: sign === '-' ? -nanos : nanos, format};
}

/** The canonical spelling, which the API server stores: `500m` for 0.5, `1Gi` for 1024Mi. */
export function formatQuantity({nanos, format}: Quantity): string {
  if (nanos === 0n) return '0';

  const units = nanos / nanosPerUnit;
  if (format === 'BinarySI' && nanos % nanosPerUnit === 0n && (units >= 1024n || units <= -1024n)) {
    const [digits, steps] = divideOut(units, 1024n, binarySuffixes.length - 1);
    return `${digits}${binarySuffixes[steps]}`;
  }
  if (format === 'DecimalExponent') {
    const [digits, steps] = divideOut(nanos, 1000n, Infinity);
    return steps === 3 ? `${digits}` : `${digits}e${steps * 3 - 9}`;
  }
  const [digits, steps] = divideOut(nanos, 1000n, decimalSuffixes.length - 1);
  return `${digits}${decimalSuffixes[steps]}`;
}

function divideOut(value: bigint, base: bigint, most: number): [rest: bigint, times: number] {
  let times = 0;
  for (; times < most && value % base === 0n; times++) value /= base;
  return [value, times];
}
