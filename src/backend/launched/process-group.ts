import { readdir, readFile } from 'node:fs/promises';

function read(path: string): Promise<string> {
  return readFile(path, 'utf8').catch(() => '');
}

/** Each as "pid start boot", which no later process can share. Empty where there is no /proc. */
async function membersOf(group: number): Promise<string[]> {
  const boot = (await read('/proc/sys/kernel/random/boot_id')).trim();
  const members: string[] = [];
  for (const pid of await readdir('/proc').catch(() => [])) {
    if (!/^\d+$/.test(pid)) continue;
    const fields = (await read(`/proc/${pid}/stat`)).replace(/^.*\) /s, '').split(' ');
    // A JVM's first thread can be a zombie while the others still work.
    const isDead = fields[0] === 'Z' && fields[17] === '1';
    if (fields[2] === String(group) && !isDead) members.push(`${pid} ${fields[19]} ${boot}`);
  }
  return members;
}

/** A launched command and all that it started. Ids are used again, so it is signalled only while it is known. */
export class ProcessGroup {
  constructor(
    readonly id: number,
    public members: readonly string[] = [],
    /** True while the leader is a child of ours that has not been reaped, which keeps its id from others. */
    private readonly isHeld: () => boolean = () => false,
  ) {}

  /** Takes its members as they are. Only for a moment at which the id cannot be another's. */
  async adoptMembers(): Promise<void> {
    this.members = await membersOf(this.id);
  }

  /** An id stays with a group as long as it has a member, so one known member proves the rest. */
  async isRunning(): Promise<boolean> {
    const members = await membersOf(this.id);
    const isProven = this.isHeld() || members.some((member) => this.members.includes(member));
    if (isProven) this.members = members;
    return isProven;
  }

  async signal(signal: NodeJS.Signals): Promise<void> {
    if (!(await this.isRunning())) return;
    try {
      process.kill(process.platform === 'win32' ? this.id : -this.id, signal);
    } catch {
      // It has just ended.
    }
  }
}
