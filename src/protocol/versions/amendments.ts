/** A type in ProtoDef's notation, which minecraft-data describes packets in. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type WireType = any;

/** minecraft-data's description of one version's packets. */
export type Definition = Record<string, WireType>;

/** A difference between minecraft-data's definition and what the game sends. */
export interface Amendment {
  /** The first release that it is for, and the first that it is not. */
  readonly releases: readonly [from: string, before?: string];
  /** Independent code that shows the right form. */
  readonly source: string;
  readonly edits: readonly Edit[];
}

export type Edit = (definition: Definition) => void;

export function struct(fields: Record<string, WireType>): WireType {
  return ['container', Object.entries(fields).map(([name, type]) => ({ name, type }))];
}

export function list(type: WireType): WireType {
  return ['array', { countType: 'varint', type }];
}

export function optional(type: WireType): WireType {
  return ['option', type];
}

/** A registry's id, or the entry itself. */
export function holder(type: WireType): WireType {
  return ['registryEntryHolder', { baseName: 'id', otherwise: { name: 'data', type } }];
}

/** The first object, at any depth, that passes a test. */
function find(type: WireType, test: (part: WireType) => boolean): WireType {
  const pending = [type];
  for (const part of pending) {
    if (typeof part !== 'object' || part === null) continue;
    if (test(part)) return part;
    pending.push(...Object.values(part));
  }
  throw new Error('An amendment no longer fits minecraft-data.');
}

/** `path` is a type's name, after its state and direction if it has them: `play.toClient.packet_teams`. */
function typeAt(definition: Definition, path: string): WireType {
  const [name = '', ...scope] = path.split('.').reverse();
  return scope.reduceRight((part, key) => part[key], definition).types[name];
}

export function setType(name: string, type: WireType): Edit {
  return (definition) => void (definition.types[name] = type);
}

export function setField(path: string, name: string, type: WireType): Edit {
  return (definition) => void (find(typeAt(definition, path), (part) => part.name === name).type = type);
}

/** Adds a field at the end of a packet, or that many fields before the end. */
export function addField(path: string, name: string, type: WireType, fromEnd = 0): Edit {
  return (definition) => {
    const [, fields] = typeAt(definition, path);
    fields.splice(fields.length - fromEnd, 0, { name, type });
  };
}

/** Sets cases of the switch that already has the case `known`. */
export function setCases(path: string, known: string, cases: Record<string, WireType>): Edit {
  return (definition) => {
    Object.assign(find(typeAt(definition, path), (part) => part.fields?.[known]).fields, cases);
  };
}

export function setComponents(types: Record<string, WireType>): Edit {
  return setCases('SlotComponent', 'custom_data', types);
}

/** Numbers anew the enumeration that has the name `known`. */
export function renumber(path: string, known: string, reorder: (names: string[]) => readonly string[]): Edit {
  return (definition) => {
    const mapper = find(typeAt(definition, path), (part) =>
      Object.values(part.mappings ?? {}).includes(known),
    );
    mapper.mappings = { ...reorder(Object.values(mapper.mappings)) };
  };
}
