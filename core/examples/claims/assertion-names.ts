/** Modules whose `test` and `expect` work only under their own runner, so that a run has stand-ins for them. */
export const runnerModule =
  /^(?:node:test|bun:test|vitest|mocha|@jest\/globals|(?:jsr:)?@std\/testing(?:@[^/]*)?\/bdd)$/;

/** What the stand-ins offer, beside `expect` and `assert`. */
export const isTestFunction = (name: string): boolean =>
  /^(?:test|it|describe|suite|(?:before|after)(?:All|Each)?)$/.test(name);

/** Node's and Deno's assertions, and packages of that name. */
export const assertionModule =
  /^(?:node:)?assert(?:\/strict)?$|@std\/(?:assert|expect)|^https:\/\/deno\.land\/std.*\/asserts?\b/;

/** `assertEquals` and its kin. Other names that start so, such as `assertIsUser`, guard an input. */
export const isAssertionName = (name: string): boolean =>
  /^assert(?:\w*(?:Equals?|Match|Includes|InstanceOf)|Throws|Rejects|Exists|True|False|Greater|Less)$/.test(name);
