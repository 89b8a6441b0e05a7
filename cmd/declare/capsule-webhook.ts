import {Command, InvalidArgumentError} from 'commander';
import manifest from '../../package.json' with {type: 'json'};
import {type CommandContext, withExamples} from '../shared/flags.js';
import type {WebhookFlags} from '../webhook.js';

function address(text: string): WebhookFlags['listen'] {
  const [, bracketed, plain, port] = /^(?:\[([^\]]+)\]|([^:]*)):(\d{1,5})$/.exec(text) ?? [];
  if (port === undefined || Number(port) > 65_535)
    throw new InvalidArgumentError('Write HOST:PORT, such as 127.0.0.1:9443.');
  return {host: bracketed ?? (plain || undefined), port: Number(port)};
}

function seconds(text: string): number {
  if (!/^[1-9]\d{0,4}$/.test(text))
    throw new InvalidArgumentError('Write a whole number of seconds, such as 15.');
  return Number(text);
}

export function createWebhookProgram({io, finish}: CommandContext): Command {
  const program = new Command('capsule-webhook')
    .description('Serve the optional webhook of capsule-gitops. In a pod it needs no flag.')
    .version(manifest.version)
    .option('--kubeconfig <file>', 'the kubeconfig file to use, outside a cluster')
    .option('--context <name>', 'the kubeconfig context to use')
    .option(
      '--listen <host:port>',
      'where to serve HTTPS (default: :9443 in a pod, else 127.0.0.1:9443)',
      address,
    )
    .option(
      '--lease-seconds <seconds>',
      'how long other replicas wait for a leader that has died',
      seconds,
      15,
    )
    .option(
      '--stall-seconds <seconds>',
      'how long one pass of the reconciler may take before /healthz fails',
      seconds,
      300,
    )
    .exitOverride()
    .showHelpAfterError('Add --help to see the usage.')
    .configureOutput({writeOut: text => io.stdout.write(text), writeErr: text => io.stderr.write(text)})
    .action(async (flags: WebhookFlags) => finish(await (await import('../webhook.js')).webhook(flags, io)));
  return withExamples(program, {
    'Run it beside a cluster whose Settings have webhook.url: https://127.0.0.1:9443':
      'capsule-webhook --kubeconfig webhook.kubeconfig --listen 127.0.0.1:9443',
  });
}
