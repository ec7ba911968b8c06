import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Description, Registry } from '../permissions/nodes/registry';
import type { ServerFolder } from './server-folder';

function listFor({ id }: Description): string {
  if (/^fe\.protection\.(break|place|interact(?!\.entity\.))\./.test(id)) return 'PermissionList_Blocks.txt';
  if (/^fe\.protection\.(use|craft|inventory|exist)\./.test(id)) return 'PermissionList_Items.txt';
  return 'PermissionsList.txt';
}

function defaultOf(registry: Registry, description: Description): string {
  const { level, default: value } = registry.defaultsOf(description);
  return level ? '(OP only: true)' : `(default: ${level === 0 || (value ?? 'unset')})`;
}

function formatList(registry: Registry, descriptions: Description[], rulesFolder: string): string {
  const width = descriptions.reduce((widest, { id }) => Math.max(widest, id.length), 0);
  const lines = descriptions
    .map((entry) => ({ entry, key: entry.id.toLowerCase() }))
    .sort((a, b) => (a.key < b.key ? -1 : 1))
    .map(({ entry }) => {
      const text = entry.text?.replace(/\s+/g, ' ') ?? '';
      return `${entry.id.padEnd(width)}  # ${defaultOf(registry, entry)} ${text}`.trimEnd();
    });
  const header = [
    '# A list of nodes, written again at each start. Editing it does nothing.',
    `# The rules live in ${rulesFolder}: edit them there, or with /p.`,
  ];
  return [...header, '', ...lines, ''].join('\n');
}

/** Writes ForgeEssentials' three reference lists. */
export async function writePermissionLists(folder: ServerFolder, registry: Registry): Promise<void> {
  const target = folder.path('ForgeEssentials');
  await mkdir(target, { recursive: true });
  const lists = new Map<string, Description[]>();
  for (const description of registry.all()) {
    const name = listFor(description);
    if (!lists.get(name)?.push(description)) lists.set(name, [description]);
  }
  for (const [name, descriptions] of lists) {
    await writeFile(
      join(target, name),
      formatList(registry, descriptions, folder.nameOf(folder.permissions)),
    );
  }
}
