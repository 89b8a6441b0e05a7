// Amounts of a quota, as a person reads them.
import {binarySuffixes, nanosPerUnit, parseQuantity} from './quantity.js';

const countsBytes = /(?:^|[./])(?:memory|storage|ephemeral-storage|hugepages-\w+)$/;

/** An uneven split is stored to the byte. This gives `~2.66Gi` for 2863311531, rounded down, and leaves short amounts. */
export function readableAmount(resource: string, amount: string): string {
  if (!countsBytes.test(resource) || !/^\d{6}/.test(amount)) return amount;
  const bytes = (parseQuantity(amount)?.nanos ?? 0n) / nanosPerUnit;
  const power = binarySuffixes.findLastIndex((_, index) => bytes >= 1024n ** BigInt(index));
  if (power < 1) return amount;
  const unit = 1024n ** BigInt(power);
  const hundredths = (bytes * 100n) / unit;
  const exact = hundredths * unit === bytes * 100n;
  return `${exact ? '' : '~'}${Number(hundredths) / 100}${binarySuffixes[power]}`;
}
