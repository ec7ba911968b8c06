import { nodeKey } from '../../permissions/nodes/nodes';
import type { Rule } from '../../permissions/types';
import { appendLines, editProperties, formatComment, type PropertyEdit } from '../formats/properties';
import { forEach, type Steps } from '../../permissions/steps';

const MARK = /^# Zonewarden save (\d+)\b.*(?:\r\n?|\n|$)/m;
const SAVES_KEPT_PER_FILE = 200;
const FILES_KEPT = 1000;

/** A group's or a player's file, at one moment. */
export interface Version {
  readonly text: string;
  readonly rules: ReadonlyMap<string, Rule>;
}

interface KeyChange {
  readonly node: string;
  readonly before: string | null;
  readonly after: string | null;
}

interface Save {
  readonly number: number;
  readonly base: { readonly number: number; readonly text: string };
  readonly changes: ReadonlyMap<string, KeyChange>;
}

function numberOf(text: string): number {
  return Number(MARK.exec(text)?.[1] ?? 0);
}

function show(node: string, value: string | null): string {
  return value === null ? `the removal of ${node}` : `${node}=${value}`;
}

/** The comment that keeps the loser of two edits to one key. */
export function overruledComment(by: string, node: string, value: string | null): string {
  return formatComment(`Overruled by ${by}: ${show(node, value)}`);
}

function keepsMostOf(base: string, text: string): boolean {
  const lines = new Set(text.split(/[\r\n]+/));
  const baseLines = base.split(/[\r\n]+/).filter(Boolean);
  return baseLines.filter((line) => lines.has(line)).length * 2 >= baseLines.length;
}

/**
 * An editor that was open during an in-game edit saves the file without that edit. Each of our saves
 * numbers the file in a comment, so a file that comes back with an older number shows what it missed.
 */
export class StaleEdits {
  private readonly saves = new Map<string, Save[]>();

  /** Gives a file that we are about to write its next number. */
  mark(path: string, text: string): string {
    const number = Math.max(numberOf(text), this.saves.get(path)?.at(-1)?.number ?? 0) + 1;
    const line = `# Zonewarden save ${number}. Keep this line, and your edits are merged with those made meanwhile.`;
    return appendLines(text.replace(MARK, ''), [line]);
  }

  /** Takes note of a new version, if it is a save by us or by another Zonewarden process. */
  *observe(path: string, before: Version, after: Version): Steps<void> {
    const saves = this.saves.get(path) ?? [];
    const [number, baseNumber] = [numberOf(after.text), numberOf(before.text)];
    if (number <= Math.max(baseNumber, saves.at(-1)?.number ?? 0)) return;
    const changes = new Map<string, KeyChange>();
    const compare = ([key, { node }]: [string, Rule]): void => {
      const [old, fresh] = [before.rules.get(key)?.value ?? null, after.rules.get(key)?.value ?? null];
      if (old !== fresh) changes.set(key, { node, before: old, after: fresh });
    };
    for (const { rules } of [before, after]) yield* forEach(rules, compare);
    const save = { number, base: { number: baseNumber, text: before.text }, changes };
    this.saves.delete(path);
    this.saves.set(path, [...saves, save].slice(-SAVES_KEPT_PER_FILE));
    if (this.saves.size > FILES_KEPT) this.saves.delete(this.saves.keys().next().value as string);
  }

  forget(path: string): void {
    this.saves.delete(path);
  }

  /** A hand-edited file with the saves that it missed put back, and what to tell people. */
  *merge(path: string, edited: Version): Steps<{ text: string; notes: string[] } | undefined> {
    const number = numberOf(edited.text);
    const missed = this.saves.get(path)?.filter((save) => save.number > number) ?? [];
    const base = missed[0]?.base;
    // With no number at all, only a likeness tells an old copy from a file written anew.
    if (base?.number !== number || (number === 0 && !keepsMostOf(base.text, edited.text))) return undefined;

    const net = new Map<string, KeyChange>();
    for (const { changes } of missed) {
      yield* forEach(changes, ([key, change]) =>
        net.set(key, { ...change, before: (net.get(key) ?? change).before }),
      );
    }
    const isRevert = edited.text === base.text;
    const restored = new Map<string, PropertyEdit>();
    const [comments, notes]: [string[], string[]] = [[], []];
    for (const [key, { node, before, after }] of net) {
      yield;
      const typed = edited.rules.get(key)?.value ?? null;
      if (typed === after) continue;
      if (typed === before && !isRevert) {
        restored.set(key, { key: node, value: after });
        notes.push(`was saved from an older copy, so ${show(node, after)} has been put back.`);
      } else {
        comments.push(overruledComment('a hand edit', node, after));
        notes.push(
          `was edited by hand, and ${show(node, typed)} won over ${show(node, after)}, which is kept there as a comment.`,
        );
      }
    }
    return notes.length === 0
      ? undefined
      : { text: appendLines(yield* editProperties(edited.text, restored, nodeKey), comments), notes };
  }
}
