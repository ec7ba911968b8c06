import { StrictReader } from './strict-reader.mjs';

/** Each with how often it has been seen. */
const faults = new Map();

/** Takes the faults that no test has failed for yet. */
export function takeFaults() {
  const lines = [...faults].map(([line, count]) => (count > 1 ? `${line} (${count} times)` : line));
  faults.clear();
  return lines;
}

function failOnFaults() {
  const lines = takeFaults();
  if (lines.length > 0) throw new Error(`A real client would not accept:\n${lines.join('\n')}`);
}

// Importing this file is enough, so that no test has to ask.
if (globalThis.afterEach) {
  globalThis.afterEach(failOnFaults);
  globalThis.afterAll(failOnFaults);
} else {
  process.once('exit', failOnFaults);
}

/** Calls back with each packet's state and bytes, including those that minecraft-protocol drops as unreadable. */
export function onPacketBytes(link, listener) {
  const tap = () => {
    const { deserializer, state } = link;
    const parse = deserializer.parsePacketBuffer.bind(deserializer);
    deserializer.parsePacketBuffer = (bytes) => {
      listener(state, bytes);
      return parse(bytes);
    };
  };
  tap();
  link.on('state', tap);
}

/** Fails the running test if a minecraft-protocol client gets a faulty packet, unless its name is in `excused`. */
export function watchStrictly(link, { player, version, excused = [] }) {
  const reader = new StrictReader(version);
  onPacketBytes(link, (state, bytes) => {
    const { name, fault } = reader.read(state, bytes);
    if (!fault || excused.includes(name)) return;
    const line = `${player} on ${version}, ${state} ${name}: ${fault}`;
    faults.set(line, (faults.get(line) ?? 0) + 1);
  });
}
