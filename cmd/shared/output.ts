// What holds for the output of every command: -o jsonpath, text that fits the terminal, and the plugin's own name.
import {Writable} from 'node:stream';
import type {Command} from 'commander';
import type {Io} from '../../lib/util/io.js';
import {printable} from '../../lib/util/terminal.js';
import {wrapText} from '../../lib/util/wrap.js';
import {jsonpathPrefix} from './flags.js';

/** What these print is for programs, or is a table as kubectl prints them. */
const printsData = ['render', 'list', 'proxy', 'completion', '__complete'];

export type AdaptedOutput = {
  /** What commands write to. */
  io: Io;
  /** Call it once the flags are read, and before the command runs. */
  prepare(command: Command, isForPrograms: boolean): Promise<void>;
  /** Call it when the command has ended, in whatever way. */
  flush(): void;
};

/** `plugin` is the word after `kubectl` by which we were called. */
export function adaptOutput(io: Io, plugin: string): AdaptedOutput {
  const asProse = (stream: Io['stdout'], text: string): string => {
    // Under the second name, `kubectl capsule` may well be Capsule's own plugin.
    const named = text.replace(/\bkubectl capsule(?![\w-])/g, `kubectl ${plugin}`);
    return stream.isTTY && stream.columns ? wrapText(named, stream.columns) : named;
  };
  let write = (text: string): unknown => io.stdout.write(asProse(io.stdout, text));
  let flush = (): void => {};
  const stdout = inFrontOf(io.stdout, text => write(text));
  const stderr = inFrontOf(io.stderr, text => io.stderr.write(asProse(io.stderr, text)));
  let [isData, isRaw] = [false, false];

  return {
    io: {
      // Touching it sets the stream up, which a command that we hand it to must do by itself.
      get stdin() {
        return io.stdin;
      },
      get stdout() {
        return isData || isRaw ? io.stdout : stdout;
      },
      get stderr() {
        return isRaw ? io.stderr : stderr;
      },
      env: io.env,
    },

    async prepare(command, isForPrograms) {
      isRaw = isForPrograms;
      const {output = 'text'} = command.opts<{output?: string}>();
      if (!output.startsWith(jsonpathPrefix)) {
        isData = output !== 'text' || printsData.includes(command.name());
        return;
      }
      const template = (await import('../../lib/util/jsonpath/parse.js')).parseTemplate(
        output.slice(jsonpathPrefix.length),
      );
      const {printTemplate} = await import('../../lib/util/jsonpath/print.js');
      const json: string[] = [];
      command.setOptionValue('output', 'json');
      write = text => json.push(text);
      flush = () => {
        if (json.length > 0)
          io.stdout.write(
            printTemplate(template, JSON.parse(json.join('')), io.stdout.isTTY ? printable : undefined),
          );
      };
    },

    flush: () => flush(),
  };
}

function inFrontOf(stream: Io['stdout'], write: (text: string) => void): Io['stdout'] {
  const front = new Writable({
    decodeStrings: false,
    write(chunk: string | Buffer, _encoding, done) {
      write(String(chunk));
      done();
    },
  });
  return Object.defineProperties(front, {
    isTTY: {get: () => stream.isTTY},
    columns: {get: () => stream.columns},
  });
}
