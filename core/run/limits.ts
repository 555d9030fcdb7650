/** The characters that one example may print. A child stops the example there. */
export const maxOutput = 1_000_000;

/** The bytes that a child may write between two answers, whatever the channel. It bounds the parent's memory. */
export const maxTraffic = 32 * maxOutput;

/** The least time, in milliseconds, that starting a process and loading a module get, however short `timeout` is. */
export const minLoadTime = 30_000;

export const floodPredicate = 'printed more than 1,000,000 characters and was stopped';
