import { claimFolder } from '../app/folder-lock';
import { stopLeftover } from '../app/launch/attach';
import { PROPERTIES_FILE, putBack, readTakeover } from '../app/launch/takeover';
import { requireFolder } from '../app/server-dir';
import { ServerFolder } from '../storage/server-folder';
import { EXIT } from './exit';

export async function detach({ dir }: { dir: string }): Promise<number> {
  requireFolder(dir);
  const folder = new ServerFolder(dir);
  const takeover = readTakeover(folder);
  if (!takeover) {
    console.error(`There is nothing to put back: Zonewarden has not changed the server in ${folder.root}.`);
    return EXIT.refused;
  }
  const release = await claimFolder(folder);
  try {
    await stopLeftover(folder, takeover, console.log);
    const { isExact, kept } = await putBack(new ServerFolder(dir), takeover);
    console.log(
      isExact
        ? `${PROPERTIES_FILE} is back as it was, byte for byte.`
        : `Zonewarden's changes to ${PROPERTIES_FILE} are undone, and later edits are kept.`,
    );
    if (kept.length > 0) console.log(`Changed since, and left as they are: ${kept.join(', ')}.`);
    console.log('Start the server as you did before. The rules are kept, but nothing enforces them now.');
    return EXIT.done;
  } finally {
    release();
  }
}
