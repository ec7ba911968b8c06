/** By the number of their formatting code. */
const NAMED_COLORS = Object.entries({
  ...{ black: 0x000000, dark_blue: 0x0000aa, dark_green: 0x00aa00, dark_aqua: 0x00aaaa },
  ...{ dark_red: 0xaa0000, dark_purple: 0xaa00aa, gold: 0xffaa00, gray: 0xaaaaaa },
  ...{ dark_gray: 0x555555, blue: 0x5555ff, green: 0x55ff55, aqua: 0x55ffff },
  ...{ red: 0xff5555, light_purple: 0xff55ff, yellow: 0xffff55, white: 0xffffff },
});

export function colorNumbered(code: number): string | undefined {
  return NAMED_COLORS[code]?.[0];
}

/** The named colour that is nearest to `#rrggbb`. */
export function nearestColor(hex: string): string {
  const wanted = parseInt(hex.slice(1), 16);
  const distance = (rgb: number): number =>
    Math.hypot(...[16, 8, 0].map((shift) => ((rgb >> shift) & 255) - ((wanted >> shift) & 255)));
  return NAMED_COLORS.reduce((best, next) => (distance(next[1]) < distance(best[1]) ? next : best))[0];
}
