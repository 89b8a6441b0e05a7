// Ad hoc signatures where there is no `codesign`. Such a signature holds no key, only a hash of each page. The
// layout is that of XNU's osfmk/kern/cs_blobs.h.
import {createHash} from 'node:crypto';

const headerSize = 32;
const segmentCommand = 0x19;
const signatureCommand = 0x1d;
const pageBits = 12;
const hashSize = 32;
/** A super blob with one index entry, then the fixed part of its code directory. */
const indexSize = 20;
const directorySize = 88;

/** A 64-bit Mach-O executable with an ad hoc signature in place of any that it had. */
export function signedAdHoc(executable: Buffer, identifier: string): Buffer {
  const {text, linkEdit, signature, end} = commandsOf(executable);
  const offsetOf = (segment: number): number => Number(executable.readBigUInt64LE(segment + 40));
  const sizeOf = (segment: number): number => Number(executable.readBigUInt64LE(segment + 48));
  if (offsetOf(linkEdit) + sizeOf(linkEdit) !== executable.length)
    throw new Error('cannot sign: the file does not end with __LINKEDIT');
  if (!signature && executable.subarray(end, end + 16).some(Boolean))
    throw new Error('cannot sign: there is no room for another load command');

  const codeSize = signature ? executable.readUInt32LE(signature + 8) : roundUp(executable.length, 16);
  const pages = Math.ceil(codeSize / 2 ** pageBits);
  const name = Buffer.from(`${identifier}\0`);
  const hashesAt = directorySize + name.length;
  const size = indexSize + hashesAt + pages * hashSize;

  // The load commands are hashed too, so they are settled first.
  const code = Buffer.alloc(codeSize);
  executable.copy(code);
  if (!signature) {
    code.writeUInt32LE(code.readUInt32LE(16) + 1, 16);
    code.writeUInt32LE(code.readUInt32LE(20) + 16, 20);
  }
  for (const [index, word] of [signatureCommand, 16, codeSize, size].entries())
    code.writeUInt32LE(word, (signature ?? end) + 4 * index);
  const linkEditSize = codeSize + size - offsetOf(linkEdit);
  code.writeBigUInt64LE(BigInt(linkEditSize), linkEdit + 48);
  if (code.readBigUInt64LE(linkEdit + 32) < linkEditSize)
    code.writeBigUInt64LE(BigInt(roundUp(linkEditSize, 2 ** 14)), linkEdit + 32);

  const head = Buffer.alloc(indexSize + directorySize);
  const words = [
    0xfade0cc0,
    size,
    1,
    0,
    indexSize, // Super blob: magic, length, count, and the entry's type and offset.
    0xfade0c02,
    size - indexSize,
    0x20400,
    0x20002, // Directory: magic, length, version, "ad hoc, by a linker".
    hashesAt,
    directorySize,
    0,
    pages,
    codeSize, // Offsets of hashes and name, special slots, code slots, limit.
    (hashSize << 24) | (2 << 16) | pageBits, // Hash type 2 is SHA-256.
    0,
    0,
    0,
    0,
    0,
    0, // No scatter vector, team or 64-bit limit.
    0,
    offsetOf(text),
    0,
    sizeOf(text),
    0,
    1, // The executable segment, which is that of a main program.
  ];
  for (const [index, word] of words.entries()) head.writeUInt32BE(word, 4 * index);
  const hashes = Array.from({length: pages}, (_, page) =>
    createHash('sha256')
      .update(code.subarray(page << pageBits, (page + 1) << pageBits))
      .digest(),
  );
  return Buffer.concat([code, head, name, ...hashes]);
}

/** Where the load commands that matter stand, and where the last one ends. */
function commandsOf(file: Buffer): {text: number; linkEdit: number; signature?: number; end: number} {
  if (file.readUInt32LE(0) !== 0xfeedfacf) throw new Error('cannot sign: not a 64-bit Mach-O file');
  const segments = new Map<string, number>();
  let signature;
  let at = headerSize;
  for (let left = file.readUInt32LE(16); left > 0; left--, at += file.readUInt32LE(at + 4)) {
    if (file.readUInt32LE(at) === signatureCommand) signature = at;
    if (file.readUInt32LE(at) === segmentCommand)
      segments.set(file.toString('latin1', at + 8, at + 24).replaceAll('\0', ''), at);
  }
  const [text, linkEdit] = [segments.get('__TEXT'), segments.get('__LINKEDIT')];
  if (!text || !linkEdit) throw new Error('cannot sign: __TEXT or __LINKEDIT is missing');
  return {text, linkEdit, signature, end: at};
}

function roundUp(value: number, step: number): number {
  return Math.ceil(value / step) * step;
}
