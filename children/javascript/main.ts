// The process that runs JavaScript examples. Plans come on descriptor 3; under the debugger, one comes in a file.
import { debugSession } from './debug-session.js';
import { serve } from './serve.js';

const [requestFile] = process.argv.splice(2);
// A process that an example forks must not inherit the flags of this one.
process.execArgv = [];
void (requestFile === undefined ? serve() : debugSession(requestFile));
