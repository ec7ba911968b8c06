import type { Registry } from '../../permissions/registry';
import { formatProblem, isError, type Problem } from '../problems';
import type { ServerFolder } from '../server-folder';
import { assemble, type Assembly } from './assemble';
import { FileSet } from './file-set';
import type { Journal } from './journal';
import { possiblyHalfSaved, survey, type Survey } from './survey';

const MAX_READS = 20;
/** How long a file that has lost rules must stay as it is, before the loss is believed. */
const SETTLE_MS = 600;
const MAX_SETTLE_MS = 5_000;

/** Keeps a model in step with the files, and at its last good state while they are broken. */
export class Mirror {
  readonly files: FileSet;
  assembly: Assembly;
  /** The journal's revision when the files were last read. */
  revision = '';
  /** Errors between files, which hold the whole model back. */
  conflicts: readonly Problem[] = [];
  private unsettled?: { signature: string; since: number; firstSeen: number };

  constructor(
    private readonly folder: ServerFolder,
    private readonly registry: Registry,
    private readonly journal: Journal,
  ) {
    this.files = new FileSet(folder, registry);
    this.files.accept(this.look().found, false);
    this.assembly = this.assemble();
  }

  get isUnsettled(): boolean {
    return this.unsettled !== undefined;
  }

  errors(): Problem[] {
    const ofFiles = [...this.files.broken.values()].flat();
    // Files in a zone whose .xml is broken would only repeat that error.
    return ofFiles.length > 0 ? ofFiles : [...this.conflicts];
  }

  /** Reads what has changed. `patiently` waits out a save in two steps. Returns what operators should hear. */
  refresh(patiently: boolean): string[] {
    const { revision: known } = this;
    const { found, revision } = this.look();
    const isOurKind = revision !== known;
    if (patiently && !isOurKind && this.isSettling(found)) return [];
    this.unsettled = undefined;

    const before = new Set(this.errors().map(formatProblem));
    // A restore puts back older files on purpose.
    const notices = this.files.accept(found, !isOurKind || !this.journal.wasRestore(revision));
    if (found.changed.size + found.gone.length > 0) {
      const assembly = this.assemble();
      if (this.conflicts.length === 0) this.assembly = assembly;
    }
    const errors = this.errors().map(formatProblem);
    const fresh = errors.filter((error) => !before.has(error));
    if (fresh.length > 0)
      notices.push(...fresh.slice(0, 10), 'The last good rules stay in force until that is mended.');
    if (before.size > 0 && errors.length === 0) notices.push('The permission files are in order again.');
    return notices;
  }

  /** Planning a save moves the layout on, so after a failed one it is built again from the files. */
  rebuildLayout(): void {
    this.assembly = { ...this.assemble(), model: this.assembly.model };
  }

  private assemble(): Assembly {
    const assembly = assemble(this.files.records(), this.files.locate);
    this.conflicts = assembly.problems.filter(isError);
    return assembly;
  }

  /** Reads again if another process saved meanwhile, so that no save is seen half done. */
  private look(): { found: Survey; revision: string } {
    for (let attempt = 1; ; attempt++) {
      const revision = this.journal.revision();
      const wasOpen = this.journal.isOpen();
      const found = survey(this.files, this.folder, this.registry, this.journal.pending());
      const isSteady = this.journal.isOpen() === wasOpen && this.journal.revision() === revision;
      if (!isSteady && attempt < MAX_READS) continue;
      // After so many tries, the next look has to happen whatever the revision says.
      this.revision = isSteady ? revision : 'unsteady';
      return { found, revision };
    }
  }

  private isSettling(found: Survey): boolean {
    const signature = possiblyHalfSaved(found, this.files);
    if (signature === '') return false;
    const now = Date.now();
    if (signature !== this.unsettled?.signature)
      this.unsettled = { signature, since: now, firstSeen: this.unsettled?.firstSeen ?? now };
    return now - this.unsettled.since < SETTLE_MS && now - this.unsettled.firstSeen < MAX_SETTLE_MS;
  }
}
