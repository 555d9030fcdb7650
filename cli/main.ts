import { packageVersion } from '../core/index.js';
import { parseArguments } from './arguments.js';
import { check } from './commands/check.js';
import { list } from './commands/list.js';
import { debug, script } from './commands/passage.js';
import { helpText, ruleText } from './help.js';
import { createMessages, exitCodes, type Messages } from './messages.js';
import { stdout } from './terminal/output.js';

const commands = { check, list, script, debug };

async function main(args: string[], messages: Messages): Promise<number> {
  try {
    const options = parseArguments(args);
    const { command, explain } = options;
    if (command === 'help') stdout.write(helpText());
    else if (command === 'version') stdout.write(`${packageVersion()}\n`);
    else if (command === 'explain') stdout.write(ruleText(explain!));
    else return await commands[command](options, messages);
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
