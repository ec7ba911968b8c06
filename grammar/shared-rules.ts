import type { Coordinates, TextEdit } from './values';
import { after, type Grammar, rule } from './rule';
import { ARG } from './tokens';

export const coordinates = rule<Coordinates>('coordinates', ($) => ({
  x: $.number(ARG.x),
  y: $.number(ARG.y),
  z: $.number(ARG.z),
}));

export const textEdit = rule<TextEdit>('textEdit', ($) =>
  $.maybe(1, () =>
    $.choice<TextEdit>(1, [{ ifLast: after($, 'clear', undefined, () => null) }, () => $.rest(ARG.text)]),
  ),
);

/** Names with commas or spaces between them, to the end of the line. */
export function groupList($: Grammar): string[] {
  return $.rest(ARG.groups)
    .split(/[\s,]+/)
    .filter(Boolean);
}
