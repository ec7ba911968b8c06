import { Vec3 } from 'vec3';
import type { Action } from './actions';
import { Cursor } from '../wire/varint';

function position(fields: Cursor): Vec3 {
  return new Vec3(fields.int(), fields.int(), fields.int());
}

function text(fields: Cursor): string {
  const length = fields.varInt() >>> 0;
  const start = fields.take(length);
  return fields.bytes.toString('utf8', start, start + length);
}

/** Before 1.13, what later got packets of its own travels as plugin messages. */
export function readPluginMessage(channel: string, data: Buffer): Action | undefined {
  const fields = new Cursor(data);
  switch (channel) {
    case 'MC|AutoCmd':
      return { kind: 'configure', at: position(fields), command: text(fields) };
    case 'MC|AdvCmd':
      if (fields.byte() === 0) return { kind: 'configure', at: position(fields), command: text(fields) };
      return { kind: 'configure', entityId: fields.int(), command: text(fields) };
    case 'MC|Struct':
      return { kind: 'configure', at: position(fields) };
    case 'MC|BEdit':
    case 'MC|BSign':
      return { kind: 'write-book' };
    case 'MC|ItemName':
      return { kind: 'use-window' };
    case 'MC|PickItem':
    case 'MC|TrSel':
      return { kind: 'pick-item' };
    default:
      return undefined;
  }
}
