/** Diagnostics that come from an example being an example, or from where it is checked, by TypeScript's codes. */
const noise = new Set(
  [
    // A sketch: a signature without a body, a body that is left out, a variable or field that is never set.
    [2355, 2366, 2371, 2378, 2389, 2390, 2391, 2392, 2393, 2394, 2454, 2564, 2847],
    // Variants side by side.
    [2300, 2309, 2323, 2395, 2403, 2440, 2451, 2484, 2528, 2687, 2717],
    // Assigning to a name that another segment or the module declares.
    [2632],
    // An expression that is there to show its value.
    [2695, 2839, 2845, 2869, 2871, 2872, 2873, 2881],
    // Top-level `await`, `this`, `super` and `arguments`, which depend on the place that the example is meant for.
    [2331, 2335, 2441, 2660, 2683, 2852, 2853, 2854],
    // A module that is not installed, built or typed here, or that is written for another module system.
    [2306, 2307, 2497, 2664, 2665, 2688, 2732, 2792, 2821, 2823, 2834, 2835, 2856, 2876, 2877, 2882],
    // The types of an environment, or a newer library than the project compiles for.
    [2550, 2580, 2581, 2582, 2583, 2584, 2585, 2591, 2592, 2593, 2737, 2791, 2802, 2867, 2868, 2874, 2875, 2879],
    // A type that is merely unknown, since something that it comes from is.
    [2347, 2571, 18046],
  ].flat(),
);

/** The few type errors among the codes that are otherwise about grammar. */
const typeErrors = new Set([1192, 1238, 1239, 1240, 1241, 1345, 1360, 1361, 1362]);

export function isNoise(code: number): boolean {
  if (code < 2000) return !typeErrors.has(code);
  // From 4000 to 8999: emitting, options, unused names and an implicit `any`. From 17000 to 17999: JSX grammar.
  return noise.has(code) || (code >= 4000 && code < 9000 && code !== 4104) || (code >= 17000 && code < 18000);
}

/** "Cannot find name", plain, with a suggestion, as a namespace, as a member and as a shorthand property. */
export const isMissingName = (code: number): boolean => [2304, 2552, 2503, 2833, 2662, 2663, 18004].includes(code);

/** A name, a member or an export does not exist, which is how a rename shows. */
export const isAboutAbsence = (code: number): boolean =>
  isMissingName(code) || [2305, 2339, 2551, 2614, 2694, 2724].includes(code);

export const usedBeforeDeclared = [2448, 2449, 2450];

/** Said of a name at each of its uses: it is only a type, or it may be null. */
export const isAboutName = (code: number): boolean => [1361, 2693, 2708, 18047, 18048, 18049].includes(code);

export const isUnresolvedModule = (code: number): boolean => [2307, 2792, 2882, 7016].includes(code);

export const unusedExpectError = 2578;

const possiblyNull = [2531, 2532, 2533, 2721, 2722, 2723, 18047, 18048, 18049];

/** Whether a diagnostic says only that a value may be `null` or `undefined`. */
export function isAboutNull(code: number, text: string): boolean {
  return (
    possiblyNull.includes(code) ||
    /\n\s*Type '(?:null|undefined)' is not assignable to [^\n]*$/.test(text) ||
    /^Property '[^']*' does not exist on type '.* \| (?:null|undefined)'\.$/.test(text)
  );
}

/** A number or escape such as `09` or `\033`, which the compiler refuses but reads on from. */
export const isSloppyLiteral = (code: number): boolean => [1121, 1487, 1488, 1489].includes(code);
