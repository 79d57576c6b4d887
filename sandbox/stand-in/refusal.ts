export type Parameters = Record<string, string>;

/** An error answer of the API. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

export function required(parameters: Parameters, name: string): string {
  const value = parameters[name];
  if (!value) throw new Refusal(400, `Missing${name}`, `${name} is mandatory for this action.`);
  return value;
}
