#!/usr/bin/env node
import { run } from './program';

// A reader that has had enough, such as `head`, is no reason to stop a server or to print a stack.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

void run(process.argv.slice(2)).then((status) =>
  // An open stdin would keep the process alive.
  process.stdout.write('', () => process.stderr.write('', () => process.exit(status))),
);
