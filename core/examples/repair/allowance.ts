/** The parses that the repairs in one document may still take. A long piece of code counts as several. */
export interface Allowance {
  tries: number;
}

export const newAllowance = (): Allowance => ({ tries: 20_000 });
