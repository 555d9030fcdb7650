// A thread of the process that runs JavaScript examples. An example in an endless loop never hears that its parent is
// gone, but this thread does.
import { endWithDescendants, isParentGone, parentPollTime } from '../parent.js';

setInterval(() => {
  if (isParentGone()) endWithDescendants();
}, parentPollTime);
