import type {Command} from 'commander';
import type {Context} from './command.js';

export function declareCordonCommands(_program: Command, _context: Context): void {}
