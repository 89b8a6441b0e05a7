import {Readable, Writable} from 'node:stream';
import type {Command} from 'commander';
import {createCmpProgram} from '../../cmd/declare/capsule-cmp.js';
import {createWebhookProgram} from '../../cmd/declare/capsule-webhook.js';
import {createProgram} from '../../cmd/declare/kubectl-capsule.js';
import {connectionGroup} from '../../cmd/shared/flags.js';

const introduction = `# Commands

The \`--help\` of every command. Results go to standard output, and all else to standard error. Unless a command says
otherwise, it exits with 0 for yes, 1 for no, and 2 if it could not find out or was called wrongly.
`;

/** The same whatever the terminal. */
function helpOf(command: Command): string {
  let text = '';
  command.configureOutput({
    writeOut: part => (text += part),
    getOutHelpWidth: () => 110,
    getOutHasColors: () => false,
  });
  command.outputHelp();
  return text.trimEnd();
}

function withSubcommands(command: Command): Command[] {
  const visible = command.createHelp().visibleCommands(command);
  return [command, ...command.commands.filter(each => visible.includes(each)).flatMap(withSubcommands)];
}

function titleOf(command: Command): string {
  return command.parent ? `${titleOf(command.parent)} ${command.name()}` : command.name();
}

export function commandsPage(notice: string): string {
  const io = {stdin: Readable.from([]), stdout: new Writable(), stderr: new Writable(), env: {}};
  const commands = [createProgram, createCmpProgram, createWebhookProgram].flatMap(create =>
    withSubcommands(create({io, finish: () => {}})),
  );

  // Most commands have this long group of flags, so the page gives it once.
  let connection = '';
  const sections = commands.map(command => {
    const paragraphs = helpOf(command)
      .split('\n\n')
      .map(paragraph => {
        if (!paragraph.startsWith(connectionGroup)) return paragraph;
        connection ||= paragraph;
        const words = (text: string): string => text.replace(/\s+/g, ' ');
        return words(paragraph) === words(connection)
          ? `${connectionGroup} see the end of this page.`
          : paragraph;
      });
    return section(command.parent ? '###' : '##', titleOf(command), paragraphs.join('\n\n'));
  });
  return [
    `<!-- ${notice} -->\n`,
    introduction,
    ...sections,
    section('##', 'Connection options', connection),
  ].join('\n');
}

function section(level: string, title: string, help: string): string {
  return `${level} ${title}\n\n\`\`\`text\n${help}\n\`\`\`\n`;
}
