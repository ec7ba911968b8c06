import sax from 'sax';
import { Report } from '../problems';
import type { Entry } from './properties';
import { lineAt, lineEndOf } from './text';

class Malformed extends Error {}

interface XmlProperties {
  readonly entries: Entry[];
  /** Where `</properties>` starts. */
  readonly closeAt: number;
}

/** Reads Java's XML properties. No DTD is fetched, and only XML's five entities are known. */
export function parseXmlProperties(text: string, report: Report): XmlProperties {
  const parser = sax.parser(true, { strictEntities: true } as sax.SAXOptions);
  const entries: Entry[] = [];
  let closeAt = -1;
  let open: (Pick<Entry, 'key' | 'start' | 'valueStart'> & { value: string }) | undefined;
  let line = 1;
  let counted = 0;

  parser.onerror = (error) => {
    throw new Malformed(error.message.split('\n')[0]?.replace(/\.$/, '').toLowerCase());
  };
  parser.ondoctype = (doctype) => {
    if (/<!ENTITY/i.test(doctype)) throw new Malformed('entities cannot be declared here');
  };
  parser.onopentag = ({ name, attributes }) => {
    if (name.toLowerCase() !== 'entry') return;
    const key = Object.entries(attributes).find(([attribute]) => attribute.toLowerCase() === 'key')?.[1];
    if (typeof key !== 'string') throw new Malformed('<entry> needs a key="..."');
    open = { key: key.trim(), value: '', start: parser.startTagPosition - 1, valueStart: parser.position };
  };
  parser.ontext = parser.oncdata = (chunk) => {
    if (open) open.value += chunk;
  };
  parser.onclosetag = (name) => {
    if (name.toLowerCase() === 'properties') closeAt = parser.startTagPosition - 1;
    if (name.toLowerCase() !== 'entry' || !open) return;
    line += lineAt(text.slice(counted, open.start), Infinity) - 1;
    counted = open.start;
    entries.push({ ...open, value: open.value.trim(), line, end: parser.position });
    open = undefined;
  };

  try {
    parser.write(text);
    const { position } = parser;
    try {
      parser.close();
      if (closeAt < 0) throw new Malformed('<properties> is missing');
    } finally {
      parser.position = position;
    }
  } catch (error) {
    if (!(error instanceof Malformed)) throw error;
    report.error(lineAt(text.trimEnd(), parser.position), `not valid XML: ${error.message}`);
  }
  return { entries, closeAt };
}

function formatEntry(key: string, value: string): string {
  // XML has no way to write a control character.
  return `<entry key="${key}">${value.replace(/\p{Cc}/gu, ' ').replace(/[<>&]|[^ -~]/gu, (c) => `&#${c.codePointAt(0)};`)}</entry>`;
}

export const EMPTY_XML_PROPERTIES = `<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE properties SYSTEM "http://java.sun.com/dtd/properties.dtd">
<properties>
</properties>
`;

/** Sets keys, or removes them with null, and leaves the rest of the text as it is. */
export function editXmlProperties(text: string, values: Readonly<Record<string, string | null>>): string {
  let output = text.replace(/<properties\s*\/>/i, '<properties></properties>');
  for (const [key, value] of Object.entries(values)) {
    const { entries, closeAt } = parseXmlProperties(output, new Report(''));
    const entry = entries.findLast((candidate) => candidate.key.toLowerCase() === key.toLowerCase());
    if ((entry?.value ?? null) === value) continue;
    const element = value === null ? '' : formatEntry(key, value);
    output = entry
      ? output.slice(0, entry.start) + element + output.slice(entry.end)
      : output.slice(0, closeAt) + element + lineEndOf(output) + output.slice(closeAt);
  }
  return output;
}
