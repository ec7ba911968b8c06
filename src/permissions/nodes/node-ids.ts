import { nodeSizeProblem } from './nodes';

export function checkName(name: string, what: string): void {
  if (typeof name !== 'string' || name === '') throw new Error(`${what} must be text.`);
  const stray = /[^\w-]/u.exec(name)?.[0];
  if (stray)
    throw new Error(
      `${what} cannot contain ${JSON.stringify(stray)}, as "${name}" does. Use letters, digits, _ and -.`,
    );
}

/** Checks a description's id, and puts the namespace in front unless it is there. */
export function qualifiedId(namespace: string, id: string): string {
  if (typeof id !== 'string') throw new Error('An id must be text.');
  const fail = (cause: string): never => {
    throw new Error(`"${id.slice(0, 80)}" is not a valid id: ${cause}.`);
  };
  const parts = id.split('.');
  for (const part of parts) {
    const name = /^<(.*)>$/s.exec(part)?.[1] ?? part;
    const stray = /[^\w-]/u.exec(name)?.[0];
    if (stray)
      fail(
        `it cannot contain ${JSON.stringify(stray)}. Use names of letters, digits, _ and -, and <templates>, joined by dots`,
      );
    if (name === '') fail('it has an empty part');
  }
  const full = parts[0]?.toLowerCase() === namespace.toLowerCase() ? id : `${namespace}.${id}`;
  const tooLarge = nodeSizeProblem(full);
  return tooLarge ? fail(tooLarge) : full;
}

export function withoutTemplates(id: string): string {
  return id.replace(/\.<[^>]*>/g, '');
}
