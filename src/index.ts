import { Library } from './api/library';
import type { Permissions } from './api/types';
import { openWorkspace } from './app/workspace';

export type * from './api/types';
export { levelValidator, rulesValidator } from './api/validators';

/** Opens a server folder, and follows its edits until `close`. Rejects with FILE:LINE if a file is broken. */
export async function openPermissions(dir: string): Promise<Permissions> {
  const log = (text: string): void => console.error(text);
  const workspace = await openWorkspace(dir);
  workspace.store.listen({ notice: log });
  return new Library(workspace, log, workspace.follow(log)).facade();
}
