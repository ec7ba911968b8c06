import { Checkup } from '../app/doctor';
import { requireFolder } from '../app/server-dir';
import { readSettings } from '../app/workspace';
import { ServerFolder } from '../storage/server-folder';
import { EXIT } from './exit';
import { type Flags, withFlags } from './flags';
import { printable } from './terminal';

export async function doctor(options: Flags & { dir: string; mcVersion?: string }): Promise<number> {
  requireFolder(options.dir);
  const folder = new ServerFolder(options.dir);
  const checkup = new Checkup(folder, withFlags(readSettings(folder), options), options.mcVersion);
  await checkup.run();
  const { notes, problems } = checkup;
  for (const text of [...notes, ...problems.map((problem) => `Problem: ${problem}`)])
    for (const line of text.split('\n')) console.log(printable(line));
  console.log(problems.length === 0 ? 'No problems found.' : `Problems: ${problems.length}.`);
  return problems.length === 0 ? EXIT.done : EXIT.refused;
}
