/** What a line counts for, besides its bytes. */
const OVERHEAD_BYTES = 512;

/** What has been worked out for the latest packets, by their bytes. The oldest make way. */
export class RecentLines<Line> {
  private readonly lines = new Map<string, Line>();
  private bytes = 0;

  constructor(private readonly maxBytes: number) {}

  get(body: Buffer, make: () => Line): Line {
    const key = body.toString('latin1');
    const known = this.lines.get(key);
    if (known) return known;
    const line = make();
    for (const oldest of this.lines.keys()) {
      if (this.bytes + key.length + OVERHEAD_BYTES <= this.maxBytes) break;
      this.lines.delete(oldest);
      this.bytes -= oldest.length + OVERHEAD_BYTES;
    }
    this.lines.set(key, line);
    this.bytes += key.length + OVERHEAD_BYTES;
    return line;
  }
}
