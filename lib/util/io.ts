import type {Readable, Writable} from 'node:stream';

/** The process as a command sees it. Results go to stdout, all else to stderr. */
export type Io = {
  stdin: Readable & {isTTY?: boolean};
  stdout: Writable & {isTTY?: boolean; columns?: number};
  stderr: Writable & {isTTY?: boolean; columns?: number};
  env: Record<string, string | undefined>;
};
