import {readFileSync} from 'node:fs';
import {CannotTell, messageOf} from '../../util/errors.js';

/** A kubeconfig gives a certificate or a key either in place, as base64, or by the name of its file. */
export function dataOrFile(data: string | undefined, file: string | undefined): string | undefined {
  if (data) return Buffer.from(data, 'base64').toString();
  return file ? readNamed(file) : undefined;
}

export function readNamed(file: string): string {
  try {
    return readFileSync(file, 'utf8');
  } catch (error) {
    throw new CannotTell(`cannot read a file that the connection needs: ${messageOf(error)}`);
  }
}
