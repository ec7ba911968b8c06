import type { Line, Span } from '../commands/reply';
import type { Text, TextObject } from '../protocol/packets/text';

/** A server disconnects a client that sends anything else, and a click sends the command as if typed. */
const TYPEABLE = /^[ -~\xa8-\uffff]{1,256}$/;

function clickOf({ run, suggest, url }: Omit<Span, 'text'>): TextObject['clickEvent'] {
  if (url) return { action: 'open_url', value: url };
  const command = run ?? suggest;
  const action = run ? 'run_command' : 'suggest_command';
  return command && TYPEABLE.test(command) ? { action, value: command } : undefined;
}

export function renderSpan({ run, suggest, url, hover, ...style }: Span): TextObject {
  return {
    ...style,
    clickEvent: clickOf({ run, suggest, url }),
    hoverEvent: hover ? { action: 'show_text', contents: hover } : undefined,
  };
}

export function render(line: Line): Text {
  return { text: '', extra: line.map(renderSpan) };
}
