import { packageVersion } from '../core/index.js';
import { parseArguments } from './arguments.js';
import { check } from './commands/check.js';
import { list } from './commands/list.js';
import { debug, script } from './commands/passage.js';
import { helpText } from './help.js';
import { createMessages, exitCodes, type Messages } from './messages.js';
import { stdout } from './terminal/output.js';

const commands = { check, list, script, debug };

async function main(args: string[], messages: Messages): Promise<number> {
  try {
    const options = parseArguments(args);
    if (options.command !== 'help' && options.command !== 'version') {
      return await commands[options.command](options, messages);
    }
    stdout.write(options.command === 'help' ? helpText() : `${packageVersion()}\n`);
    return exitCodes.clean;
  } catch (error) {
    messages.failure(error);
    return exitCodes.trouble;
  }
}

const args = process.argv.slice(2);
const messages = createMessages({ showStacks: args.includes('--verbose') });
stdout.onFailure((cause) => {
  messages.error(`The report could not be written: ${cause}.`);
  process.exitCode = exitCodes.trouble;
});
void main(args, messages).then((code) => {
  process.exitCode = messages.troubled ? Math.max(code, exitCodes.trouble) : code;
});
