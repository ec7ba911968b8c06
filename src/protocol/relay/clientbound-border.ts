import type { Border } from '../view/client-view';
import type { Cursor } from '../wire/varint';
import { allFields, type Handler, watch } from './handlers';

type Reader = (fields: Cursor) => Partial<Border>;

const size: Reader = (fields) => ({ width: fields.double() });
const centre: Reader = (fields) => ({ x: fields.double(), z: fields.double() });
/** A border that is on its way counts as having arrived. */
const resize: Reader = (fields) => ({ ...size(fields), ...size(fields) });
const whole: Reader = (fields) => ({ ...centre(fields), ...resize(fields) });
/** Before 1.17 there is one packet, which starts with one of these actions. */
const ACTIONS = [size, resize, centre, whole];

function follow(reader: Reader): Handler {
  return watch(({ view }, frame) => {
    if (view.border) view.border = { ...view.border, ...reader(allFields(frame)) };
  });
}

export const BORDER_HANDLERS: Readonly<Record<string, Handler>> = {
  world_border: follow((fields) => ACTIONS[fields.varInt()]?.(fields) ?? {}),
  world_border_size: follow(size),
  world_border_lerp_size: follow(resize),
  world_border_center: follow(centre),
  initialize_world_border: follow(whole),
};
