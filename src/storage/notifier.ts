import type { Change } from '../permissions/changes/changes';
import type { StoreListener } from './store';

/** Passes a store's news on to its listeners. */
export class Notifier {
  private readonly listeners: StoreListener[] = [];
  private complaint?: string;

  add(listener: StoreListener): void {
    this.listeners.push(listener);
  }

  readonly changed = (changes?: readonly Change[]): void => {
    for (const listener of this.listeners) listener.changed?.(changes);
  };

  tell(...texts: readonly string[]): void {
    for (const text of texts) for (const listener of this.listeners) listener.notice?.(text);
  }

  /** For a failure that is met again at every poll: it is told once, until `recovered`. */
  complain(text: string): void {
    if (text !== this.complaint) this.tell(text);
    this.complaint = text;
  }

  recovered(): void {
    this.complaint = undefined;
  }
}
