// One group or user of permissions.yml, as the nodes that LuckPerms would have for it.
import { covers } from '../../permissions/nodes/nodes';
import { type ExportedNode, LATEST_EXPIRY } from '../luckperms/export';
import type { Notes } from '../notes';
import type { Tree } from '../tree';

/** Before version 1.20 these stood beside the options. */
const OLD_OPTIONS = ['prefix', 'suffix', 'default'];
/** Read by the import as a whole. */
const KNOWN_OPTIONS = /^(name|default|weight|rank|rank-ladder|group-.*-until)$/;

/** The part of a group or a user that is for one world, or for all. */
export class Section {
  readonly options: ReadonlyMap<string, Tree>;
  private readonly fields: ReadonlyMap<string, Tree>;

  constructor(
    tree: Tree,
    private readonly parentsField: 'group' | 'inheritance',
    private readonly label: string,
    private readonly notes: Notes,
  ) {
    this.fields = tree.fields();
    const old = [...this.fields].filter(([key]) => OLD_OPTIONS.includes(key));
    this.options = new Map([...(this.fields.get('options')?.fields() ?? []), ...old]);
    for (const [key, stray] of this.fields)
      if (![...OLD_OPTIONS, 'options', 'permissions', 'worlds', parentsField].includes(key))
        notes.add(
          'harmless',
          stray,
          label,
          `"${stray.key}" is left out: PermissionsEx does not read it either`,
          'stray',
        );
  }

  /** By the world's name in lower case. */
  worlds(): Map<string, Section> {
    const worlds = [...(this.fields.get('worlds')?.fields() ?? [])];
    return new Map(
      worlds.map(([name, tree]) => [name, new Section(tree, this.parentsField, this.label, this.notes)]),
    );
  }

  get isDefault(): boolean {
    return this.options.get('default')?.text().toLowerCase() === 'true';
  }

  /** As there, what is not a number is as if it were not set. */
  number(option: string): number {
    const text = this.options.get(option)?.text() ?? '';
    return /^[-+]?\d{1,15}$/.test(text) ? Number(text) : 0;
  }

  /** In the order in which they are asked. */
  nodes(world?: string): ExportedNode[] {
    const context = new Map(world === undefined ? [] : [['world', [world]]]);
    const node = ({ line }: Tree, key: string, written: string): ExportedNode => ({
      key,
      written,
      line,
      context,
      value: true,
      ends: Infinity,
    });
    const lines = this.list('permissions').map((item) => permission(node(item, item.text(), item.text())));
    this.noteOvertaken(lines);
    const parents = this.list(this.parentsField).map((item) => {
      const name = item.text().toLowerCase();
      const until = this.number(`group-${name}-until`);
      const ends = until > 0 ? Math.min(until, LATEST_EXPIRY) * 1000 : Infinity;
      return { ...node(item, `group.${name}`, `the group ${item.text()}`), ends };
    });
    const options = [...this.options].flatMap(([key, option]): ExportedNode | [] => {
      if (KNOWN_OPTIONS.test(key) || (option.isText && /^(null)?$/.test(option.text()))) return [];
      if (key === 'prefix' || key === 'suffix')
        return node(option, `${key}.0.${option.exactText().replaceAll('.', '\\.')}`, `the ${key}`);
      if (key !== 'build' || !option.isText || option.text().toLowerCase() !== 'false')
        return node(option, `meta.${key}`, `the option ${option.key}`);
      this.notes.add(
        'looser',
        option,
        this.label,
        '"build: false" is left out. To stop their building, deny fe.protection.break.* and fe.protection.place.*',
      );
      return [];
    });
    return [...lines, ...parents, ...options];
  }

  private list(field: string): Tree[] {
    return (this.fields.get(field)?.items() ?? []).filter((item) => item.text() !== '');
  }

  /** Such a deny is a common slip, and its author meant it to hold. */
  private noteOvertaken(lines: readonly ExportedNode[]): void {
    const wide = lines.filter(({ key, value }) => value && key.endsWith('*'));
    for (const deny of lines.filter(({ value }) => !value)) {
      const first = wide.find(
        (allow) => lines.indexOf(allow) < lines.indexOf(deny) && covers(allow.key, deny.key),
      );
      if (first)
        this.notes.add(
          'stricter',
          deny,
          this.label,
          `${deny.written} now holds: PermissionsEx never got to it, as ${first.written} is above it`,
          'overtaken',
        );
    }
  }
}

/** A line is a regular expression in which a dot is a dot and `*` is anything. `-` denies, and `$` leaves it raw. */
function permission(line: ExportedNode): ExportedNode {
  const [, minus, hash, raw, body = ''] = /^(-?)(#?)(\$?)(.*)$/s.exec(line.key) ?? [];
  const isPlain = /^(?:[\p{L}\p{N}_.:/-]|\([\w-]+(?:\|[\w-]+)+\))*$/u.test(body.replace(/(^|\.)\*$/, ''));
  const key = raw
    ? `r=${body}`
    : isPlain
      ? body.toLowerCase()
      : `r=${body.replaceAll('.', '\\.').replaceAll('*', '(.*)')}`;
  // LuckPerms' own kinds of node are plain permissions there.
  const isReserved = /^(group|weight|prefix|suffix|meta|displayname)\./.test(key);
  return {
    ...line,
    key: isReserved ? `r=${key.replaceAll('.', '\\.')}` : key,
    value: !minus,
    context: hash && !minus ? new Map([...line.context, ['inherited', ['false']]]) : line.context,
  };
}
