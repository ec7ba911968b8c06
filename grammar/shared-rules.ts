import type { Coordinates, TextEdit } from './values';
import { after, rule } from './rule';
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
