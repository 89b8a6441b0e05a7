import type {Command} from 'commander';
import type {Context} from './command.js';

export function declareExplainCommands(_program: Command, _context: Context): void {}
