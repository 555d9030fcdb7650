import type { Claim, CodeBlock, Example, Fault, Passage, Prompt } from '../model/index.js';
import type { Span } from '../text/span.js';

// What was read from a file, `distance` further down it. Every field that counts in the file must be named here.

export const movedSpan = <Each extends Span>(span: Each, distance: number): Each => ({
  ...span,
  start: span.start + distance,
  end: span.end + distance,
});

/** A passage, to start at another offset. */
export function passageAt(passage: Passage, start: number): Passage {
  const distance = start - passage.span.start;
  if (distance === 0) return passage;
  const { span, content, docstring, examples, faults } = passage;
  return {
    ...passage,
    span: movedSpan(span, distance),
    content: content.moved(distance),
    docstring: docstring && { ...docstring, ownerStart: docstring.ownerStart + distance },
    examples: examples.map((example) => movedExample(example, distance)),
    faults: faults.map((fault) => movedFault(fault, distance)),
  };
}

function movedFault(fault: Fault, distance: number): Fault {
  return {
    ...fault,
    span: movedSpan(fault.span, distance),
    repair: fault.repair?.map((edit) => movedSpan(edit, distance)),
    alternative: fault.alternative?.map((edit) => movedSpan(edit, distance)),
  };
}

const movedExample = (example: Example, distance: number): Example =>
  example.kind === 'prompt' ? movedPrompt(example, distance) : movedBlock(example, distance);

function movedPrompt(prompt: Prompt, distance: number): Prompt {
  return {
    ...prompt,
    span: movedSpan(prompt.span, distance),
    source: prompt.source.moved(distance),
    prompts: prompt.prompts.map((span) => movedSpan(span, distance)),
    want: prompt.want.moved(distance),
  };
}

function movedBlock(block: CodeBlock, distance: number): CodeBlock {
  const { readable } = block;
  const source = block.source.moved(distance);
  let claims: Claim[] | undefined;
  return {
    ...block,
    span: movedSpan(block.span, distance),
    source,
    readable: readable && {
      ...readable,
      source: readable.source === block.source ? source : readable.source.moved(distance),
    },
    claims: () => (claims ??= block.claims().map((claim) => movedClaim(claim, distance))),
  };
}

function movedClaim(claim: Claim, distance: number): Claim {
  return {
    ...claim,
    span: movedSpan(claim.span, distance),
    want: claim.want.moved(distance),
    margin: { ...claim.margin, alignWith: claim.margin.alignWith + distance },
  };
}
