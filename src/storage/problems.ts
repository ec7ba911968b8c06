/** Something wrong in a file that people edit. */
export interface Problem {
  /** Relative to the server folder. */
  readonly file: string;
  readonly line: number;
  readonly message: string;
  readonly severity: 'error' | 'warning';
  /** Shared by warnings that a report counts together. Without it, the message is. */
  readonly cause?: string;
}

export function formatProblem({ file, line, message, severity }: Problem): string {
  return `${file}:${line}: ${severity === 'warning' ? 'warning: ' : ''}${message}`;
}

export function isError(problem: Problem): boolean {
  return problem.severity === 'error';
}

/** Files that cannot be read as they are. */
export class DataError extends Error {
  override readonly name = 'DataError';

  constructor(readonly problems: readonly Problem[]) {
    super(problems.map(formatProblem).join('\n'));
  }

  static at(file: string, line: number, message: string): DataError {
    return new DataError([{ file, line, message, severity: 'error' }]);
  }
}

/** Collects the problems of one file. */
export class Report {
  readonly problems: Problem[] = [];

  constructor(readonly file: string) {}

  get failed(): boolean {
    return this.problems.some(isError);
  }

  error(line: number, message: string): void {
    this.problems.push({ file: this.file, line, message, severity: 'error' });
  }

  warn(line: number, message: string, cause?: string): void {
    this.problems.push({ file: this.file, line, message, severity: 'warning', ...(cause && { cause }) });
  }

  throwIfFailed(): void {
    if (this.failed) throw new DataError(this.problems.filter(isError));
  }
}

const CAUSES: Readonly<Record<string, string>> = {
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file would pass the size that the system allows',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EBUSY: 'another program has it open',
  EROFS: 'the disk is read-only',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of its path is not a folder',
  EEXIST: 'a part of its path is not a folder',
  ENOENT: 'it does not exist',
};

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** A file system error in plain words. */
export function causeOf(error: unknown): string {
  return CAUSES[errorCode(error) ?? ''] ?? (error as Error).message;
}
