/** A promise that is settled from outside. */
export interface Gate {
  opened: Promise<void>
  open(): void
  fail(error: unknown): void
}

export function createGate(): Gate {
  const gate = {} as Gate
  gate.opened = new Promise((open, fail) => Object.assign(gate, { open, fail }))
  return gate
}
